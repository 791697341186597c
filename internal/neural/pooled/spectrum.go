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

// spectrum returns the binned energy of each column, or of a ring's columns
// together. The plain energy has the finer resolution, but the series' ends leak
// into it and fill its troughs. The tapered one is free of that, and is just the
// difference of a coefficient's two neighbours.
func (r *Runner) spectrum(rows int) []k.Row {
	segments := (rows + longestSegment - 1) / longestSegment
	n := (rows + segments - 1) / segments
	b := basisFor(n)
	r.binned, r.work = k.Resize(r.binned, r.spectra()*tapers*bins), k.Resize(r.work, (2+tapers)*n+2)
	padded, difference, energy := r.work[:n+2], r.work[n+2:][:n], r.work[2*n+2:]
	wave, plain, tapered := padded[1:n+1], energy[:n], energy[n:]
	padded[0], padded[n+1] = k.Row{}, k.Row{}
	for spectrum := range r.spectra() {
		clear(energy)
		for i := range r.views() * segments {
			column, first := spectrum+i/segments, min(i%segments*n, rows-n)
			k.Mix(wave, k.ByRows(b.sines, n), nil, r.standardised[column*rows+first:][:n])
			k.MulAdd(plain, wave, wave, plain)
			k.Sub(difference, padded, padded[2:])
			k.MulAdd(tapered, difference, difference, tapered)
		}
		k.Scale(energy, energy, 1/float32(r.views()*segments), 0)
		for taper := range tapers {
			k.Mix(r.binned[(spectrum*tapers+taper)*bins:][:bins], k.ByRows(b.binning, n), nil, energy[taper*n:][:n])
		}
	}
	return r.binned
}
