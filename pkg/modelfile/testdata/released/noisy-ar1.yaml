# The smallest model with a hidden state. A comment after a parameter or a
# constant becomes its description.
name: noisy-ar1
title: Autoregression seen through noise
about: A quantity that drifts back to zero, measured with a known error.
parameters:
  rho: uniform(-1, 1)        # how much of the last value carries over
  sigma: loguniform(0.1, 3)  # the SD of each step's shock
example: {rho: 0.8, sigma: 0.7}
constants:
  error: 0.5                 # the SD of a measurement
state:
  x: 0                       # the value before the first step
step:
  - x = rho * x + normal(0, sigma)
observe:
  y: normal(x, error)        # one line for each column of your series
