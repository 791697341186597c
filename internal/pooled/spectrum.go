package pooled

import (
	"math"
	"sync"

	k "github.com/dire-go/dire/internal/kernel"
)

// A long series' spectrum is the mean over segments no longer than this, which
// keeps the cost in proportion to the length.
const longestSegment = 128

// A basis is the sine transform of one length, and the map from its
// frequencies to bins that are the same for every length.
type basis struct{ sines, binning []float32 }

var bases [longestSegment + 1]struct {
	sync.Once
	basis
}

func basisFor(n int) basis {
	entry := &bases[n]
	entry.Do(func() {
		entry.sines, entry.binning = make([]float32, n*n), make([]float32, bins*n)
		period := float64(n + 1)
		for i := range entry.sines {
			entry.sines[i] = float32(math.Sqrt(2/period) * math.Sin(math.Pi*float64((i/n+1)*(i%n+1))/period))
		}
		width := max(1/period, 1./bins)
		for b := range bins {
			row, total := entry.binning[b*n:][:n], float32(0)
			centre := min(max((float64(b)+0.5)/bins, 1/period), float64(n)/period)
			for f := range row {
				row[f] = float32(max(0, 1-math.Abs(float64(f+1)/period-centre)/width))
				total += row[f]
			}
			for f := range row {
				row[f] /= total
			}
		}
	})
	return entry.basis
}

// spectrum returns the binned energy of each column, or of a ring's columns together.
func (r *Runner) spectrum(rows int) []k.Row {
	segments := (rows + longestSegment - 1) / longestSegment
	n := (rows + segments - 1) / segments
	b := basisFor(n)
	r.binned, r.work = k.Resize(r.binned, r.spectra()*bins), k.Resize(r.work, 2*n)
	wave, energy := r.work[:n], r.work[n:]
	views := r.views()
	for spectrum := range r.spectra() {
		clear(energy)
		for i := range views * segments {
			column, first := spectrum+i/segments, min(i%segments*n, rows-n)
			k.Mix(wave, k.ByRows(b.sines, n), nil, r.standardised[column*rows+first:][:n])
			k.MulAdd(energy, wave, wave, energy)
		}
		k.Scale(energy, energy, 1/float32(views*segments), 0)
		k.Mix(r.binned[spectrum*bins:][:bins], k.ByRows(b.binning, n), nil, energy)
	}
	return r.binned
}
