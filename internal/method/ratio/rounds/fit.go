package rounds

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/local"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/lasso"
)

func init() { job.Register(new(fitJob), new(fit)) }

const (
	// A log ratio is clipped at ratioLimit and a deviation at deviationLimit:
	// farther out no simulation can say what the coefficients should be.
	ratioLimit, deviationLimit = 14, 5
	// Only this many of the normal head's deviations are features of their own.
	mostDeviations = 6
	// With fewer successful simulations than this there is nothing to fit.
	fewest = 20
)

// A fitJob tells the series simulated at one node from the reference sample, by an L1 logistic regression.
type fitJob struct {
	Source source
	Head   *head
	// Spread has batches of the places of θ from the region.
	Spread envelope.Floats
	// Reference has batches of the extended summaries of Successes series, of Attempts that were tried.
	Reference           envelope.Floats
	Successes, Attempts int

	// The node is Point in normal scores.
	Point, Theta []float64
	Key          uint64
	Simulations  int
	// workspaces, which stays in its process, serves the jobs that differ only in their nodes.
	workspaces *sync.Pool
}

// A fit estimates the log ratio at a node.
type fit struct {
	// Coefficients has the intercept and one for each feature: of the whole fit,
	// and then of those that each leave out a fold. It is empty if the classes do not overlap.
	Coefficients [][]float64
	Unconverged  bool
}

// JobOutput implements job.Output.
func (*fit) JobOutput() {}

// features measure series against a node, for one goroutine.
type features struct {
	scorer
	runner *local.Runner
}

func newFeatures(h *head, spread []k.Row) features {
	f := features{h.newScorer(), h.Network.NewRunner()}
	f.heads.SetRegion(spread)
	return f
}

// extend appends to dst a batch's summaries, and then the term that turns the flexible score into a log ratio.
func (f features) extend(dst, values []k.Row) []k.Row {
	summary := f.runner.Summarise(values)
	dst = append(append(dst, summary...), k.Row{})
	f.heads.LogMean(&dst[len(dst)-1], summary)
	return dst
}

// at returns the features of a batch of extended summaries at a node: the head's
// log ratio, the difference of its two scores, and the normal one's deviations with their squares' sum.
func (f features) at(node candidates, extended []k.Row) []k.Row {
	out := make([]k.Row, 3, 3+mostDeviations)
	ratio, normal, flexible := out[:1], out[1:2], out[2:3]
	deviations := f.both(&normal[0], &flexible[0], extended, node, 0)
	k.Sub(flexible, flexible, extended[f.Network.Size():])
	f.weigh(ratio, normal, flexible)
	clip(out, ratioLimit)
	k.Sub(normal, normal, flexible)
	clip(deviations, deviationLimit)
	k.Dot(&out[2], deviations, deviations)
	return append(out, deviations[:min(len(deviations), mostDeviations)]...)
}

func clip(rows []k.Row, limit float32) {
	values := k.Flat(rows)
	for i, x := range values {
		if !(x > -limit) {
			values[i] = -limit
		} else if x > limit {
			values[i] = limit
		}
	}
}

type workspace struct {
	features
	simulator *simulate.Simulator
	cells     []k.Row
}

func (j *fitJob) Run(ctx context.Context) (job.Output, error) {
	pool := j.workspaces
	if pool == nil {
		pool = new(sync.Pool)
	}
	w, ok := pool.Get().(*workspace)
	if !ok {
		w = &workspace{newFeatures(j.Head, k.Rows(j.Spread)), j.Source.NewSimulator(), make([]k.Row, j.Head.Network.Layout.Cells())}
	}
	defer pool.Put(w)

	node, size := w.candidates([][]float64{j.Point}), j.Head.Network.Size()+1
	var problem lasso.Problem
	var extended []k.Row
	for first := 0; first < j.Simulations; first += k.Lanes {
		failed, err := w.simulator.Run(ctx, w.cells, j.Key, first, j.Theta)
		if err != nil {
			return nil, err
		}
		j.Source.markWild(failed[:], w.cells)
		extended = w.extend(extended[:0], w.cells)
		addRows(&problem, w.at(node, extended), failed[:min(k.Lanes, j.Simulations-first)], true)
	}
	successes := len(problem.Positive)
	if successes < fewest {
		return new(fit), nil
	}
	var none [k.Lanes]bool
	for b := range k.Blocks(j.Successes) {
		addRows(&problem, w.at(node, k.Rows(j.Reference)[b*size:][:size]), none[:min(k.Lanes, j.Successes-b*k.Lanes)], false)
	}
	if !overlap(problem.Features[0][:successes], problem.Features[0][successes:]) {
		return new(fit), nil
	}
	path, err := lasso.CrossValidate(ctx, problem)
	if err != nil {
		return nil, err
	}
	out := &fit{append([][]float64{path.Chosen()}, path.Replicates[:]...), path.Unconverged > 0}
	for _, coefficients := range out.Coefficients {
		// The classes' sizes are counted in attempts, not successes. That keeps the chance of success at θ, a factor of the likelihood.
		coefficients[0] -= math.Log(float64(j.Simulations) / float64(j.Attempts))
	}
	return out, nil
}

// addRows adds the lanes that did not fail. A reference series is in the same fold at every node.
func addRows(p *lasso.Problem, features []k.Row, failed []bool, positive bool) {
	if p.Features == nil {
		p.Features = make([][]float32, len(features))
	}
	for lane, skip := range failed {
		if skip {
			continue
		}
		for i := range features {
			p.Features[i] = append(p.Features[i], features[i][lane])
		}
		p.Positive = append(p.Positive, positive)
	}
}

// overlap tells whether enough reference series have a log ratio like that of the node's own for a fit to mean something.
func overlap(own, reference []float32) bool {
	const least = 8
	low, count := slices.Sorted(slices.Values(own))[len(own)/20], 0
	for _, ratio := range reference {
		if ratio >= low {
			count++
		}
	}
	return count >= least
}
