package lfire

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/posterior"
)

const (
	maxRounds = 5
	// A reference sample serves if it is worth this many series at the
	// posterior's peak: fewer, and the classes all but separate.
	enoughOverlap = 25
	previewNodes  = 1024
)

// An estimate is a surface with its posterior.
type estimate struct {
	surface   posterior.Surface
	posterior *posterior.Posterior
	logMean   float64
}

func (e *Estimator) integrate(surface posterior.Surface, nodes int) (estimate, error) {
	p, logMean, err := posterior.Integrate(e.model, surface, nodes)
	return estimate{surface, p, logMean}, err
}

func (e *Estimator) integrationNodes() int { return 2048 * max(len(e.model.Parameters), 2) }

// logDensity is that of the posterior over the prior.
func (s estimate) logDensity(thetas [][]float64) []float64 {
	scores := s.surface(thetas)
	floats.AddConst(-s.logMean, scores)
	return scores
}

// widen returns the region to fit in: the posterior with its log-likelihood
// scaled down, which keeps every mode and reaches well into the tails.
func (e *Estimator) widen(s estimate) (estimate, error) {
	power := 1 / (1 + 6/float64(max(len(e.model.Parameters), 2)))
	return e.integrate(func(thetas [][]float64) []float64 {
		scores := s.surface(thetas)
		floats.Scale(power, scores)
		return scores
	}, e.integrationNodes())
}

// excess returns how many times denser than a region the posterior is, but for its last few percent.
func excess(s estimate, region func([][]float64) []float64) float64 {
	draws := s.posterior.Sample(256, 0)
	ratios := s.logDensity(draws)
	floats.Sub(ratios, region(draws))
	slices.Sort(ratios)
	return math.Exp(stat.Quantile(0.97, stat.Empirical, ratios, nil))
}

// zoom fits where the mass is. The head's score says where to look first. Each
// round fits around the last posterior, until the reference sample covers the
// new one densely enough.
func (e *Estimator) zoom(ctx context.Context, source simulate.Source, observed []k.Row) (*Result, error) {
	start := headSurface(e.summary.Network, observed)
	trained := len(e.summary.Network.Untrained(e.model)) == 0
	if !trained { // the head may point to the wrong place
		start = func(thetas [][]float64) []float64 { return make([]float64, len(thetas)) }
	}
	current, err := e.integrate(start, e.integrationNodes()/2)
	if err != nil {
		return nil, err
	}
	if trained {
		e.options.Progress(Progress{Reference: true, Total: 1, Preview: func() *posterior.Posterior { return current.posterior }})
	}

	var last *Result
	for round := 1; ; round++ {
		region, err := e.widen(current)
		if err != nil {
			return nil, err
		}
		var at placement
		if round == 1 && trained {
			if at, err = e.onPrior(source, current, region); err != nil {
				return nil, err
			}
		}
		if at.set == nil {
			if at, err = e.inRegion(source, region, round); err != nil {
				return nil, err
			}
		}
		computed, err := e.ensure(ctx, at.set, at.nodes, func() *posterior.Posterior { return e.preview(at, observed) })
		if errors.Is(err, ErrBudget) && last != nil {
			return last, nil
		} else if err != nil {
			return nil, err
		}
		blend := e.newBlend(at.set, at.nodes, observed)
		if current, err = e.integrate(blend.surface, e.integrationNodes()); err != nil {
			return nil, err
		}
		last = newResult(current.posterior, at.set, at.nodes, computed)
		if last.Resolved = excess(current, at.region) <= at.mostExcess; last.Resolved || round == maxRounds {
			current.posterior.Jackknife(blend.scores(current.posterior.Nodes, true))
			last.Ranks, err = e.ranks(ctx, source, blend, region)
			return last, err
		}
	}
}

func (e *Estimator) preview(at placement, observed []k.Row) *posterior.Posterior {
	blend := e.newBlend(at.set, at.nodes, observed)
	if blend == nil {
		return nil
	}
	partial, _ := e.integrate(blend.surface, previewNodes*len(e.model.Parameters))
	return partial.posterior
}

// A placement is a choice of fits for one round.
type placement struct {
	set   *set
	nodes []int
	// region is the log density of the reference's θ over the prior's, and
	// mostExcess how much denser a posterior these fits can resolve.
	region     func([][]float64) []float64
	mostExcess float64
}

func (e *Estimator) nodeCount() int { return 16 + 8*len(e.model.Parameters) }

// inRegion draws the nodes and the reference sample from a region.
func (e *Estimator) inRegion(source simulate.Source, region estimate, round int) (placement, error) {
	seed := func(purpose string) uint64 { return k.Key(e.options.Seed, purpose, uint64(round)) }
	nodes := region.posterior.Sample(e.nodeCount(), seed("nodes"))
	reference := region.posterior.Sample(e.options.Simulations, seed("reference θ"))
	anchors := region.posterior.Sample(k.Lanes*4*max(len(e.model.Parameters), 2), seed("anchors"))
	name, err := hash([][][]float64{nodes, reference, anchors})
	if err != nil {
		return placement{}, err
	}
	s, err := e.open(plan{source: source, name: fmt.Sprint("region ", name), round: round, nodes: fixed(nodes), reference: fixed(reference), anchors: fixed(anchors)})
	if err != nil {
		return placement{}, err
	}
	return placement{s, s.allNodes(), region.logDensity, DefaultSimulations / enoughOverlap}, nil
}
