package model

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// ricker is a population that is counted with Poisson error:
//
//	log N[t] = log r + log N[t−1] − N[t−1] + σ·z[t],   y[t] ~ Poisson(φ·N[t])
func ricker() *Model {
	return &Model{
		Name:      "ricker",
		Title:     "Ricker",
		About:     "Counts of a population that booms and crashes, chaotically.",
		Equations: []string{"log N[t] = log_r + log N[t−1] − N[t−1] + normal(0, sigma)", "y[t] ~ poisson(phi · N[t])"},
		Parameters: []Parameter{
			{"log_r", "the logarithm of the growth rate", Prior{Family: Uniform, A: 3, B: 5}, 3.8},
			{"sigma", "the SD of the noise in growth", Prior{Family: Uniform, A: 0, B: 0.6}, 0.3},
			{"phi", "the expected count for each unit of population", Prior{Family: Uniform, A: 5, B: 15}, 10},
		},
		Constants:    []Constant{{Name: "n0", About: "the population at the start", Value: 1, Min: 1e-12, Max: 1e6}},
		Columns:      []string{"y"},
		Rows:         50,
		Counts:       true,
		NewSimulator: rickerSimulator,
	}
}

func rickerSimulator(constants []float64) Simulator {
	// The state is log N, since N itself underflows after a crash.
	logSize, size, growth, mean := register(), register(), register(), register()
	return func(b *Batch) error {
		k.Fill(size, float32(constants[0]))
		k.Fill(logSize, float32(math.Log(constants[0])))
		for t := range b.Values {
			b.Random.Normal(growth)
			k.MulAdd(growth, growth, b.Theta[1:], b.Theta)
			k.Sub(logSize, logSize, size)
			k.Add(logSize, logSize, growth)
			k.Exp(size, logSize)
			k.Mul(mean, size, b.Theta[2:])
			b.Random.Poisson(&b.Values[t], &mean[0])
		}
		return nil
	}
}
