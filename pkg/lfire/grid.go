package lfire

import (
	"context"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/summary"
)

// A pooled network's posteriors are sharp, so few of the prior's series look
// like a node's. Its reference sample from the prior is this many times larger.
const widerReference = 4

// fromPrior returns a plan, without nodes, whose reference sample is the marginal.
func fromPrior(source simulate.Source, name string, size int, seed uint64) plan {
	m := source.Model.Model
	return plan{
		source: source, name: name,
		reference: func() [][]float64 { return lattice.Draws(m, k.Rand(k.Key(seed, "marginal", 0)), size) },
		anchors:   func() [][]float64 { return lattice.Prior(m, k.Lanes*k.Blocks(min(max(size/4, 1024), 16384))) },
	}
}

func (e *Estimator) gridPlan(source simulate.Source) (plan, error) {
	size := e.options.Simulations
	if e.pooled() {
		size *= widerReference
	}
	p := fromPrior(source, fmt.Sprint("grid ", e.options.Grid), size, e.options.Seed)
	nodes := lattice.Grid(e.model, e.options.Grid)
	if len(nodes) < 2 {
		return p, fmt.Errorf("a grid of %d points a side has %d nodes inside the prior: ask for more points", e.options.Grid, len(nodes))
	}
	p.nodes = fixed(nodes)
	return p, nil
}

// onGrid is the paper's method: one fit at each node of a plain grid.
func (e *Estimator) onGrid(ctx context.Context, source simulate.Source, observed []k.Row) (*Result, error) {
	p, err := e.gridPlan(source)
	if err != nil {
		return nil, err
	}
	s, err := e.open(p)
	if err != nil {
		return nil, err
	}
	computed, err := e.ensure(ctx, s, s.allNodes(), func() *posterior.Posterior {
		partial, _ := e.gridPosterior(s, observed)
		return partial
	})
	if err != nil {
		return nil, err
	}
	estimate, err := e.gridPosterior(s, observed)
	if err != nil {
		return nil, err
	}
	result := newResult(estimate, s, s.allNodes(), computed)
	result.Resolved = estimate.EffectiveSize() >= 2
	return result, nil
}

// gridPosterior weighs the nodes that have fits.
func (e *Estimator) gridPosterior(s *set, observed []k.Row) (*posterior.Posterior, error) {
	var nodes [][]float64
	var fits []fit
	for i, node := range s.nodes {
		if f, ok := s.fits[i]; ok {
			nodes, fits = append(nodes, node), append(fits, f)
		}
	}
	var features, places, extended []k.Row
	var relative *relativeFeatures
	if s.frame == nil {
		features = summary.Expand(nil, observed)
	} else {
		relative = e.relative(s)
		places, extended = relative.place(relative.axes.Rows(nodes)), relative.extendBatch(observed)
	}

	var scores [][]float64
	for j, f := range fits {
		lane, base := j%k.Lanes, 0.0
		if relative != nil {
			if lane == 0 {
				features = relative.expand(features[:0], places[j/k.Lanes*relative.placeSize():], extended)
			}
			base = float64(relative.tail[0][lane])
		}
		for i, p := range e.model.Parameters {
			base += p.Prior.LogDensity(nodes[j][i])
		}
		versions := slices.Collect(slices.Chunk(f.Coefficients, 1+len(features)))
		if j == 0 {
			scores = make([][]float64, len(versions))
		}
		scores = scores[:min(len(scores), len(versions))]
		for v := range scores {
			score := float64(versions[v][0])
			for i, c := range versions[v][1:] {
				score += float64(c) * float64(features[i][lane])
			}
			if e.summary.Network == nil {
				// Hand-picked summaries have heavy tails, where a fit is all extrapolation.
				score = min(max(score, -ratioLimit), ratioLimit)
			}
			scores[v] = append(scores[v], base+score)
		}
	}
	estimate, err := posterior.New(e.model.ParameterNames(), nodes, slices.Clone(scores[0]))
	if err == nil {
		estimate.Jackknife(scores)
	}
	return estimate, err
}
