parameters:
  mu: normal(0, 1000)
  rho: uniform(-0.9, 0.9)
  sigma: lognormal(0, 2)
state: {x: 0}
step:
  - x = normal(rho * x, sigma)
observe:
  y: mu + x
rows: 60
