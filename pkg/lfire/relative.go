package lfire

import (
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/pkg/network"
)

const (
	// A log ratio is clipped at ±ratioLimit and a deviation at deviationLimit SDs:
	// farther out no simulation can say what the coefficients should be.
	ratioLimit     = 14
	deviationLimit = 5
	// Beyond this many parameters the deviations' pair products are left out.
	mostPaired = 3
)

// relativeFeatures are a pooled network's features. Each measures a series
// against θ, so their coefficients change slowly with θ and neighbouring fits
// can be blended. They are two candidates for the log ratio, the head's and the
// frame's, then the frame's deviations z, and their products.
//
// Both candidates have the form b(θ) − ½ Σ (a(x)·(g(θ) − m(x)))², less the
// logarithm of the mean of its exponential over the anchors.
type relativeFeatures struct {
	*frame
	axes     network.Axes
	runner   *pooled.Runner
	d, terms int
	// head and local hold the anchors of the two candidates.
	head, local *anchors
	ones        []k.Row
	deviations  []k.Row
	scratch     [2][1]k.Row
	// tail is what the last call's clipping took from the larger candidate, if negative.
	tail [1]k.Row
}

func newRelativeFeatures(n *network.Network, f *frame) *relativeFeatures {
	r := &relativeFeatures{frame: f, axes: n.Axes, runner: n.Pooled.NewRunner(layer.Builtin), d: len(n.Axes), terms: n.Pooled.Terms()}
	r.runner.SetWeights(n.Weights)
	r.ones, r.deviations = make([]k.Row, r.d), make([]k.Row, max(r.d, r.terms))
	k.Fill(r.ones, 1)
	places := r.place(k.Rows(f.Anchors))
	r.head, r.local = newAnchors(places, r.placeSize(), 0, r.terms, true), newAnchors(places, r.placeSize(), r.terms+1, r.d, false)
	return r
}

func (r *relativeFeatures) placeSize() int { return r.terms + 1 + r.d }

// place returns the θ side of the features for batches of θ on the network's
// axes: the head's g and b, then the frame's Slope·(θ − Origin).
func (r *relativeFeatures) place(thetas []k.Row) []k.Row {
	embedded, places := r.runner.Embed(thetas), make([]k.Row, len(thetas)/r.d*r.placeSize())
	for b := range len(thetas) / r.d {
		into := places[b*r.placeSize():][:r.placeSize()]
		copy(into, embedded[b*(r.terms+1):][:r.terms+1])
		project(into[r.terms+1:], r.Slope, r.Origin, thetas[b*r.d:], r.deviations)
	}
	return places
}

// project sets dst = matrix·(rows − centre).
func project(dst []k.Row, matrix, centre []float32, rows, scratch []k.Row) {
	scratch = k.Resize(scratch, len(centre))
	for i, c := range centre {
		k.Scale(scratch[i:i+1], rows[i:], 1, -c)
	}
	k.Mix(dst, k.ByRows(matrix, len(centre)), nil, scratch)
}

// extendBatch returns the series' side of the features: the head's m and a, the
// frame's projection, and the two candidates' means over the anchors.
func (r *relativeFeatures) extendBatch(summary []k.Row) []k.Row {
	n := r.terms
	extended := make([]k.Row, 2*n+r.d+2)
	copy(extended, summary[r.d:])
	projected, means := extended[2*n:][:r.d], extended[2*n+r.d:]
	project(projected, r.Projection, r.Centre, summary, nil)
	r.head.logMean(&means[0], extended[:n], extended[n:2*n])
	r.local.logMean(&means[1], projected, r.ones)
	return extended
}

func (r *relativeFeatures) extend(table *simulate.Table) *simulate.Table {
	extended := &simulate.Table{Size: 2*r.terms + r.d + 2, Streams: table.Streams}
	for b := range k.Blocks(table.Len()) {
		extended.Values = append(extended.Values, k.Flat(r.extendBatch(table.Batch(b)))...)
	}
	return extended
}

// at returns the expansion of extended summaries at one θ.
func (r *relativeFeatures) at(theta []float64) expansion {
	place := r.place(r.axes.Rows([][]float64{theta}))
	for i := range place {
		k.Fill(place[i:i+1], place[i][0])
	}
	return func(dst, extended []k.Row) []k.Row { return r.expand(dst, place, extended) }
}

// expand appends the features of each lane's series against that lane's θ.
func (r *relativeFeatures) expand(dst, place, extended []k.Row) []k.Row {
	n, start := r.terms, len(dst)
	dst = append(dst, make([]k.Row, 2+r.d)...)
	ratios, z := dst[start:start+2], dst[start+2:]
	squares, limit, half := r.scratch[0][:], r.scratch[1][:], k.Matrix{Values: []float32{-0.5}}

	away := r.deviations[:n]
	k.Sub(away, place, extended)
	k.Mul(away, away, extended[n:])
	k.Mul(away, away, away)
	k.Mix(ratios[:1], half, nil, away)
	k.Add(ratios[:1], ratios, place[n:])

	away = r.deviations[:r.d]
	k.Sub(z, extended[2*n:], place[n+1:])
	k.Mul(away, z, z)
	k.Mix(ratios[1:], half, nil, away)
	k.Scale(squares, ratios[1:], -2./(deviationLimit*deviationLimit), 0)
	k.Sub(ratios, ratios, extended[2*n+r.d:])

	k.Max(r.tail[:], ratios, ratios[1:])
	k.Scale(r.tail[:], r.tail[:], 1, ratioLimit)
	clear(limit)
	k.Min(r.tail[:], r.tail[:], limit)
	for i, ratio := range k.Flat(ratios) {
		if !(ratio > -ratioLimit) {
			k.Flat(ratios)[i] = -ratioLimit
		} else if ratio > ratioLimit {
			k.Flat(ratios)[i] = ratioLimit
		}
	}
	k.Max(squares, squares, r.ones)
	k.Sqrt(squares, squares)
	for i := range z {
		k.Div(z[i:i+1], z[i:], squares)
	}
	for i := range r.d {
		for j := i; j < r.d && (j == i || r.d <= mostPaired); j++ {
			dst = append(dst, k.Row{})
			k.Mul(dst[len(dst)-1:], z[i:], z[j:])
		}
	}
	return dst
}
