parameters:
  rate: gamma(0.01, 0.01)
observe:
  y: poisson(rate)
rows: 15
