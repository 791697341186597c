# The built-in model `arch`, as a file to change.
name: arch
title: ARCH
about: A series around zero whose large moves come in clusters.
parameters:
  theta1: uniform(-1, 1)  # how much of the last value carries over
  theta2: uniform(0, 1)   # how much a large shock raises the next one's variance
example: {theta1: 0.3, theta2: 0.7}
constants:
  alpha: 0.2              # the variance after a calm step
state:
  x: 0
  e: normal(0, 1)
step:
  - e = normal(0, sqrt(alpha + theta2 * e^2))
  - x = theta1 * x + e
observe:
  x: x
