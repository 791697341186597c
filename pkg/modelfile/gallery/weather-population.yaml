# A yearly census, and a column `weather` for the season before each count, in
# SDs from its mean. Rows at the end with weather but no count are a scenario.
name: weather-population
title: A population driven by the weather
about: A population with a carrying capacity, whose good and bad years follow the weather.
parameters:
  r: uniform(0, 2)           # the growth rate when rare
  K: loguniform(80, 500)     # the carrying capacity
  effect: normal(0, 0.3)     # what one unit of weather adds to the growth rate
  sigma: uniform(0.02, 0.6)  # the SD of the rest of a year's luck, on the log scale
example: {r: 0.7, K: 200, effect: 0.2, sigma: 0.1}
inputs: [weather]
given: 1                     # the first count is taken as known
state:
  N: gamma(given(pop, 1) + 0.5, 1)  # what that count says about the true number
first_row: 0
step:                        # a step sees the weather of the row that it leads to
  - N = N * exp(r * (1 - N / K) + effect * weather + normal(0, sigma))
rows: 40
sample:                      # for simulations without a file
  weather: round(10 * (sin(row^2) + cos(1.3 * row))) / 10
  pop: 150
observe:
  pop: poisson(N)
