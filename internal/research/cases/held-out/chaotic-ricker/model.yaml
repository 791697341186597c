parameters:
  r: uniform(2.7, 3.1)
state: {x: 0.4}
step:
  - x = x * exp(r * (1 - x))
observe:
  y: normal(x, 0.1)
rows: 14
