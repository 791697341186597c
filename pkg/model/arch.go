package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
)

// arch is a first-order autoregression with ARCH(1) noise:
//
//	x[t] = θ1·x[t−1] + e[t],   e[t] = z[t]·√(α + θ2·e[t−1]²)
//
// with x[0] = 0, and e[0] and every z standard normal.
func arch() *Model {
	const usualAlpha = 0.2
	return &Model{
		Name:      "arch",
		Title:     "ARCH",
		About:     "Returns on an asset, or any series around zero whose large moves come in clusters.",
		Equations: []string{"x[t] = theta1 · x[t−1] + e[t]", "e[t] ~ normal(0, √(alpha + theta2 · e[t−1]²))"},
		Parameters: []Parameter{
			{"theta1", "how much of the last value carries over", Prior{Uniform, -1, 1}, 0.3},
			{"theta2", "how much a large shock raises the next one's variance", Prior{Uniform, 0, 1}, 0.7},
		},
		Constants:     []Constant{{Name: "alpha", About: "the variance after a calm step", Value: usualAlpha, Min: 1e-12, Max: 1e12}},
		Columns:       []string{"x"},
		Rows:          100,
		ZeroMean:      true,
		NewSimulator:  archSimulator,
		Unit:          func(constants []float64) float64 { return math.Sqrt(constants[0] / usualAlpha) },
		LogLikelihood: archLogLikelihood,
	}
}

func archSimulator(constants []float64) Simulator {
	alpha, shock, spread, origin := register(), register(), register(), register()
	k.Fill(alpha, float32(constants[0]))
	return func(b *Batch) error {
		b.Random.Normal(shock)
		b.Random.Normal(b.Values)
		previous := origin
		for t := range b.Values {
			x := b.Values[t : t+1]
			k.Mul(spread, shock, shock)
			k.MulAdd(spread, spread, b.Theta[1:], alpha)
			k.Sqrt(spread, spread)
			k.Mul(shock, x, spread)
			k.MulAdd(x, b.Theta, previous, shock)
			previous = x
		}
		return nil
	}
}

func archLogLikelihood(theta, constants, x []float64) float64 {
	if slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN()
	}
	alpha, shock := constants[0], x[0]

	// The unseen e[0] is integrated out by the trapezoid rule in v, where
	// e[0] = width·sinh v resolves the peak at zero whatever α is.
	const points = 64
	width := min(math.Sqrt(alpha), 1)
	step := math.Asinh((9+3*math.Sqrt(math.Abs(shock)))/width) / points
	var terms [points]float64
	for i := range terms {
		grown := math.Exp((float64(i) + 0.5) * step)
		u, slope := width*(grown-1/grown)/2, width*(grown+1/grown)/2
		terms[i] = logNormal(shock, alpha+theta[1]*u*u) - u*u/2 + math.Log(2*step*slope/math.Sqrt(2*math.Pi))
	}
	total := floats.LogSumExp(terms[:])

	for t := 1; t < len(x); t++ {
		variance := alpha + theta[1]*shock*shock
		shock = x[t] - theta[0]*x[t-1]
		total += logNormal(shock, variance)
	}
	return total
}

// logNormal is the log density of a normal with mean zero.
func logNormal(x, variance float64) float64 {
	return -(x*x/variance + math.Log(2*math.Pi*variance)) / 2
}
