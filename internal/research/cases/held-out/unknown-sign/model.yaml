parameters:
  a: normal(0.5, 1.5)
observe:
  y: normal(a * a, 1)
rows: 30
