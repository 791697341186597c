package lfire

import (
	"context"
	"math"
	"sync"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/lasso"
	"github.com/dire-go/dire/pkg/summary"
)

func init() { job.Register(new(fitJob), new(fitOutput)) }

const (
	// With fewer successful simulations than this there is nothing to fit.
	fewest = 20
	// Fits with more features than this keep no replicates, which would be most of their size.
	widestReplicated = 128
)

// A fit is one node's estimate of the log ratio.
type fit struct {
	// Coefficients are the intercept and one for each feature. Those of the
	// replicates, which each leave out a fold, may follow.
	Coefficients envelope.Floats
	Failed       int
	// Unconverged tells that the solver ran out of iterations.
	Unconverged bool
}

// A fitJob fits some nodes against one reference sample.
type fitJob struct {
	Source simulate.Source
	// Reference holds the successes among Attempts series, extended by Frame if there is one.
	Reference *simulate.Table
	Attempts  int
	Frame     *frame
	// Each node has its θ and the key of its streams.
	Thetas      [][]float64
	Keys        []uint64
	Simulations int
	// workspaces, which stays in its process, serves the jobs that differ only in their nodes.
	workspaces *sync.Pool
}

type fitOutput struct{ Fits []fit }

func (*fitOutput) JobOutput() {}

// A workspace has the buffers of one worker.
type workspace struct {
	runner *simulate.Runner
	// relative is nil without a frame.
	relative *relativeFeatures
	problem  lasso.Problem
}

func (j *fitJob) workspace() (*workspace, error) {
	if j.workspaces != nil {
		if w, ok := j.workspaces.Get().(*workspace); ok {
			return w, nil
		}
	}
	runner, err := j.Source.NewRunner()
	w := &workspace{runner: runner}
	if j.Frame != nil {
		w.relative = newRelativeFeatures(j.Source.Summary.Network, j.Frame)
	}
	return w, err
}

func (j *fitJob) Run(ctx context.Context) (job.Output, error) {
	w, err := j.workspace()
	if err != nil {
		return nil, err
	}
	out := new(fitOutput)
	for node, theta := range j.Thetas {
		table, err := w.runner.Run(ctx, j.Keys[node], 0, j.Simulations, theta)
		if err != nil {
			return nil, err
		}
		attempts := float64(j.Attempts)
		if w.relative == nil {
			fill(&w.problem, summary.Expand, table, j.Reference)
		} else {
			fill(&w.problem, w.relative.at(theta), w.relative.extend(table), j.Reference)
			attempts *= thin(&w.problem, j.Simulations)
		}
		next, err := j.solve(ctx, w.problem, table.Len(), attempts)
		if err != nil {
			return nil, err
		}
		out.Fits = append(out.Fits, next)
	}
	if j.workspaces != nil {
		j.workspaces.Put(w)
	}
	return out, nil
}

func (j *fitJob) solve(ctx context.Context, problem lasso.Problem, successes int, attempts float64) (fit, error) {
	width, out := 1+len(problem.Features), fit{Failed: j.Simulations - successes}
	versions := make([][]float64, 1+lasso.Folds)
	if successes < fewest {
		// The head's own score, or a flat one, is marked down by the rarity of success.
		fallback := make([]float64, width)
		if fallback[0] = math.Log((float64(successes) + 0.01) / float64(j.Simulations)); j.Frame != nil {
			fallback[1] = 1
		}
		for i := range versions {
			versions[i] = fallback
		}
	} else {
		path, err := lasso.CrossValidate(ctx, problem)
		if err != nil {
			return fit{}, err
		}
		versions, out.Unconverged = append([][]float64{path.Chosen()}, path.Replicates[:]...), path.Unconverged > 0
		for _, coefficients := range versions {
			// The classes' sizes are counted in attempts, not successes. That
			// keeps the chance of success at θ, a factor of the likelihood.
			coefficients[0] -= math.Log(float64(j.Simulations) / attempts)
		}
	}
	if width > widestReplicated {
		versions = versions[:1]
	}
	for _, coefficients := range versions {
		for _, c := range coefficients {
			out.Coefficients = append(out.Coefficients, float32(c))
		}
	}
	return out, nil
}
