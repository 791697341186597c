# The built-in model `ricker`, as a file to change.
name: ricker
title: Ricker
about: Counts of a population that booms and crashes, chaotically.
parameters:
  log_r: uniform(3, 5)    # the logarithm of the growth rate
  sigma: uniform(0, 0.6)  # the SD of the noise in growth
  phi: uniform(5, 15)     # the expected count for each unit of population
example: {log_r: 3.8, sigma: 0.3, phi: 10}
constants:
  n0: 1                   # the population at the start
state:
  N: n0
  log_N: log(n0)          # N itself can round to 0 in a crash, and would stay there
step:
  - log_N = log_N - N + normal(log_r, sigma)
  - N = exp(log_N)
rows: 50
observe:
  y: poisson(phi * N)
