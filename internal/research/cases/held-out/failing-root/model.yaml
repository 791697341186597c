parameters:
  mu: uniform(0, 10)
  s: uniform(0.5, 5)
observe:
  y: sqrt(normal(mu, s))
rows: 25
