package model

import (
	"math"
	"strconv"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	sites      = 40
	lorenzStep = 0.025
)

// lorenzStart holds the figures published with ABCpy.
var lorenzStart = [sites]float32{
	6.4558, 1.1054, -1.4502, -0.1985, 1.1905, 2.3887, 5.6689, 6.7284, 0.9301, 4.417,
	4.0959, 2.683, 4.7102, 2.5614, -2.9621, 2.1459, 3.5761, 8.1188, 3.7343, 3.2147,
	6.3542, 4.5297, -0.4911, 2.0779, 5.4642, 1.7152, -1.2533, 4.6262, 8.5042, 0.7487,
	-1.3709, -0.052, 1.3196, 10.0623, -2.4885, -2.1007, 3.0754, 3.4831, 3.5744, 6.579,
}

// lorenz is Wilks's stochastic form of Lorenz's 1996 model, on a ring:
//
//	dx[k]/dt = x[k−1]·(x[k+1] − x[k−2]) − x[k] + F − θ1 − θ2·x[k] + η[k]
//
// Before each Runge-Kutta step, η ← φ·η + noise·√(1−φ²)·z, from η = 0.
func lorenz() *Model {
	columns := make([]string, sites)
	for i := range columns {
		columns[i] = "x" + strconv.Itoa(i+1)
	}
	return &Model{
		Name:  "lorenz",
		Title: "Lorenz-96",
		About: "A toy atmosphere: 40 sites on a ring, whose unresolved weather is stood in for by a line and noise.",
		Equations: []string{
			"dx[k]/dt = x[k−1] · (x[k+1] − x[k−2]) − x[k] + forcing − theta1 − theta2 · x[k] + η[k]",
			"η[k] ← phi · η[k] + normal(0, noise · √(1 − phi²)), every 0.025",
		},
		Parameters: []Parameter{
			{"theta1", "the constant effect of the unresolved weather", Prior{Family: Uniform, A: 0.5, B: 3.5}, 2},
			{"theta2", "its effect in proportion to the state", Prior{Family: Uniform, A: 0, B: 0.3}, 0.1},
		},
		Constants: []Constant{
			{Name: "forcing", About: "the outside forcing", Value: 10, Min: -50, Max: 50},
			{Name: "phi", About: "the noise's correlation from step to step", Value: 0.4, Min: -1, Max: 1},
			{Name: "noise", About: "the noise's SD", Value: 1, Max: 100},
		},
		Columns:      columns,
		Rows:         160,
		Ring:         true,
		NewSimulator: lorenzSimulator,
	}
}

// An atmosphere is the state of a batch of Lorenz runs, one row for each site.
type atmosphere struct {
	state, noise, drive, damping, slope, sum [sites]Row
	// ring repeats two sites before the first and one after the last.
	ring [sites + 3]Row
}

func lorenzSimulator(constants []float64) Simulator {
	forcing, phi := float32(constants[0]), constants[1]
	kick := float32(constants[2] * math.Sqrt(1-float64(phi*phi)))
	a := new(atmosphere)
	return func(b *Batch) error {
		for i, x := range lorenzStart {
			k.Fill(a.state[i:i+1], x)
			k.Scale(a.damping[i:i+1], b.Theta[1:], -1, -1)
		}
		clear(a.noise[:])
		for t := range b.Rows {
			b.Random.Normal(a.drive[:])
			k.Scale(a.noise[:], a.noise[:], float32(phi), 0)
			k.AddScaled(a.noise[:], a.noise[:], a.drive[:], kick)
			k.SubRow(a.drive[:], a.noise[:], &b.Theta[0])
			k.Scale(a.drive[:], a.drive[:], 1, forcing)
			a.step()
			copy(b.Values[t*sites:], a.state[:])
		}
		return nil
	}
}

// step is one classical Runge-Kutta step.
func (a *atmosphere) step() {
	x, slope, sum := a.ring[2:2+sites], a.slope[:], a.sum[:]
	copy(x, a.state[:])
	copy(sum, x)
	for _, stage := range [...]struct{ weight, next float32 }{{1. / 6, 0.5}, {1. / 3, 0.5}, {1. / 3, 1}, {1. / 6, 0}} {
		a.ring[0], a.ring[1], a.ring[2+sites] = x[sites-2], x[sites-1], x[0]
		k.Sub(slope, a.ring[3:], a.ring[:])
		k.MulAdd(slope, slope, a.ring[1:], a.drive[:])
		k.MulAdd(slope, x, a.damping[:], slope)
		k.AddScaled(sum, sum, slope, stage.weight*lorenzStep)
		k.AddScaled(x, a.state[:], slope, stage.next*lorenzStep)
	}
	a.state = a.sum
}
