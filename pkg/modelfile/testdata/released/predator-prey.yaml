# Lotka and Volterra's equations, counted with an error in proportion to the
# count. The priors suit the Hudson's Bay Company's yearly lynx and hare pelts,
# in thousands. For small whole counts, observe poisson(L) and poisson(H).
name: predator-prey
title: Predator and prey, with noisy counts
about: Two populations that chase each other in cycles.
parameters:
  alpha: lognormal(log(0.7), 0.35)  # the growth rate of prey alone
  beta: lognormal(log(0.03), 0.5)   # what each predator takes from that rate
  gamma: lognormal(log(0.7), 0.35)  # the death rate of predators alone
  delta: lognormal(log(0.03), 0.5)  # what each prey takes from that rate
  hare0: lognormal(log(30), 0.4)    # prey in the first row
  lynx0: lognormal(log(5), 0.4)     # predators in the first row
  sigma: loguniform(0.1, 0.6)       # the SD of a count's logarithm
example: {alpha: 0.55, beta: 0.028, gamma: 0.8, delta: 0.024, hare0: 34, lynx0: 6, sigma: 0.25}
state:                              # logarithms keep both populations positive
  log_hare: log(hare0)
  log_lynx: log(lynx0)
define:
  H: exp(log_hare)
  L: exp(log_lynx)
derivatives:
  log_hare: alpha - beta * L
  log_lynx: delta * H - gamma
interval: 1                         # years between two rows
dt: 0.25                            # the Runge-Kutta step
first_row: 0                        # the first row shows the starting state
rows: 21
observe:
  lynx: lognormal(log_lynx, sigma)
  hare: lognormal(log_hare, sigma)
