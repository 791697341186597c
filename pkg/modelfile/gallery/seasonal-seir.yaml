# Weekly reports of an infection that spreads best in winter, in a population
# whose immunity wanes. The column `measures` is 1 in the weeks from which an
# intervention holds, and 0 in the others.
name: seasonal-seir
title: Seasonal SEIR with an intervention
about: Waves of infection that follow the seasons, and measures that cut transmission.
parameters:
  R0: uniform(1.1, 3)             # the cases that one case causes, over the year
  seasonality: uniform(0, 0.4)    # the share by which winter raises transmission
  effect: uniform(0, 0.8)         # the share of transmission that the measures prevent
  reported: loguniform(0.01, 0.5) # the share of cases that are reported
  size: loguniform(3, 100)        # the larger, the less the reports scatter
example: {R0: 1.5, seasonality: 0.2, effect: 0.35, reported: 0.08, size: 30}
constants:
  N: 500000                       # the size of the population
  I0: 50                          # cases a week before the first row
  imports: 5                      # infections from outside, per day
  latent: 3                       # days from infection to being infectious
  infectious: 5                   # days of being infectious
  immune: 400                     # days of immunity
  winter: 0                       # the day of the series on which transmission peaks
derived:
  R_with_measures: R0 * (1 - effect)
inputs: [measures]
define:
  beta: R0 / infectious * (1 + seasonality * cos(2 * pi * (t - winter) / 365)) * (1 - effect * measures)
  infections: (beta * I + imports) * S / N
state: {S: N - I0, E: 0, I: I0, cases: 0}
derivatives:
  S: (N - S - E - I) / immune - infections
  E: infections - E / latent
  I: E / latent - I / infectious
  cases: E / latent
events:
  - cases = 0 at rows             # each row counts its own week
interval: 7
dt: 1
rows: 104
sample:
  measures: 9 <= row < 20
observe:
  cases: negative_binomial(reported * cases, size)
