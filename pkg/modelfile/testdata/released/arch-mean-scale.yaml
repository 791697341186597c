# The built-in ARCH fixes the mean at 0 and the calm variance at 0.2. Here both
# are inferred. The priors suit daily returns in percent.
name: arch-mean-scale
title: ARCH with free mean and scale
about: Returns whose large moves come in clusters, with nothing taken as known.
parameters:
  mu: uniform(-0.5, 0.5)     # the mean
  scale: loguniform(0.1, 3)  # the SD of a shock after a calm step
  theta1: uniform(-1, 1)     # how much of the last deviation carries over
  theta2: uniform(0, 1)      # how much a large shock raises the next one's variance
example: {mu: 0.05, scale: 0.5, theta1: 0.1, theta2: 0.4}
state:
  x: 0
  e: normal(0, scale)
step:                        # in order: the second line sees the new e
  - e = normal(0, sqrt(scale^2 + theta2 * e^2))
  - x = theta1 * x + e
rows: 250
values: zero-mean            # prices are to be turned into returns first
observe:
  return: mu + x
