parameters:
  rate: loguniform(0.001, 10)
state: {X: 200}
reactions:
  - X -> 0 @ rate * X
observe:
  y: X
rows: 12
