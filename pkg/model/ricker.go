package model

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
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
		NewProcess: func(constants []float64, _ series.Design) (Process, error) {
			return &rickerProcess{n0: constants[0]}, nil
		},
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

// A rickerProcess has N and log N as its state.
type rickerProcess struct {
	n0              float64
	theta           [3]Row
	logPhi, scratch [1]Row
	// count is the last observed one, and logPeak its log probability at its own mean.
	count, logCount, logPeak float64
	work                     int
}

func (p *rickerProcess) Variables() []string { return []string{"N"} }
func (p *rickerProcess) StateSize() int      { return 2 }
func (p *rickerProcess) Work() int           { return p.work }

func (p *rickerProcess) SetTheta(theta []Row) {
	copy(p.theta[:], theta)
	k.Log(p.logPhi[:], theta[2:])
}

func (p *rickerProcess) Advance(state []Row, row int, observed []float64, random Random, logWeight *Row) {
	size, logSize, weight, scratch := state[:1], state[1:2], k.One(logWeight), p.scratch[:]
	if row == 0 {
		k.Fill(size, float32(p.n0))
		k.Fill(logSize, float32(math.Log(p.n0)))
	}
	p.work += 12
	random.Normal(scratch)
	k.MulAdd(scratch, scratch, p.theta[1:], p.theta[:])
	k.Sub(logSize, logSize, size)
	k.Add(logSize, logSize, scratch)
	k.Exp(size, logSize)

	count := observed[0]
	if math.IsNaN(count) {
		clear(weight)
		return
	}
	if count != p.count {
		logFactorial, _ := math.Lgamma(count + 1)
		p.count, p.logCount = count, math.Log(max(count, 1))
		if p.logPeak = count*p.logCount - count - logFactorial; count < 0 || count != math.Trunc(count) {
			p.logPeak = math.Inf(-1)
		}
	}
	// Both terms are taken about the count, so that large counts do not cancel.
	k.Add(scratch, logSize, p.logPhi[:])
	k.Scale(scratch, scratch, 1, float32(-p.logCount))
	k.Mul(weight, size, p.theta[2:])
	k.Scale(weight, weight, -1, float32(count+p.logPeak))
	k.AddScaled(weight, weight, scratch, float32(count))
}

func (p *rickerProcess) Draw(state []Row, _ int, random Random, values []Row) {
	k.Mul(p.scratch[:], state, p.theta[2:])
	random.Poisson(&values[0], &p.scratch[0])
}
