parameters:
  omega: uniform(0.1, 3)
  decay: uniform(0, 0.2)
observe:
  y: normal(3 * exp(-decay * t) * cos(omega * t), 0.5)
rows: 80
