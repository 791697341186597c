# Each individual, culture or plot is a series, measured at times of its own:
# infer them together. One series alone says little about `spread`.
name: growth-curve
title: Logistic growth, with replicates
about: Individuals that grow along an S-shaped curve, each to a final size of its own.
parameters:
  limit: loguniform(30, 300)    # a typical individual's final size
  rate: loguniform(0.03, 1)     # the relative rate of growth while small
  midpoint: uniform(0, 40)      # the time at which half the final size is reached
  spread: halfnormal(0.3)       # the SD between individuals' final sizes, on the log scale
  sigma: loguniform(0.01, 0.5)  # the SD of a measurement's logarithm
example: {limit: 100, rate: 0.2, midpoint: 15, spread: 0.15, sigma: 0.06}
derived:
  doubling_time: log(2) / rate
time: day
state:                          # a draw here is an individual's random effect
  final: lognormal(log(limit), spread)
sample:                         # for simulations without a file
  day: [1, 4, 7, 10, 14, 18, 22, 28, 35, 42]
observe:
  size: lognormal(log(final * logistic(rate * (t - midpoint))), sigma)
