package train

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// adam keeps the running moments of a gradient (Kingma and Ba).
type adam struct {
	mean, square, scratch []k.Row
	meanRate, squareRate  float32
}

func newAdam(size int, meanRate, squareRate float32) *adam {
	n := k.Blocks(size)
	return &adam{make([]k.Row, n), make([]k.Row, n), make([]k.Row, n), meanRate, squareRate}
}

// direction takes in the gradient of a step, counted from 1, and replaces it by
// the direction to move against.
func (a *adam) direction(gradient []k.Row, step int) {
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
