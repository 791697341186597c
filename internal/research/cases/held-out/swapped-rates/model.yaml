parameters:
  k1: loguniform(0.01, 3)
  k2: loguniform(0.01, 3)
observe:
  y: normal(exp(-k1 * t) + exp(-k2 * t), 0.03)
rows: 30
