package pooled

import (
	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

// A Sample is a batch of series with their θ, to set the scales or to train on.
type Sample struct {
	Series
	Failed [k.Lanes]bool
	// Thetas holds standardised θ in blocks, one row for each parameter. The first
	// block made the series; the others come from the same distribution.
	Thetas []k.Row
}

// SetScales sets the scales of the inputs, and of the trunk's input under the
// given weights, from series of the prior without gaps. Some must not have failed.
func (a *Architecture) SetScales(weights []float32, samples []Sample) {
	a.Scales = make([]Scale, a.spectra())
	for c := range a.Scales {
		var values, changes []float64
		for _, s := range samples {
			// An odd stride thins long series without favouring a lane or a column.
			thinning := len(s.Values)/len(a.Scales)/64 | 1
			for i := a.Columns / len(a.Scales) * k.Lanes; i < len(s.Values)/len(a.Scales)*k.Lanes; i += thinning {
				if cell, lane := i/k.Lanes*len(a.Scales)+c, i%k.Lanes; !s.Failed[lane] {
					x := float64(s.Values[cell][lane])
					values, changes = append(values, x), append(changes, x-float64(s.Values[cell-a.Columns][lane]))
				}
			}
		}
		a.Scales[c] = measure(values, changes)
	}

	r := a.NewRunner(layer.Builtin)
	r.SetWeights(weights)
	features := make([][]float64, a.features())
	for _, s := range samples {
		r.branches(s.Series, layer.Predict)
		for i := range features {
			for lane, value := range r.means[i] {
				if !s.Failed[lane] {
					features[i] = append(features[i], float64(value))
				}
			}
		}
	}
	a.Centres, a.Factors = make([]float32, len(features)), make([]float32, len(features))
	for i, values := range features {
		a.Factors[i] = 1
		if i < len(features)-contextSize {
			mean, sd := stat.PopMeanStdDev(values, nil)
			a.Centres[i], a.Factors[i] = float32(mean), float32(1/max(sd, 0.01))
		}
	}
}
