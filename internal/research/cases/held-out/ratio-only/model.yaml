parameters:
  supply: uniform(1, 100)
  loss: uniform(0.1, 5)
observe:
  y: normal(supply / loss, 1)
rows: 25
