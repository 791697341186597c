package lfire

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// An atlas made ahead of time can afford a reference sample this many times a node's.
	widestReference = 32
	// With its many nodes blended, it serves down to this overlap.
	leastOverlap = 2
	// Larger grids are prepared without replicates, to keep them small enough to ship.
	mostReplicatedNodes = 1000
)

// atlas returns the plan whose nodes and reference sample are spread over the
// whole prior that the network was trained on. Its fits serve any series of the
// same length and gaps, under any narrower prior.
func (e *Estimator) atlas(source simulate.Source, times int) plan {
	trained := *e.model
	trained.Parameters = slices.Clone(trained.Parameters)
	for i, prior := range e.summary.Network.Priors {
		trained.Parameters[i].Prior = prior
	}
	source.Model = job.Model{Model: &trained}
	p := fromPrior(source, fmt.Sprint("atlas ", times), times*e.options.Simulations, e.options.Seed)
	p.nodes = func() [][]float64 { return lattice.Prior(&trained, 8*e.nodeCount()) }
	return p
}

// onPrior takes from an atlas the nodes nearest to a region. It returns no set
// if the posterior is too narrow for one.
func (e *Estimator) onPrior(source simulate.Source, current, region estimate) (placement, error) {
	at := placement{region: func(thetas [][]float64) []float64 {
		ratios := make([]float64, len(thetas))
		for j, theta := range thetas {
			for i, p := range e.model.Parameters {
				ratios[j] += e.summary.Network.Priors[i].LogDensity(theta[i]) - p.Prior.LogDensity(theta[i])
			}
		}
		return ratios
	}}
	needed := excess(current, at.region)
	prepared, err := e.open(e.atlas(source, widestReference))
	if err != nil {
		return at, err
	}
	switch {
	case len(prepared.fits) == len(prepared.nodes) && needed <= widestReference*DefaultSimulations/leastOverlap:
		at.set = prepared
	case needed <= widerReference*DefaultSimulations/enoughOverlap:
		if at.set, err = e.open(e.atlas(source, widerReference)); err != nil {
			return at, err
		}
	default:
		return at, nil
	}
	// The fits may find the posterior somewhat sharper than the head did, but not far.
	at.mostExcess = max(4*needed, DefaultSimulations/enoughOverlap)

	axes := e.summary.Network.Axes
	for _, theta := range region.posterior.Sample(e.nodeCount(), 0) {
		nearest, least := 0, math.Inf(1)
		for node, candidate := range at.set.nodes {
			distance := 0.0
			for i, axis := range axes {
				away := axis.Standard(theta[i]) - axis.Standard(candidate[i])
				distance += away * away
			}
			if distance < least && !slices.Contains(at.nodes, node) {
				nearest, least = node, distance
			}
		}
		at.nodes = append(at.nodes, nearest)
	}
	return at, nil
}

// Prepare makes, ahead of any series, the fits for all series of one length
// and pattern of gaps: the grid's, or else an atlas of the whole prior. gaps,
// unless nil, marks the missing cells row after row. It returns the fits as a
// Store would hold them.
func (e *Estimator) Prepare(ctx context.Context, rows int, gaps []bool) (key string, data []byte, err error) {
	design := e.model.SampleDesign(rows)
	design.Gaps = gaps
	return e.PrepareFor(ctx, design)
}

// PrepareFor is Prepare for a design that may have times and inputs.
func (e *Estimator) PrepareFor(ctx context.Context, design series.Design) (key string, data []byte, err error) {
	if !slices.Contains(design.Gaps, true) {
		design.Gaps = nil
	} else if cells := design.Rows * len(e.model.Columns); len(design.Gaps) != cells {
		return "", nil, fmt.Errorf("the gaps cover %d cells and the series has %d", len(design.Gaps), cells)
	}
	source := simulate.Source{Model: job.Model{Model: e.model}, Summary: e.summary, Design: design}
	if _, err := source.NewFunc(); err != nil {
		return "", nil, err
	}
	e.spent = 0
	var p plan
	if e.options.Grid == 0 {
		p = e.atlas(source, widestReference)
	} else if p, err = e.gridPlan(source); err != nil {
		return "", nil, err
	}
	s, err := e.open(p)
	if err != nil {
		return "", nil, err
	}
	if _, err := e.ensure(ctx, s, s.allNodes(), nil); err != nil {
		return "", nil, err
	}
	if len(s.nodes) > mostReplicatedNodes && s.reference != nil && s.frame == nil {
		width := 1 + s.reference.Size*(s.reference.Size+3)/2
		for node, f := range s.fits {
			s.fits[node] = fit{f.Coefficients[:width], f.Failed, f.Unconverged}
		}
	}
	data, err = e.encode(s)
	return s.key, data, err
}
