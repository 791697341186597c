package posterior

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/model"
)

const (
	mostModes = 12
	// modeDraws bounds the nodes that the search for a valley looks at.
	modeDraws = 2000
	// lightestMode is the least share of the posterior that is listed as a mode.
	lightestMode = 0.007
)

// A part is some of the nodes.
type part struct {
	nodes []int
	mass  float64
}

// findModes cuts the posterior along valleys, for as long as it finds one.
// A valley is a flat slab that is nearly empty, so a ridge, however bent, stays whole.
func (p *Posterior) findModes(m *model.Model, weights []float64) {
	p.Modes = nil
	points := p.evenScales(m)
	all := part{nodes: make([]int, len(points)), mass: 1}
	for j := range all.nodes {
		all.nodes[j] = j
	}
	var done []part
	for open := []part{all}; len(open) > 0; open = open[1:] {
		if len(done)+len(open) < mostModes {
			if halves, ok := open[0].split(points, weights); ok {
				open = append(open, halves[:]...)
				continue
			}
		}
		done = append(done, open[0])
	}
	if len(done) < 2 {
		return
	}
	slices.SortStableFunc(done, func(a, b part) int { return cmp.Compare(b.mass, a.mass) })
	for _, d := range done {
		mode, nodes, own := Mode{Mass: d.mass}, pick(p.Nodes, d.nodes), pick(weights, d.nodes)
		for i, e := range p.Parameters {
			mode.Parameters = append(mode.Parameters, estimate(e.Name, matrix.Column(nodes, i), own, m.Parameters[i].Prior.Whole()))
		}
		p.Modes = append(p.Modes, mode)
	}
}

// evenScales returns the nodes with logarithms for the parameters whose priors span
// orders of magnitude. On its own scale, such a prior alone looks like a peak near zero.
func (p *Posterior) evenScales(m *model.Model) [][]float64 {
	d := len(p.Parameters)
	points := slices.Collect(slices.Chunk(slices.Concat(p.Nodes...), d))
	for i, parameter := range m.Parameters {
		prior := parameter.Prior
		low, _ := prior.Support()
		if low < 0 || prior.Whole() || prior.Quantile(0.5)-low > 0.15*(prior.Quantile(0.95)-low) {
			continue
		}
		for _, point := range points {
			point[i] = math.Log(max(point[i], math.SmallestNonzeroFloat64))
		}
	}
	return points
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, j := range indices {
		picked[i] = all[j]
	}
	return picked
}

// split cuts a part along its deepest valley, if it has one.
func (p part) split(points [][]float64, weights []float64) (halves [2]part, ok bool) {
	thinned, own := thin(pick(points, p.nodes), pick(weights, p.nodes))
	deepest, along := valley{depth: valleyDepth}, direction(nil)
	for _, d := range directions(thinned, own) {
		values := make([]float64, len(thinned))
		for j, point := range thinned {
			values[j] = d(point)
		}
		if v := deepestValley(values, own, lightestMode/p.mass); v.depth < deepest.depth {
			deepest, along = v, d
		}
	}
	if along == nil {
		return halves, false
	}
	for _, j := range p.nodes {
		half := &halves[0]
		if along(points[j]) > deepest.at {
			half = &halves[1]
		}
		half.nodes, half.mass = append(half.nodes, j), half.mass+weights[j]
	}
	return halves, min(halves[0].mass, halves[1].mass) > 0
}

// thin returns at most modeDraws distinct points with weights that sum to 1.
// Copies of a point, as a chain or a resampling leaves them, count as one.
func thin(points [][]float64, weights []float64) (kept [][]float64, own []float64) {

	order := make([]int, len(points))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int { return slices.Compare(points[a], points[b]) })
	points, weights = pick(points, order), pick(weights, order)
	for _, j := range temper.Stratify(weights, modeDraws, 0.5) {
		if last := len(kept) - 1; last >= 0 && !allWhole(points[j]) && floats.Equal(kept[last], points[j]) {
			own[last] += 1.0 / modeDraws
		} else {
			kept, own = append(kept, points[j]), append(own, 1.0/modeDraws)
		}
	}
	return kept, own
}
