# Priors and columns for simulator.py and simulator.R, which hold the dynamics.
name: outside-ar1
parameters:
  rho: uniform(-1, 1)        # how much of the last value carries over
  sigma: loguniform(0.1, 3)  # the SD of each step's shock
constants:
  error: 0.5                 # the SD of a measurement
columns: [y]
rows: 100
values: zero-mean
