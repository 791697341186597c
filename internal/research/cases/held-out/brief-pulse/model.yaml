parameters:
  centre: uniform(0, 300)
  height: uniform(0, 8)
observe:
  y: normal(height * exp(-(t - centre) * (t - centre) / 8), 1)
rows: 300
