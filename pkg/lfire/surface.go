package lfire

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/layer"
	"github.com/dire-go/dire/internal/normal"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/posterior"
)

// headSurface is the head's own score for an observed summary.
func headSurface(n *network.Network, observed []k.Row) posterior.Surface {
	runner, terms := n.Pooled.NewRunner(layer.Builtin), n.Pooled.Terms()
	runner.SetWeights(n.Weights)
	m, a := observed[len(n.Axes):], observed[len(n.Axes)+terms:]
	return func(thetas [][]float64) []float64 {
		embedded, scores := runner.Embed(n.Axes.Rows(thetas)), make([]float64, len(thetas))
		for j := range scores {
			g, lane := embedded[j/k.Lanes*(terms+1):], j%k.Lanes
			scores[j] = float64(g[terms][lane])
			for i := range terms {
				z := float64(a[i][0] * (g[i][lane] - m[i][0]))
				scores[j] -= z * z / 2
			}
		}
		return scores
	}
}

// A blend is the smooth surface through a set's fits. At any θ it scores the
// observed series with the mean of the nearby fits' coefficients.
type blend struct {
	features *relativeFeatures
	observed []k.Row
	// Distances are measured after whitening by the nodes' own spread. A node's
	// weight is exp(pull·(position, 1)), up to a factor that all share.
	centre, whitener, pull []float32
	// coefficients has one row of width values for each node.
	coefficients []float32
	nodes, width int
}

// newBlend blends those of the nodes that have fits, or returns nil if they are too few.
func (e *Estimator) newBlend(s *set, nodes []int, observed []k.Row) *blend {
	axes := e.summary.Network.Axes
	b := new(blend)
	var points [][]float64
	for _, node := range nodes {
		if f, ok := s.fits[node]; ok {
			point := make([]float64, len(axes))
			for i, axis := range axes {
				point[i] = axis.Standard(s.plan.nodes[node][i])
			}
			points, b.coefficients, b.width = append(points, point), append(b.coefficients, f.Coefficients...), len(f.Coefficients)
		}
	}
	if b.nodes = len(points); b.nodes < 2*len(axes)+2 {
		return nil
	}
	b.features = e.relative(s)
	b.observed = b.features.extendBatch(observed)
	spread := normal.Fit(points, nil, nil)
	bandwidth := math.Pow(float64(b.nodes), -1/float64(len(axes)+4))
	b.centre, b.whitener = narrow(spread.Mean), narrow(spread.Whitener())
	for i := range b.whitener {
		b.whitener[i] /= float32(bandwidth)
	}
	for _, point := range points {
		for a := range axes {
			z := float32(0)
			for i, x := range point {
				z += b.whitener[a*len(axes)+i] * float32(x-spread.Mean[i])
			}
			b.pull = append(b.pull, z)
		}
		b.pull = append(b.pull, float32(-spread.Distance(point)/(2*bandwidth*bandwidth)))
	}
	return b
}

func (b *blend) surface(thetas [][]float64) []float64 { return b.scores(thetas, false)[0] }

// scores returns the surface at each θ, and then, if asked, each replicate's.
func (b *blend) scores(thetas [][]float64, replicates bool) [][]float64 {
	r := b.features
	standard := r.axes.Rows(thetas)
	places := r.place(standard)
	position, weights, sums := make([]k.Row, r.d+1), make([]k.Row, b.nodes), make([]k.Row, 3)
	k.Fill(position[r.d:], 1)
	var features, mixed []k.Row
	var scores [][]float64
	for block := range k.Blocks(len(thetas)) {
		features = r.expand(append(features[:0], r.ones[0]), places[block*r.placeSize():], b.observed)
		if scores == nil {
			if scores = make([][]float64, 1); replicates {
				scores = make([][]float64, b.width/len(features))
			}
			mixed = make([]k.Row, len(scores)*len(features))
		}
		project(position[:r.d], b.whitener, b.centre, standard[block*r.d:], r.deviations)
		k.Mix(weights, k.ByRows(b.pull, r.d+1), nil, position)
		sums[0], sums[1] = weights[0], k.Row{}
		k.AddExponentials(&sums[0], &sums[1], weights)
		k.Scale(weights, weights, 1, 1e-12) // keeps the products below from being denormal
		k.Mix(mixed, k.ByRows(b.coefficients, b.width).Transposed(), nil, weights)
		for v := range scores {
			terms, score := mixed[v*len(features):][:len(features)], sums[2:]
			k.Mul(terms, terms, features)
			k.Mix(score, k.Matrix{Values: []float32{1}}, nil, terms)
			for lane := range min(k.Lanes, len(thetas)-block*k.Lanes) {
				scores[v] = append(scores[v], float64(score[0][lane]/sums[1][lane]+r.tail[0][lane]))
			}
		}
	}
	return scores
}
