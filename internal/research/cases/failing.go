package main

import "math"

// failing holds the cases in which much of the prior explodes, fails or is stiff.
var failing = []problem{
	{
		name: "failing-root", note: "A run fails whenever a draw under the root is negative.",
		model: `
parameters:
  mu: uniform(0, 10)
  s: uniform(0.5, 5)
observe:
  y: sqrt(normal(mu, s))`,
		rows: 25, truth: []float64{3.5, 1.8},
		axes: []axis{uniform("mu", 0, 10, 200), uniform("s", 0.5, 5, 200)},
		row: func(p []float64, _ float64, _ []float64) distribution {
			return distribution{root, p[0], p[1]}
		},
	},
	{
		name: "exploding-autoregression", note: "Half of the prior explodes.",
		model: `
parameters:
  phi: uniform(-2, 2)
  s: loguniform(0.1, 10)
state: {x: 0}
step:
  - x = normal(phi * x, s)
observe:
  y: x`,
		rows: 150, truth: []float64{0.85, 1.4},
		axes: []axis{uniform("phi", -2, 2, 200), logUniform("s", 0.1, 10, 200)},
		row: func(p []float64, _ float64, before []float64) distribution {
			return distribution{gaussian, p[0] * previous(before, 0), p[1]}
		},
	},
	{
		name: "stiff-exchange", note: "Two pools that exchange fast, one of which leaks slowly.",
		model: `
parameters:
  fast: loguniform(0.5, 2000)
  leak: uniform(0.05, 1)
state: {a: 10, b: 0}
derivatives:
  a: fast * (b - a)
  b: fast * (a - b) - leak * b
observe:
  y: normal(a, 0.1)`,
		rows: 16, truth: []float64{300, 0.3},
		axes: []axis{logUniform("fast", 0.5, 2000, 300), uniform("leak", 0.05, 1, 300)},
		row: func(p []float64, t float64, _ []float64) distribution {
			// The two eigenvalues are −(fast + leak/2) ± split.
			split := math.Hypot(p[0], p[1]/2)
			slow, quick := math.Exp((split-p[0]-p[1]/2)*t), math.Exp((-split-p[0]-p[1]/2)*t)
			return distribution{gaussian, 5 * (slow + quick + p[1]/2/split*(slow-quick)), 0.1}
		},
	},
	{
		name: "dying-cohort", note: "Deaths one by one, at a rate that is known only to four powers of ten.",
		model: `
parameters:
  rate: loguniform(0.001, 10)
state: {X: 200}
reactions:
  - X -> 0 @ rate * X
observe:
  y: X`,
		rows: 12, truth: []float64{0.18},
		axes: []axis{logUniform("rate", 0.001, 10, 1000)},
		row: func(p []float64, _ float64, before []float64) distribution {
			return distribution{survivors, previous(before, 200), math.Exp(-p[0])}
		},
	},
}
