# One compartment with absorption from the gut. Each subject is a series, with
# times and doses of their own: infer them together. A dose is swallowed just
# after its row, so write 0 in the other rows.
name: drug-kinetics
title: A drug's kinetics, with doses and subjects
about: A drug that is absorbed and cleared, in subjects who differ at random.
parameters:
  ka: lognormal(log(1.2), 0.7)       # the rate of absorption, per hour
  clearance: lognormal(log(3), 0.8)  # the volume that a typical subject clears in an hour
  volume: lognormal(log(35), 0.8)    # a typical subject's volume of distribution
  spread: halfnormal(0.4)            # the SD between subjects, on the log scale
  sigma: loguniform(0.05, 2)         # the SD of a measurement
example: {ka: 1.4, clearance: 3.5, volume: 32, spread: 0.25, sigma: 0.4}
derived:
  half_life: log(2) * volume / clearance
inputs: [dose]
time: hours
state:                               # a draw here is a subject's random effect
  CL: lognormal(log(clearance), spread)
  V: lognormal(log(volume), spread)
  gut: 0
  blood: 0
derivatives:
  gut: -ka * gut
  blood: ka * gut - CL / V * blood
events:
  - gut = gut + dose at rows
sample:                              # for simulations without a file
  hours: [0, 0.5, 1, 2, 4, 8, 12, 13, 14, 18, 24, 36]
  dose: if(t == 0 or t == 12, 300, 0)
observe:
  conc: normal(blood / V, sigma)
