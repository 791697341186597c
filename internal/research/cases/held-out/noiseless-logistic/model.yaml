parameters:
  r: uniform(0.1, 1)
observe:
  y: 1 / (1 + exp(-r * (t - 10)))
rows: 20
