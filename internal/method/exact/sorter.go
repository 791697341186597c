package exact

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// A sorter resamples particles in the rough order of their first variable. The
// picks then lie evenly along it, and a lattice's draws evenly over neighbours,
// as in sequential quasi-Monte Carlo.
type sorter struct {
	order   []int32
	bins    []uint8
	weights []float32
}

func (s *sorter) resample(picks []int32, states []k.Row, weights []float32, total, phase float64) {
	n, size := len(weights), len(states)/k.Blocks(len(weights))
	if len(s.order) != n {
		s.order, s.bins, s.weights = make([]int32, n), make([]uint8, n), make([]float32, n)
	}
	// Some particles give the range of the middle bins; the rest fall into those at the ends.
	low, high := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for l := 0; l < k.Lanes; l += 5 {
		if x := states[0][l]; x-x == 0 {
			low, high = min(low, x), max(high, x)
		}
	}
	var starts [256]int32
	bins := int32(min(n, len(starts)))
	scale, shift := 0.5*float32(bins)/(high-low+1e-30), float32(bins/4)
	for b := 0; b*size < len(states); b++ {
		of := (*[k.Lanes]uint8)(s.bins[b*k.Lanes:])
		for l, x := range &states[b*size] {
			of[l] = uint8(min(max(int32(float32((x-low)*scale)+shift), 0), bins-1))
			starts[of[l]]++
		}
	}
	var passed int32
	for bin, count := range starts[:bins] {
		starts[bin], passed = passed, passed+count
	}
	order, sorted := s.order, s.weights
	for i, bin := range s.bins[:len(weights)] {
		at := starts[bin]
		order[at], sorted[at], starts[bin] = int32(i), weights[i], at+1
	}
	resampleOf(picks, sorted, total, phase)
	for i, pick := range picks {
		picks[i] = order[pick]
	}
}
