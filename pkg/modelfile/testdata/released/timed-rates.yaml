parameters:
  a: uniform(0.5, 1)
state: {x: 5}
reactions: [0 -> x @ 3 + 2 * sin(t), x -> 0 @ a * x]
interval: 0.3
first_row: 70
observe:
  x[1]: poisson(x) + x[t-0.6]
