package model

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// ma2 is the moving average of order two:
//
//	x[t] = σ·(e[t] + θ1·e[t−1] + θ2·e[t−2])
//
// with e[−1] = 0 and every other e standard normal. Its prior is the triangle
// in which the parameters can be told apart.
func ma2() *Model {
	return &Model{
		Name:      "ma2",
		Title:     "MA2",
		About:     "A series around zero in which each shock lingers for two steps, such as the differences of a noisy trend.",
		Equations: []string{"x[t] = e[t] + theta1 · e[t−1] + theta2 · e[t−2]", "e[t] ~ normal(0, sigma)", "theta1 + theta2 > −1, theta1 − theta2 < 1"},
		Parameters: []Parameter{
			{"theta1", "the weight of the last shock", Prior{Family: Uniform, A: -2, B: 2}, 0.6},
			{"theta2", "the weight of the shock before it", Prior{Family: Uniform, A: -1, B: 1}, 0.2},
		},
		Constants: []Constant{{Name: "sigma", About: "the SD of a shock", Value: 1, Min: 1e-6, Max: 1e6}},
		Allows: func(theta, _ []float64) bool {
			const rounding = 1e-12 // keeps the grid's nodes on the slanted edges
			return math.Abs(theta[0]) <= 1+theta[1]+rounding
		},
		Columns:       []string{"x"},
		Rows:          100,
		ZeroMean:      true,
		NewSimulator:  ma2Simulator,
		NewProcess:    ma2Process,
		Unit:          func(constants []float64) float64 { return constants[0] },
		LogLikelihood: ma2LogLikelihood,
	}
}

func ma2Simulator(constants []float64) Simulator {
	first := register()
	return func(b *Batch) error {
		x := b.Values
		b.Random.Normal(first)
		b.Random.Normal(x)
		// Going backwards leaves the earlier shocks in place until they are used.
		for t := len(x) - 1; t >= 2; t-- {
			k.MulAdd(x[t:t+1], b.Theta, x[t-1:], x[t:])
			k.MulAdd(x[t:t+1], b.Theta[1:], x[t-2:], x[t:])
		}
		if len(x) > 1 {
			k.MulAdd(x[1:2], b.Theta, x, x[1:])
			k.MulAdd(x[1:2], b.Theta[1:], first, x[1:])
		}
		k.MulAdd(x[:1], b.Theta, first, x)
		k.Scale(x, x, float32(constants[0]), 0)
		return nil
	}
}

// ma2LogLikelihood is a Kalman filter on the last two shocks; a gap skips the update.
func ma2LogLikelihood(theta, constants, x []float64) float64 {
	noise := constants[0] * constants[0]
	var mean1, mean2, covariance, variance2 float64
	variance1, terms := noise, newNormalTerms()
	for _, value := range x {
		if math.IsNaN(value) {
			mean1, mean2, variance1, covariance, variance2 = 0, mean1, noise, 0, variance1
			continue
		}
		with1, with2 := theta[0]*variance1+theta[1]*covariance, theta[0]*covariance+theta[1]*variance2
		spread := noise + theta[0]*with1 + theta[1]*with2
		surprise := value - theta[0]*mean1 - theta[1]*mean2
		terms.add(surprise, spread)
		mean1, mean2 = noise*surprise/spread, mean1+with1*surprise/spread
		variance1, covariance, variance2 = noise-noise*noise/spread, -noise*with1/spread, variance1-with1*with1/spread
	}
	return terms.logDensity()
}

func ma2Process(constants []float64, _ series.Design) (Process, error) {
	sigma := float32(constants[0])
	return &innovations{firstSD: sigma, predict: func(mean, sd, theta, state []Row) {
		k.Mul(mean, theta, state[1:])
		k.MulAdd(mean, theta[1:], state[2:], mean)
		k.Fill(sd, sigma)
	}}, nil
}
