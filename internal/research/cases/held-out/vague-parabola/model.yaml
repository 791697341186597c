parameters:
  a: normal(0, 100)
  b: normal(0, 100)
  c: normal(0, 100)
observe:
  y: normal(a + b * t + c * t * t, 2)
rows: 25
