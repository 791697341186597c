# Nicholson's sheep blowflies, in the stochastic form of Wood (Nature, 2010).
# One step is two days, the time between two of Nicholson's counts.
name: blowflies
title: Nicholson's blowflies
about: Adults whose eggs take two weeks to mature, so the population overshoots in cycles.
parameters:
  P: loguniform(2, 60)           # offspring of an adult in a step, without crowding
  N0: loguniform(100, 2000)      # the population that lays most eggs
  delta: loguniform(0.1, 1.5)    # the adults' death rate in a step
  sigma_p: loguniform(0.1, 1.5)  # the noise in births
  sigma_d: loguniform(0.1, 1.5)  # the noise in deaths
example: {P: 7, N0: 600, delta: 0.35, sigma_p: 0.6, sigma_d: 0.5}
constants:
  tau: 7                         # steps from egg to adult; a lag may be a parameter too
  start: 948                     # adults at the start, and before it
state:
  N: start
step:
  - parents = N[t - tau]
  - birth_luck = gamma(1 / sigma_p^2, 1 / sigma_p^2)   # mean 1, SD sigma_p
  - death_luck = gamma(1 / sigma_d^2, 1 / sigma_d^2)
  - born = poisson(P * parents * exp(-parents / N0) * birth_luck)
  - N = born + binomial(N, exp(-delta * death_luck))
rows: 200
observe:
  y: N
