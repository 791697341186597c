// Package optimise turns gradients into moves of a network's weights.
package optimise

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// Adam keeps the running moments of a gradient (Kingma and Ba).
type Adam struct {
	mean, square, scratch []k.Row
	meanRate, squareRate  float32
}

// NewAdam returns the optimiser of a number of weights, whose two moments take in each gradient at the given rates.
func NewAdam(size int, meanRate, squareRate float32) *Adam {
	n := k.Blocks(size)
	return &Adam{make([]k.Row, n), make([]k.Row, n), make([]k.Row, n), meanRate, squareRate}
}

// Lists returns the state that a checkpoint must hold.
func (a *Adam) Lists() [][]float32 { return [][]float32{k.Flat(a.mean), k.Flat(a.square)} }

// Direction takes in the gradient of a step, counted from 1, and replaces it by
// the direction to move against.
func (a *Adam) Direction(gradient []k.Row, step int) {
	// The shift keeps the moments of an idle weight from decaying into denormal numbers.
	const idle, epsilon = 1e-25, 1e-7
	k.Scale(a.mean, a.mean, 1-a.meanRate, idle)
	k.AddScaled(a.mean, a.mean, gradient, a.meanRate)
	k.Scale(a.scratch, gradient, 1, 1e-15)
	k.Mul(a.scratch, a.scratch, a.scratch)
	k.Scale(a.square, a.square, 1-a.squareRate, idle)
	k.AddScaled(a.square, a.square, a.scratch, a.squareRate)

	filled := func(rate float32) float64 { return 1 - math.Pow(1-float64(rate), float64(step)) }
	k.Sqrt(a.scratch, a.square)
	k.Scale(a.scratch, a.scratch, float32(filled(a.meanRate)/math.Sqrt(filled(a.squareRate))), epsilon)
	k.Div(gradient, a.mean, a.scratch)
}
