parameters:
  slope: uniform(-1000, 1000)
observe:
  y: normal(slope * t, 0.5)
rows: 40
