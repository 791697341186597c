name: seasonal-seir
parameters:
  beta: uniform(0.2, 1)
  reported: beta(2, 5)
constants:
  N: 1e6
state: {S: N - 50, E: 0, I: 50, R: 0, cases: 0}
reactions:
  - S + I -> E + I @ beta * (1 + 0.2 * cos(2 * pi * t / 365)) * S * I / N
  - E -> I + cases @ E / 3
  - I -> R @ I / 5
  - R -> S @ R / 400
method: tau-leaping
interval: 7
dt: 0.25
values: counts
observe:
  weekly: negative_binomial(reported * (cases - cases[t-7]), 20)
