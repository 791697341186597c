package posterior

import (
	"math"
	"slices"

	"github.com/dire-go/dire/internal/numeric/matrix"
)

// A Track is the posterior of one quantity at each of a run of rows.
// Lower and Upper bound the central 95%.
type Track struct {
	// Name is a state variable's or a column's.
	Name string `json:"name"`
	// Series is the index of its series in the problem.
	Series int `json:"series,omitempty"`
	// First is the row of the first entry, from 0. A forecast's lies after the last observed row.
	First int `json:"first,omitempty"`
	// Times holds each entry's time as the user would write it.
	Times         []string  `json:"times"`
	Mean          []float64 `json:"mean"`
	SD            []float64 `json:"sd"`
	Lower         []float64 `json:"lower"`
	LowerQuartile []float64 `json:"lower_quartile"`
	Median        []float64 `json:"median"`
	UpperQuartile []float64 `json:"upper_quartile"`
	Upper         []float64 `json:"upper"`
}

// NewTrack returns the track of weighted paths, each with a value for every time. Nil weights are equal.
func NewTrack(name string, times []string, paths [][]float64, weights []float64) Track {
	t := Track{Name: name}
	for row, time := range times {
		t.Add(time, matrix.Column(paths, row), weights)
	}
	return t
}

// Add appends an entry from weighted draws; nil weights are equal. Draws that
// are not finite are left out. If none remains, it adds nothing and reports false.
func (t *Track) Add(time string, values, weights []float64) bool {
	values, weights = usableDraws(values, weights)
	if len(values) == 0 {
		return false
	}
	mean, sd := moments(values, weights)
	// Seven digits, or as many as the SD calls for.
	shortened := func(x float64) float64 { return roundTo(x, min(1e-6*math.Abs(x), 1e-3*sd, 1)) }
	t.Times, t.Mean, t.SD = append(t.Times, time), append(t.Mean, shortened(mean)), append(t.SD, shortened(sd))
	q := stepQuantiles(values, weights, 0.025, 0.25, 0.5, 0.75, 0.975)
	for i, list := range []*[]float64{&t.Lower, &t.LowerQuartile, &t.Median, &t.UpperQuartile, &t.Upper} {
		*list = append(*list, shortened(q[i]))
	}
	return true
}

func usableDraws(values, weights []float64) (kept, keptWeights []float64) {
	infinite := func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }
	if !slices.ContainsFunc(values, infinite) && !slices.ContainsFunc(weights, func(w float64) bool { return !(w > 0) }) {
		return values, weights
	}
	for j, v := range values {
		switch {
		case infinite(v):
		case weights == nil:
			kept = append(kept, v)
		case weights[j] > 0:
			kept, keptWeights = append(kept, v), append(keptWeights, weights[j])
		}
	}
	return kept, keptWeights
}
