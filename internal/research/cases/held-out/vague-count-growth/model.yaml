parameters:
  a: normal(0, 10)
  b: normal(0, 10)
observe:
  y: poisson(exp(a + b * t))
rows: 24
