parameters:
  fast: loguniform(0.5, 2000)
  leak: uniform(0.05, 1)
state: {a: 10, b: 0}
derivatives:
  a: fast * (b - a)
  b: fast * (a - b) - leak * b
observe:
  y: normal(a, 0.1)
rows: 16
