package layer

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

// measureRate is how far one batch moves the stored moments.
const measureRate = 0.03

// normalise follows a dense layer, so each channel is one row.
func (s *stage) normalise(mode Mode) {
	n := s.In
	gains, shifts, means, variances := s.weights[:n], s.weights[n:2*n], s.weights[2*n:3*n], s.weights[3*n:]
	s.kept, s.scratch = k.Resize(s.kept, n), slices.Grow(s.scratch[:0], n)[:n]
	for c := range n {
		standard, out := s.kept[c:c+1], s.raw[c:c+1]
		mean, variance := means[c], variances[c]
		if mode != Predict {
			mean = k.Total(&s.input[c]) / k.Lanes
			k.Scale(out, s.input[c:], 1, -mean)
			k.Mul(out, out, out)
			variance = k.Total(&out[0]) / k.Lanes
		}
		if mode == Measure {
			means[c] += measureRate * (mean - means[c])
			variances[c] += measureRate * (variance - variances[c])
		}
		s.scratch[c] = float32(1 / math.Sqrt(float64(variance)+VarianceFloor))
		k.Scale(standard, s.input[c:], s.scratch[c], -mean*s.scratch[c])
		k.Scale(out, standard, gains[c], shifts[c])
	}
}

func (s *stage) unnormalise(slope []k.Row, gradient []float32) {
	for c := range s.In {
		into := s.inputSlope[c : c+1]
		k.Mul(into, slope[c:], s.kept[c:])
		gain, shift := k.Total(&into[0]), k.Total(&slope[c])
		gradient[c] += gain
		gradient[s.In+c] += shift
		factor := s.weights[c] * s.scratch[c]
		k.AddScaled(into, slope[c:], s.kept[c:], -gain/k.Lanes)
		k.Scale(into, into, factor, -factor*shift/k.Lanes)
	}
}

func (s *stage) drop(mode Mode, random *k.Random) {
	if mode != Learn {
		copy(s.raw, s.input)
		return
	}
	s.kept = k.Resize(s.kept, len(s.raw))
	random.Uniform(s.kept)
	k.Fill(s.raw, 0.5)
	k.Less(s.kept, s.raw, s.kept)
	k.Add(s.kept, s.kept, s.kept)
	k.Mul(s.raw, s.input, s.kept)
}
