parameters:
  tau: uniform(0, 120)
  early: uniform(0.2, 4)
  late: uniform(0.2, 4)
observe:
  y: normal(0, if(t < tau, early, late))
rows: 120
