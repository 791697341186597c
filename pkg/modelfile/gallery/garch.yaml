# Bollerslev's GARCH(1,1). The priors suit daily returns in percent.
name: garch
title: GARCH(1,1)
about: Returns whose variance rises after a large move, and settles slowly.
parameters:
  mu: uniform(-0.5, 0.5)     # the mean
  scale: loguniform(0.3, 4)  # the SD in the long run
  alpha: uniform(0, 0.5)     # the weight of the last squared shock in the variance
  beta: uniform(0, 1)        # the weight of the last variance
constraints:
  - alpha + beta < 1
example: {mu: 0.05, scale: 1, alpha: 0.12, beta: 0.82}
derived:
  persistence: alpha + beta
  omega: scale^2 * (1 - persistence)
state:
  variance: scale^2
  e: scale                   # a shock of the usual size
step:
  - variance = omega + alpha * e^2 + beta * variance
  - e = normal(0, sqrt(variance))
rows: 500
values: zero-mean            # prices are to be turned into returns first
observe:
  return: mu + e
