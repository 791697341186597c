parameters:
  level: uniform(1e8, 1e8 + 1000)
observe:
  y: normal(level, 0.5)
rows: 25
