# The built-in model `ma2`, as a file to change. It shows lags and constraints.
name: ma2
title: MA(2)
about: A series around zero that remembers its last two shocks.
parameters:
  theta1: uniform(-2, 2)  # the weight of the last shock
  theta2: uniform(-1, 1)  # the weight of the shock before it
constraints:              # outside this triangle, other values give the same series
  - theta1 + theta2 >= -1
  - theta1 - theta2 <= 1
example: {theta1: 0.6, theta2: 0.2}
constants:
  sigma: 1                # the SD of a shock
state:
  e: normal(0, sigma)
step:
  - e = normal(0, sigma)
observe:                  # the first row has only one shock before it
  x: e + theta1 * e[t-1] + if(t > 1, theta2 * e[t-2], 0)
