# Move the prior of `last` to the length of your series.
name: change-point
title: A change in the rate of events
about: Counts whose rate jumps once, at an unknown time.
parameters:
  last: integer(1, 99)         # the last row before the change
  before: loguniform(0.3, 30)  # the mean count up to then
  after: loguniform(0.3, 30)   # the mean count afterwards
example: {last: 40, before: 5, after: 2}
derived:
  ratio: after / before
rows: 100
observe:
  count: poisson(if(t <= last, before, after))
