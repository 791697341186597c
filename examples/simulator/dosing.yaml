# Priors, times, an input and a column for dosing.py and dosing.R.
name: outside-dosing
parameters:
  rate: loguniform(0.02, 2)   # the rate of elimination, per hour
  sigma: loguniform(0.05, 2)  # the SD of a measurement
time: hours
inputs: [dose]
columns: [level]
sample:                       # for simulations without a file
  hours: [0, 0.5, 1, 2, 4, 8, 8.5, 10, 12, 24]
  dose: if(t == 0 or t == 8, 10, 0)
