package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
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
			{"theta1", "how much of the last value carries over", Prior{Family: Uniform, A: -1, B: 1}, 0.3},
			{"theta2", "how much a large shock raises the next one's variance", Prior{Family: Uniform, A: 0, B: 1}, 0.7},
		},
		Constants:     []Constant{{Name: "alpha", About: "the variance after a calm step", Value: usualAlpha, Min: 1e-12, Max: 1e12}},
		Columns:       []string{"x"},
		Rows:          100,
		ZeroMean:      true,
		NewSimulator:  archSimulator,
		NewProcess:    archProcess,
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
	var exponents, factors [points]float64
	grown, growth := math.Exp(step/2), math.Exp(step)
	for i := range points {
		u, slope := width*(grown-1/grown)/2, width*(grown+1/grown)/2
		variance := alpha + theta[1]*u*u
		exponents[i], factors[i] = -(shock*shock/variance+u*u)/2, step*slope/(math.Pi*math.Sqrt(variance))
		grown *= growth
	}
	top, first := floats.Max(exponents[:]), 0.0
	for i, factor := range factors {
		first += factor * math.Exp(exponents[i]-top)
	}

	rest := newNormalTerms()
	for t := 1; t < len(x); t++ {
		variance := alpha + theta[1]*shock*shock
		shock = x[t] - theta[0]*x[t-1]
		rest.add(shock, variance)
	}
	return top + math.Log(first) + rest.logDensity()
}

func archProcess(constants []float64, _ series.Design) (Process, error) {
	return &innovations{firstSD: 1, predict: func(mean, sd, theta, state []Row) {
		k.Mul(mean, theta, state)
		k.Mul(sd, state[1:], state[1:])
		k.Mul(sd, sd, theta[1:])
		k.Scale(sd, sd, 1, float32(constants[0]))
		k.Sqrt(sd, sd)
	}}, nil
}
