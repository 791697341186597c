parameters:
  phi: uniform(-2, 2)
  s: loguniform(0.1, 10)
state: {x: 0}
step:
  - x = normal(phi * x, s)
observe:
  y: x
rows: 150
