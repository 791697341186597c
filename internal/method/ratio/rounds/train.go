package rounds

import (
	"context"
	"math"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/local"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// A round makes up for failures with at most this many times the simulations.
	mostOversampling = 4
	// With more passes than this through a table, the weights that do best on other series are kept.
	safeEpochs, validations = 4, 10
	// Enough is heard after this many steps.
	leastSteps = 60
	rivals     = 8 * k.Lanes
)

func (r *run) layout(designs []series.Design) local.Layout {
	return local.Layout{Columns: len(r.Model.Columns), Designs: designs}
}

// train returns the head of a network that is trained on the region, and the last table that it learned from.
func (r *run) train(ctx context.Context, source source, size size, other *table) (*head, *table, error) {
	wanted := int(float64(size.simulations) / max(other.successShare(), 1./mostOversampling))
	if r.Budget != 0 {
		wanted = min(size.simulations, wholeBatches(r.plan.budget-r.Spent))
	}
	helpings := int(math.Ceil(float64(wanted) * max(other.successShare(), 1./mostOversampling) / float64(r.plan.tableSize())))
	each := wholeBatches(wanted / helpings)
	t, err := r.simulate(ctx, source, each, func(done int) { r.Progress(r.progress(analysis.Simulating, done, each), nil) })
	if err != nil {
		return nil, nil, err
	}
	if len(t.Batches) < local.BatchesInStep {
		return nil, nil, simulate.ErrMostlyFailed
	}
	r.Progress(r.progress(analysis.Training, 0, size.steps), nil)
	total := helpings * len(t.points)
	n := local.New(r.layout(source.Designs), len(r.Model.Parameters), r.Region.places(), t.Batches, total, r.inherited, r.random)
	n.Still = r.Borrowed != nil
	// Sending the weights to other processes at every step would take longer than the step.
	workers, _ := r.Executor.(job.Local)
	trainer := local.NewTrainer(n, size.steps, workers, r.random)
	report := func(int) {
		p := r.progress(analysis.Training, trainer.Done, size.steps)
		p.Loss = trainer.Loss
		r.Progress(p, nil)
	}
	validating := size.steps*local.BatchesInStep*k.Lanes > safeEpochs*total
	for helping := 1; trainer.Done < size.steps && (trainer.Done < leastSteps || !r.hadEnough()); {
		if trainer.Done*helpings >= helping*size.steps {
			fresh, err := r.simulate(ctx, source, each, report)
			if err != nil {
				return nil, nil, err
			}
			if helping++; len(fresh.Batches) >= local.BatchesInStep {
				t = fresh
			}
		}
		if err := trainer.Step(ctx, &t.Table); err != nil {
			return nil, nil, err
		}
		if validating && (size.steps-trainer.Done)%(size.steps/validations+1) == 0 {
			if err := trainer.Validate(ctx, &other.Table); err != nil {
				return nil, nil, err
			}
		}
		if trainer.Done < size.steps && (trainer.Done%10 == 0 || r.plan.cells > 10*usualCells) {
			report(0)
		}
	}
	trainer.Finish()
	r.StepsTaken += trainer.Done
	h := &head{Network: n, Region: r.Region}
	points := temper.Draws(r.Model, r.Region.Mixture, rivals, r.random)
	if points == nil {
		return nil, nil, errNoRoom
	}
	h.calibrate(other, points)
	return h, t, nil
}
