package layer

import (
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

func (s *stage) convolve(matrix, biases []float32) {
	m := k.ByRows(matrix, s.Kernel*s.In)
	for t := range s.steps() {
		k.Mix(s.step(s.raw, t), m, biases, s.window(s.input, t))
	}
}

func (s *stage) biasSlopes(slope []k.Row, gradient []float32) {
	sums := s.step(s.raw, 0) // the forward values have served
	copy(sums, slope)
	for t := 1; t < s.steps(); t++ {
		k.Add(sums, sums, s.step(slope, t))
	}
	for c := range sums {
		gradient[c] += k.Total(&sums[c])
	}
}

// stepsInCache is how many steps' products are summed at a time.
const stepsInCache = 32

func (s *stage) unconvolve(slope []k.Row, matrix, gradient []float32) {
	width, steps := s.Kernel*s.In, s.steps()
	if steps == 1 {
		s.denseSlopes(slope, gradient)
	} else {
		for t := 0; t < steps; t += stepsInCache {
			k.AddProducts(gradient, width, k.Sequence{Rows: slope[t*s.Out:], Width: s.Out, Step: s.Out},
				k.Sequence{Rows: s.input[t*s.Stride*s.In:], Width: width, Step: s.Stride * s.In}, min(stepsInCache, steps-t))
		}
	}
	if len(s.inputSlope) == 0 {
		return
	}
	back := k.ByRows(matrix, width).Transposed()
	if steps*width == len(s.input) && (steps == 1 || s.Kernel == s.Stride) { // the windows tile the input
		for t := range steps {
			k.Mix(s.window(s.inputSlope, t), back, nil, s.step(slope, t))
		}
		return
	}
	clear(s.inputSlope)
	for t := range steps {
		k.AddMix(s.window(s.inputSlope, t), back, s.step(slope, t))
	}
}

// denseSlopes lays the input's channels across the lanes: with a single window,
// summing each product across lanes would cost more than the product.
func (s *stage) denseSlopes(slope []k.Row, gradient []float32) {
	if s.transposed == nil {
		s.transposed = new([k.Lanes]k.Row)
	}
	input, products := s.window(s.input, 0), s.step(s.raw, 0)
	for first := 0; first < len(input); first += k.Lanes {
		k.Transpose(s.transposed, input[first:])
		k.Mix(products, k.ByRows(k.Flat(slope), k.Lanes), nil, s.transposed[:])
		for c := range products {
			k.Accumulate(gradient[c*len(input)+first:][:min(k.Lanes, len(input)-first)], products[c][:], 1)
		}
	}
}

func (s *stage) bands() {
	s.kept = k.Resize(s.kept, k.Blocks(len(s.weights)))
	copy(k.Flat(s.kept), s.weights)
	k.Exp(s.kept, s.kept)
	s.matrix = k.Flat(s.kept)
	s.convolve(s.matrix, nil)
	k.Scale(s.raw, s.raw, 1, BandFloor)
	k.Log(s.raw, s.raw)
}

func (s *stage) unbands(slope []k.Row, gradient []float32) {
	k.Exp(s.raw, s.raw)
	k.Div(slope, slope, s.raw)
	s.scratch = slices.Grow(s.scratch[:0], len(gradient))[:len(gradient)]
	clear(s.scratch)
	s.unconvolve(slope, s.matrix, s.scratch)
	for i, g := range s.scratch {
		gradient[i] += g * s.matrix[i]
	}
}
