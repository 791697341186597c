package main

import "math"

// vague holds the cases whose posterior is a tiny part of the prior.
var vague = []problem{
	{
		name: "vague-parabola", note: "A parabola with known noise, under normal(0, 100) priors.",
		model: `
parameters:
  a: normal(0, 100)
  b: normal(0, 100)
  c: normal(0, 100)
observe:
  y: normal(a + b * t + c * t * t, 2)`,
		rows: 25, truth: []float64{8, -1.5, 0.1},
		axes: []axis{uniform("a", -5, 20, 90).normal(0, 100), uniform("b", -4, 1, 90).normal(0, 100), uniform("c", 0, 0.2, 90).normal(0, 100)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{gaussian, p[0] + p[1]*t + p[2]*t*t, 2}
		},
	},
	{
		name: "vague-count-growth", note: "Counts that grow, under priors in most of which they overflow or vanish.",
		model: `
parameters:
  a: normal(0, 10)
  b: normal(0, 10)
observe:
  y: poisson(exp(a + b * t))`,
		rows: 24, truth: []float64{1, 0.11},
		axes: []axis{uniform("a", -2, 4, 300).normal(0, 10), uniform("b", -0.1, 0.3, 300).normal(0, 10)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{family: counts, a: math.Exp(p[0] + p[1]*t)}
		},
	},
	{
		name: "vague-autoregression", note: "An autoregression around a level that is known only to ±1,000.",
		model: `
parameters:
  mu: normal(0, 1000)
  rho: uniform(-0.9, 0.9)
  sigma: lognormal(0, 2)
state: {x: 0}
step:
  - x = normal(rho * x, sigma)
observe:
  y: mu + x`,
		rows: 60, truth: []float64{240, 0.45, 3},
		axes: []axis{uniform("mu", 200, 280, 120).normal(0, 1000), uniform("rho", -0.9, 0.9, 50), logUniform("sigma", 1, 9, 40).normal(0, 2)},
		row: func(p []float64, _ float64, before []float64) distribution {
			return distribution{gaussian, p[0] + p[1]*(previous(before, p[0])-p[0]), p[2]}
		},
	},
	{
		name: "textbook-gamma-rate", note: "A rate of counts under gamma(0.01, 0.01).",
		model: `
parameters:
  rate: gamma(0.01, 0.01)
observe:
  y: poisson(rate)`,
		rows: 15, truth: []float64{42},
		axes: []axis{logUniform("rate", 1, 1000, 1000).gamma(0.01, 0.01)},
		row: func(p []float64, _ float64, _ []float64) distribution {
			return distribution{family: counts, a: p[0]}
		},
	},
	{
		name: "narrow-slope", note: "The posterior is about 200,000 times narrower than the prior.",
		model: `
parameters:
  slope: uniform(-1000, 1000)
observe:
  y: normal(slope * t, 0.5)`,
		rows: 40, truth: []float64{-37.2},
		axes: []axis{uniform("slope", -1000, 1000, 1000)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{gaussian, p[0] * t, 0.5}
		},
	},
	{
		name: "offset-counter", note: "A level near 1e8 that is read to half a unit: finer than single precision holds.",
		model: `
parameters:
  level: uniform(1e8, 1e8 + 1000)
observe:
  y: normal(level, 0.5)`,
		rows: 25, truth: []float64{1e8 + 413.3}, orSays: "precision", digits: 13,
		axes: []axis{uniform("level", 1e8, 1e8+1000, 1000)},
		row: func(p []float64, _ float64, _ []float64) distribution {
			return distribution{gaussian, p[0], 0.5}
		},
	},
	{
		name: "noiseless-logistic", note: "A growth curve without any noise: only rounding to six digits widens the posterior.",
		model: `
parameters:
  r: uniform(0.1, 1)
observe:
  y: 1 / (1 + exp(-r * (t - 10)))`,
		rows: 20, truth: []float64{0.37}, orSays: "noise", digits: 6,
		axes: []axis{uniform("r", 0.1, 1, 1000)},
		row: func(p []float64, t float64, _ []float64) distribution {
			return distribution{rounded, 1 / (1 + math.Exp(-p[0]*(t-10))), 3e-7}
		},
	},
}
