package main

import "math"

// timed holds the cases in which it matters when things happen.
var timed = []problem{
	{
		name: "variance-shift", note: "Noise whose SD changes at an unknown time.",
		model: `
parameters:
  tau: uniform(0, 120)
  early: uniform(0.2, 4)
  late: uniform(0.2, 4)
observe:
  y: normal(0, if(t < tau, early, late))`,
		rows: 120, truth: []float64{44.5, 0.8, 2.2},
		axes: []axis{uniform("tau", 0, 120, 240), uniform("early", 0.2, 4, 40), uniform("late", 0.2, 4, 40)},
		row: func(p []float64, t float64, _ []float64) distribution {
			if t < p[0] {
				return distribution{gaussian, 0, p[1]}
			}
			return distribution{gaussian, 0, p[2]}
		},
	},
	{
		name: "damped-wave", note: "The frequency and the decay of a wave that dies away.",
		model: `
parameters:
  omega: uniform(0.1, 3)
  decay: uniform(0, 0.2)
observe:
  y: normal(3 * exp(-decay * t) * cos(omega * t), 0.5)`,
		rows: 80, truth: []float64{2.1, 0.03},
		axes: []axis{uniform("omega", 0.1, 3, 1500), uniform("decay", 0, 0.2, 100)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{gaussian, 3 * math.Exp(-p[1]*t) * math.Cos(p[0]*t), 0.5}
		},
	},
	{
		name: "count-cycle", note: "The period of a weak cycle in 200 counts.",
		model: `
parameters:
  period: uniform(3, 40)
observe:
  y: poisson(exp(1 + 0.5 * sin(2 * pi * t / period)))`,
		rows: 200, truth: []float64{9.6},
		axes: []axis{uniform("period", 3, 40, 20000)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{family: counts, a: math.Exp(1 + 0.5*math.Sin(2*math.Pi*t/p[0]))}
		},
	},
	{
		name: "brief-pulse", note: "A pulse of a few rows, somewhere in 300.",
		model: `
parameters:
  centre: uniform(0, 300)
  height: uniform(0, 8)
observe:
  y: normal(height * exp(-(t - centre) * (t - centre) / 8), 1)`,
		rows: 300, truth: []float64{211.4, 4.5},
		axes: []axis{uniform("centre", 0, 300, 1000), uniform("height", 0, 8, 50)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{gaussian, p[1] * math.Exp(-square(t-p[0])/8), 1}
		},
	},
	{
		name: "chaotic-ricker", note: "A deterministic Ricker map in its chaotic range, seen through noise.",
		model: `
parameters:
  r: uniform(2.7, 3.1)
state: {x: 0.4}
step:
  - x = x * exp(r * (1 - x))
observe:
  y: normal(x, 0.1)`,
		rows: 14, truth: []float64{2.87},
		axes: []axis{uniform("r", 2.7, 3.1, 200000)},
		row: func(p []float64, t float64, _ []float64) distribution {
			x := 0.4
			for range int(t) {
				x *= math.Exp(p[0] * (1 - x))
			}
			return distribution{gaussian, x, 0.1}
		},
	},
}
