# The built-in model `lotka-volterra`, as a file to change.
name: lotka-volterra
title: Lotka-Volterra
about: Counts of prey and of their predators, one birth or death at a time.
parameters:
  theta1: uniform(exp(-2), 1)          # the birth rate of prey
  theta2: uniform(exp(-5), exp(-2.5))  # the rate of predation
  theta3: uniform(exp(-2), 1)          # the death rate of predators
example: {theta1: 0.9, theta2: 0.01, theta3: 0.7}
constants:
  prey0: 50                            # prey at the start
  predators0: 100                      # predators at the start
state:
  prey: prey0
  predators: predators0
reactions:
  - prey -> 2 prey @ theta1 * prey
  - prey + predators -> 2 predators @ theta2 * prey * predators
  - predators -> 0 @ theta3 * predators
interval: 0.1
rows: 50
observe:
  prey: prey
  predators: predators
