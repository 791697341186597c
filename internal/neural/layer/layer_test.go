package layer

import (
	"math"
	"slices"
	"testing"

	k "github.com/dire-go/dire/internal/kernel"
)

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for name, c := range map[string]struct {
		steps  int
		layers []Layer
	}{
		"direnet": {20, []Layer{
			{Kind: Convolution, Size: 3, Kernel: 4, Stride: 2, Activation: ReLU}, {Kind: MaxPool, Kernel: 3, Stride: 1},
			{Kind: Convolution, Size: 5, Kernel: 3, Stride: 3, Activation: ReLU}, {Kind: Dense, Size: 2, Kernel: 2, Stride: 1}}},
		"tanh": {40, []Layer{{Kind: Dense, Size: 7, Kernel: 40, Stride: 1, Activation: Tanh}, {Kind: Dense, Size: 2, Kernel: 1, Stride: 1}}},
		"regularised": {3, []Layer{
			{Kind: Dense, Size: 4, Kernel: 3, Stride: 1}, {Kind: BatchNorm, Kernel: 1, Stride: 1, Activation: ReLU},
			{Kind: Dropout, Kernel: 1, Stride: 1}, {Kind: Dense, Size: 2, Kernel: 1, Stride: 1}}},
		"smooth": {40, []Layer{
			{Kind: Convolution, Size: 3, Kernel: 3, Stride: 1, Activation: Bend},
			{Kind: Convolution, Size: 6, Kernel: 1, Stride: 1, Activation: Square}, {Kind: Bands, Size: 2, Kernel: 1, Stride: 1}}},
	} {
		stack := Stack{Channels: 2, Layers: c.layers}
		weights, input := make([]float32, stack.Weights()), make([]k.Row, 2*c.steps)
		starts := k.Rand(1)
		stack.Initialise(weights, starts)
		for i := range weights {
			weights[i] += float32(0.1 * starts.NormFloat64())
		}
		var random k.Random
		random.Seed(2, 0)
		random.Normal(input)

		pass := Builtin(stack)
		forward := func() []k.Row {
			random.Seed(3, 0)
			return pass.Forward(weights, input, Learn, &random)
		}
		loss := func() (total float64) {
			for _, y := range k.Flat(forward()) {
				total += float64(y) * float64(y) / 2
			}
			return total
		}
		gradient := make([]float32, len(weights))
		inputSlope := slices.Clone(pass.Backward(slices.Clone(forward()), gradient, true))

		compare := func(values, slopes []float32) {
			var wrong, size float64
			for i, value := range values {
				const h = 1e-3
				values[i] = value + h
				above := loss()
				values[i] = value - h
				want := (above - loss()) / (2 * h)
				values[i] = value
				wrong, size = wrong+math.Pow(float64(slopes[i])-want, 2), size+want*want
			}
			if !(math.Sqrt(wrong/size) < 0.01) {
				t.Errorf("%s: relative error %v", name, math.Sqrt(wrong/size))
			}
		}
		for _, p := range stack.Place() {
			if p.End > p.Start {
				compare(weights[p.Start:p.End], gradient[p.Start:p.End])
			}
		}
		compare(input[3][:], inputSlope[3][:])
	}
}
