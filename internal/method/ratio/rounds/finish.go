package rounds

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

// spreadPoints is the number of θ whose mean stands for the region.
const spreadPoints = 16 * k.Lanes

// finish makes the fits on the last round's network, integrates them and tests the result.
func (r *run) finish(ctx context.Context, source source, e *estimate, g gain, stopped bool) (*Result, error) {
	reference, err := r.simulate(ctx, source, r.plan.reference, func(done int) { r.Progress(r.progress(analysis.Simulating, done, r.plan.reference), nil) })
	if err != nil {
		return nil, err
	}
	spread := temper.Draws(r.Model, r.Region.Mixture, spreadPoints, r.random)
	if len(reference.points) < fewest || spread == nil {
		return nil, simulate.ErrMostlyFailed
	}
	result := &Result{Rounds: r.Round, Stopped: stopped, Warm: r.Warm, Borrowed: e.Network.Still, windows: e.Network.Windows()}
	c, err := r.fit(ctx, source, e, reference, spread, result)
	if err != nil {
		return nil, err
	}
	d := len(r.Model.Parameters)
	points, logWeights := e.cloud.Nodes(e.path, r.Region.Mixture, min(2048*(d+1), 10240), r.random)
	versions := c.at(points)
	if len(versions) > 0 {
		floats.Add(logWeights, versions[0])
	}
	if result.Posterior, err = posteriorAt(r.Model, points, logWeights); err != nil {
		return nil, err
	}
	if len(versions) > 0 {
		result.Posterior.Jackknife(versions)
	}
	faint, err := r.faintMass(ctx, source, result.Posterior)
	if err != nil {
		return nil, err
	}
	result.Simulations = r.Spent
	near := e.nearest(reference, spread[:rivals])
	result.Findings = slices.Concat([]diagnose.Finding{SelfTest(r.Model, e.ranks(near, spread[:rivals], r.random), r.advice()), r.narrowing(g, stopped)}, familiarity(e.seen, near), faint)
	return result, nil
}

// fit makes the fits at nodes in and around the posterior, and counts them in the result.
func (r *run) fit(ctx context.Context, source source, e *estimate, reference *table, spread [][]float64, result *Result) (*correction, error) {
	places, _ := r.Region.place(spread)
	f := newFeatures(e.head, places)
	var extended []k.Row
	for _, batch := range reference.Batches {
		extended = f.extend(extended, batch.Values)
	}
	nodes := slices.Concat(e.cloud.Points[:r.plan.nodes-r.plan.nodes/3], e.tempered[:r.plan.nodes/3])
	simulations := r.plan.simulations
	if e.Network.Still && r.Simulations == 0 {
		simulations = wholeBatches(simulations / 2)
	}
	jobs, workspaces := make([]job.Job, len(nodes)), new(sync.Pool)
	for i, node := range nodes {
		theta, _ := temper.Theta(r.Model, node)
		jobs[i] = &fitJob{
			Source: source, Head: e.head, Spread: k.Flat(places), Reference: k.Flat(extended), Successes: len(reference.points), Attempts: reference.tried,
			Point: node, Theta: theta, Key: r.random.Uint64(), Simulations: simulations, workspaces: workspaces,
		}
	}
	fits := make([]*fit, len(jobs))
	r.Progress(r.progress(analysis.Fitting, 0, len(jobs)), nil)
	if err := job.Each(ctx, r.Executor, jobs, func(i int, out *fit) error {
		fits[i] = out
		result.Fits++
		r.Progress(r.progress(analysis.Fitting, result.Fits, len(jobs)), nil)
		return nil
	}); err != nil {
		return nil, err
	}
	r.Spent += len(jobs) * k.Blocks(simulations) * k.Lanes

	observed := f.extend(nil, source.Cells(r.Observed))
	var fitted, differences [][]float64
	for i, fit := range fits {
		if fit.Unconverged {
			result.Unconverged++
		}
		values := []float64{1}
		for _, row := range f.at(f.candidates(nodes[i:i+1]), observed) {
			values = append(values, float64(row[0]))
		}
		if len(fit.Coefficients) == 0 || !(values[1] > -ratioLimit && values[1] < ratioLimit) {
			continue
		}
		var list []float64
		for _, coefficients := range fit.Coefficients {
			list = append(list, floats.Dot(coefficients, values)-values[1])
		}
		fitted, differences = append(fitted, nodes[i]), append(differences, list)
	}
	return newCorrection(fitted, differences, normal.Fit(e.cloud.Points, nil, nil)), nil
}
