// Package rounds finds a posterior that one network for the whole prior could
// not resolve. Each round simulates from a region around the last posterior and
// trains a small network there. When a round gains nothing, the fits are made
// on its network, and the result is tested on fresh simulations.
package rounds

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// A Problem is what a result depends on.
type Problem struct {
	Model    *model.Model
	Observed []series.Series
	Seed     uint64
	// Simulations is their number for each fit, and Budget, if not 0, the most in all.
	Simulations, Budget int
	// Steps, if not 0, is the length of a full round's training.
	Steps int
	// First, if set, holds draws from the posterior of a round that was made elsewhere.
	First [][]float64
	// Earlier, if set, is the result for the same series under other priors or constants, from which the rounds start warm.
	Earlier *Result
}

// An Environment is where the rounds run. Only Enough changes their result.
type Environment struct {
	Executor job.Executor
	// Checkpoints, if set, keeps the state after each round under Key.
	Checkpoints lfire.Store
	Key         string
	// Progress is told of the work. If preview is not nil, it gives the posterior so far.
	Progress func(progress analysis.Progress, preview func() *posterior.Posterior)
	// Enough, once closed, makes the round in hand the last.
	Enough <-chan struct{}
}

// A Result is a posterior with how it came about.
type Result struct {
	// Posterior is nil if the rounds found nothing to add to the problem's first one.
	Posterior   *posterior.Posterior `json:"posterior,omitempty"`
	Rounds      int                  `json:"rounds"`
	Simulations int                  `json:"simulations"`
	// Fits counts them, and Unconverged those whose solver ran out of iterations.
	Fits        int `json:"fits"`
	Unconverged int `json:"unconverged,omitempty"`
	// Stopped tells that Enough ended the rounds.
	Stopped  bool               `json:"stopped,omitempty"`
	Findings []diagnose.Finding `json:"findings"`
	// Warm tells that the rounds started from the problem's earlier result, and Borrowed that they learned no windows of their own.
	Warm     bool `json:"warm,omitempty"`
	Borrowed bool `json:"borrowed,omitempty"`
	windows  []float32
}

// A run is the rounds of one problem.
type run struct {
	Problem
	Environment
	state
	plan    plan
	designs []series.Design
	// random is the round's stream.
	random *rand.Rand
	// resumed is the number of steps that an earlier run took.
	resumed int
}

// Run returns a problem's posterior. It depends on neither the executor nor on interruptions.
func Run(ctx context.Context, p Problem, env Environment) (*Result, error) {
	r := &run{Problem: p, Environment: env}
	for _, s := range p.Observed {
		r.designs = append(r.designs, p.Model.DesignOf(s))
	}
	var err error
	if r.plan, err = newPlan(p, r.layout(r.designs).Cells()); err != nil {
		return nil, err
	}
	if !r.resume() {
		r.begin()
	}
	for {
		r.random = k.Rand(k.Key(p.Seed, "round", uint64(r.Round)))
		result, err := r.next(ctx)
		if errors.Is(err, simulate.ErrMostlyFailed) && p.Budget != 0 {
			return nil, fmt.Errorf("%w; a larger budget may also find enough that succeed", err)
		}
		if result != nil || err != nil {
			return result, err
		}
		r.Round++
		r.checkpoint()
	}
}

func (r *run) begin() {
	r.state = state{Round: 1, Region: priorRegion(len(r.Model.Parameters))}
	if r.First == nil {
		r.warmStart()
		return
	}
	points := make([][]float64, len(r.First))
	for j, theta := range r.First {
		points[j] = temper.Point(r.Model, theta)
	}
	r.Round, r.Region, r.Outline = 2, surround(points, nil, k.Rand(k.Key(r.Seed, "first region", 0))), outlineOf(points)
}

// next makes a round, and returns the result if it is the last.
func (r *run) next(ctx context.Context) (*Result, error) {
	size := r.plan.size(r.state)
	source, other, err := r.probe(ctx, size)
	if other == nil {
		return nil, err
	}
	h, t, err := r.train(ctx, source, size, other)
	if err != nil {
		return nil, err
	}
	e, err := newEstimate(r.Model, h, source.Cells(r.Observed), r.random)
	if err != nil {
		return nil, err
	}
	region, outline := surround(e.cloud.Points, e.tempered, r.random), outlineOf(e.cloud.Points)
	g := gain{parameters: len(r.Model.Parameters), afterFull: r.LastFull}
	g.nats, g.shrinking = region.since(r.Region, r.random)
	g.parameter, g.narrowing, g.move = outline.since(r.Outline)
	whole := r.layout(source.Designs).Cells() == r.plan.cells
	preview := func() *posterior.Posterior {
		p, _ := posteriorAt(r.Model, e.cloud.Points, make([]float64, len(e.cloud.Points)))
		return p
	}
	r.Progress(r.progress(analysis.Training, size.steps, size.steps), preview)

	if r.First != nil && r.Round == 2 && whole && g.confirms() {
		return &Result{Rounds: r.Round, Simulations: r.Spent}, nil
	}
	r.inherited = h.Network.Heritable()
	doubted := size.full && r.Borrowed != nil && (!g.settled() || !resembles(preview(), r.Borrowed))
	if doubted {
		r.Borrowed = nil
	} else if r.Borrowed != nil {
		r.inherited = h.Network.Windows()
	}
	if size.full && !doubted {
		if r.Full++; g.near() {
			r.Refined++
		}
	}
	if whole && !r.Revisited {
		r.leave(t, source.Cells(r.Observed), region)
	}
	if stopped := r.hadEnough(); whole && (stopped || size.full && !doubted && (g.settled() || !r.plan.allowsAnother(r.state))) {
		wider, err := r.revisit(ctx, source, e)
		if err != nil {
			return nil, err
		} else if wider == nil || stopped {
			return r.finish(ctx, source, e, g, stopped)
		}
		r.Region, r.Outline, r.LastFull, r.Settled = *wider, outline, false, false
		return nil, nil
	}
	r.Region, r.Outline, r.LastFull = region, outline, size.full && !doubted
	r.Settled, r.Whole = whole && (g.stalled() || size.full && g.near()), r.Whole || !whole && g.small()
	return nil, nil
}

func (r *run) hadEnough() bool {
	select {
	case <-r.Enough:
		return true
	default:
		return false
	}
}

func (r *run) progress(stage string, done, total int) analysis.Progress {
	p := analysis.Progress{Stage: stage, Done: done, Total: total, Resumed: r.resumed}
	if r.Round > 1 {
		p.Round = r.Round
	}
	return p
}
