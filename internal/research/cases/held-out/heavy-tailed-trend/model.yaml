parameters:
  level: uniform(-20, 20)
  slope: uniform(-2, 2)
observe:
  y: level + slope * t + 0.7 * student_t(2)
rows: 40
