package lfire

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/numeric/normal"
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
// observed series with the coefficients' linear trend there, plus the mean of
// what the nearby fits have beyond the trend.
type blend struct {
	features *relativeFeatures
	observed []k.Row
	// Distances are measured after whitening by the nodes' own spread. A node's
	// weight is exp(pull·(position, 1)), up to a factor that all share.
	centre, whitener, pull []float32
	// coefficients has one row of width values for each node, and then the trend along each axis.
	coefficients []float32
	// The trend is followed no farther than reach.
	reach        [2]k.Row
	nodes, width int
}

// newBlend blends those of the nodes that have fits, or returns nil if they are too few.
func (e *Estimator) newBlend(s *set, nodes []int, observed []k.Row) *blend {
	axes := e.summary.Network.Axes
	b := new(blend)
	var points [][]float64
	mostFailed := 0
	for _, node := range nodes {
		if f, ok := s.fits[node]; ok {
			mostFailed = max(mostFailed, f.Failed)
			point := make([]float64, len(axes))
			for i, axis := range axes {
				point[i] = axis.Standard(s.nodes[node][i])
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
	if mostFailed > e.options.Simulations/10 {
		bandwidth /= 2 // the chance of failing is in the intercept, and can change fast
	}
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
	b.detrend(len(axes), float32(bandwidth))
	return b
}

// detrend takes the least-squares trend out of the nodes' coefficients. A plain
// mean of neighbours would flatten it. The whitened axes are uncorrelated, so each is its own regression.
func (b *blend) detrend(d int, bandwidth float32) {
	const reachInSDs = 2.5
	k.Fill(b.reach[:1], -reachInSDs/bandwidth)
	k.Fill(b.reach[1:], reachInSDs/bandwidth)
	for a := range d {
		trend := make([]float32, b.width)
		for node := range b.nodes {
			k.Accumulate(trend, b.coefficients[node*b.width:], b.pull[node*(d+1)+a]*bandwidth*bandwidth/float32(b.nodes))
		}
		for node := range b.nodes {
			k.Accumulate(b.coefficients[node*b.width:][:b.width], trend, -b.pull[node*(d+1)+a])
		}
		b.coefficients = append(b.coefficients, trend...)
	}
}

func (b *blend) surface(thetas [][]float64) []float64 { return b.scores(thetas, false)[0] }

// scores returns the surface at each θ, and then, if asked, each replicate's.
func (b *blend) scores(thetas [][]float64, replicates bool) [][]float64 {
	r := b.features
	standard := r.axes.Rows(thetas)
	places := r.place(standard)
	rows, sums := make([]k.Row, b.nodes+r.d+1), make([]k.Row, 3)
	weights, position := rows[:b.nodes], rows[b.nodes:]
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
		for a := range r.d {
			k.Max(position[a:a+1], position[a:], b.reach[:])
			k.Min(position[a:a+1], position[a:], b.reach[1:])
		}
		k.MulRow(position[:r.d], position, &sums[1])
		k.Mix(mixed, k.ByRows(b.coefficients, b.width).Transposed(), nil, rows[:b.nodes+r.d])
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
