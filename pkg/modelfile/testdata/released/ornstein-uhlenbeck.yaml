name: ornstein-uhlenbeck
parameters:
  pull: loguniform(0.05, 2)
  sigma: loguniform(0.1, 3)
state: {x: 0}
derivatives:
  x: -pull * x
noise:
  x: sigma
dt: 0.02
observe:
  x: x
