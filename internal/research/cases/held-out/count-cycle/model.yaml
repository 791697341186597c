parameters:
  period: uniform(3, 40)
observe:
  y: poisson(exp(1 + 0.5 * sin(2 * pi * t / period)))
rows: 200
