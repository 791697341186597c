package local

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	lags, bands = 6, 6
	// Only the first columns have autocorrelations and a spectrum, which is taken of the first rows.
	mostDescribed                     = 3
	shortestSpectrum, longestSpectrum = 16, 512
)

// described is the number of columns that have autocorrelations and a spectrum.
func (l Layout) described() int {
	if l.Designs[0].Rows < shortestSpectrum {
		return 0
	}
	return min(l.Columns, mostDescribed)
}

// sizes is the number of statistics that prepare gives.
func (l Layout) sizes() int {
	if l.replicated() {
		return l.Columns * (columnStatistics + replicateStatistics)
	}
	return l.Columns * columnStatistics
}

func (l Layout) statistics() int { return l.sizes() + l.described()*(lags+bands+2) }

// A spectrum is the periodogram at twice as many frequencies as the rows resolve, so that no peak falls between them.
type spectrum struct {
	rows int
	// waves are the cosines and then the sines, and banding the bands' weights.
	waves, banding, frequencies []float32
	parts                       []k.Row
}

func newSpectrum(l Layout) *spectrum {
	d := l.Designs[0]
	n := min(d.Rows, longestSpectrum)
	s := &spectrum{rows: n, waves: make([]float32, 2*n*n), banding: make([]float32, bands*n), parts: make([]k.Row, 2*n)}
	for f := range n {
		share := (float64(f) + 0.5) / float64(n)
		for t := range n {
			time := float64(t)
			if d.Times != nil && d.Times[n-1] > d.Times[0] {
				time = (d.Times[t] - d.Times[0]) / (d.Times[n-1] - d.Times[0]) * float64(n-1)
			}
			sine, cosine := math.Sincos(math.Pi * share * time)
			s.waves[f*n+t], s.waves[(n+f)*n+t] = float32(cosine/math.Sqrt(float64(n))), float32(sine/math.Sqrt(float64(n)))
		}
		s.frequencies = append(s.frequencies, float32(share))
		for b := range bands { // they are narrower at low frequencies
			s.banding[b*n+f] = float32(max(0, 1-math.Abs(math.Sqrt(share)*bands-0.5-float64(b)))) * bands / float32(n)
		}
	}
	return s
}

// describe sets dst to the logarithms of the bands' energies, and to the place and the height of the peak.
func (s *spectrum) describe(dst, centred []k.Row) {
	power, energies, place, height := s.parts[:s.rows], dst[:bands], dst[bands:bands+1], dst[bands+1:bands+2]
	k.Mix(s.parts, k.ByRows(s.waves, s.rows), nil, centred[:s.rows])
	k.Mul(s.parts, s.parts, s.parts)
	k.Add(power, power, s.parts[s.rows:])
	k.Mix(energies, k.ByRows(s.banding, s.rows), nil, power)
	k.Scale(energies, energies, 1, 1e-6)
	k.Log(energies, energies)
	weights := s.parts[s.rows:]
	var total [1]k.Row
	height[0] = power[0]
	copy(weights, power)
	k.AddExponentials(&height[0], &total[0], weights)
	s.centre(place, weights)
	// That is the highest frequency's place. Its neighbours tell where between them the peak lies.
	for f, frequency := range s.frequencies {
		k.Scale(weights[f:f+1], place, float32(s.rows)/2, -frequency*float32(s.rows)/2)
	}
	k.Mul(weights, weights, weights)
	k.Mul(weights, weights, weights)
	k.Scale(weights, weights, 1, 1)
	k.Div(weights, power, weights)
	k.Mul(weights, weights, weights)
	s.centre(place, weights)
	k.Scale(height, height, 1, 1)
	k.Log(height, height)
}

// centre sets dst to the weighted mean of the frequencies.
func (s *spectrum) centre(dst, weights []k.Row) {
	var total [1]k.Row
	k.Scale(weights, weights, 1, 1e-12)
	k.Mix(total[:], k.Matrix{Values: []float32{1}}, nil, weights)
	k.Mix(dst, k.ByRows(s.frequencies, s.rows), nil, weights)
	k.Div(dst, dst, total[:])
}

// statistics sets dst to the trunk's inputs that have no weights, for the prepared batch.
func (r *Runner) statistics(dst []k.Row) {
	dst = dst[copy(dst, r.projections):]
	dst = dst[copy(dst, r.sizes):]
	for c := range r.Layout.described() {
		centred := r.column(r.centred, c)
		for lag := range lags {
			k.Dot(&dst[lag], centred[lag+1:], centred)
		}
		k.Scale(dst[:lags], dst, 1/float32(r.rows), 0)
		if r.spectrum == nil {
			r.spectrum = newSpectrum(r.Layout)
		}
		r.spectrum.describe(dst[lags:], centred)
		dst = dst[lags+bands+2:]
	}
}
