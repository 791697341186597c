parameters:
  a: uniform(0.5, 1)
state: {i: 1, sum: 2}
derivatives:
  i: cos(t) - a * i
  sum: i / 10
interval: 0.7
observe:
  y: normal(i + sum, 0.1)
