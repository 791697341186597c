package main

import "math"

// shaped holds the cases with several modes, a ridge or heavy tails.
var shaped = []problem{
	{
		name: "unknown-sign", note: "Only the square is seen, and the prior favours one sign: two unequal modes.",
		model: `
parameters:
  a: normal(0.5, 1.5)
observe:
  y: normal(a * a, 1)`,
		rows: 30, truth: []float64{2},
		axes: []axis{uniform("a", -6, 6, 4000).normal(0.5, 1.5)},
		row: func(p []float64, _ float64, _ []float64) distribution {
			return distribution{gaussian, p[0] * p[0], 1}
		},
	},
	{
		name: "swapped-rates", note: "The sum of two decays, whose rates can swap.",
		model: `
parameters:
  k1: loguniform(0.01, 3)
  k2: loguniform(0.01, 3)
observe:
  y: normal(exp(-k1 * t) + exp(-k2 * t), 0.03)`,
		rows: 30, truth: []float64{0.05, 0.6},
		axes: []axis{logUniform("k1", 0.01, 3, 500), logUniform("k2", 0.01, 3, 500)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{gaussian, math.Exp(-p[0]*t) + math.Exp(-p[1]*t), 0.03}
		},
	},
	{
		name: "ratio-only", note: "Only the ratio of supply to loss is identified.",
		model: `
parameters:
  supply: uniform(1, 100)
  loss: uniform(0.1, 5)
observe:
  y: normal(supply / loss, 1)`,
		rows: 25, truth: []float64{30, 2},
		axes: []axis{uniform("supply", 1, 100, 600), uniform("loss", 0.1, 5, 600)},
		row: func(p []float64, _ float64, _ []float64) distribution {
			return distribution{gaussian, p[0] / p[1], 1}
		},
	},
	{
		name: "heavy-tailed-trend", note: "A line with noise of infinite variance.",
		model: `
parameters:
  level: uniform(-20, 20)
  slope: uniform(-2, 2)
observe:
  y: level + slope * t + 0.7 * student_t(2)`,
		rows: 40, truth: []float64{4, -0.3},
		axes: []axis{uniform("level", -20, 20, 300), uniform("slope", -2, 2, 300)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{student2, p[0] + p[1]*t, 0.7}
		},
	},
}
