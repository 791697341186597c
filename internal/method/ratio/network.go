package ratio

import (
	"context"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/internal/method/ratio/rounds"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// tests is the number of fresh series on which a first round tests itself.
const tests = 128

type estimator struct {
	*lfire.Estimator
	summary networks.Summary
}

// onNetwork answers with one summary for the whole prior.
func (r *ratio) onNetwork(ctx context.Context, observed series.Series) (*method.Answer, error) {
	before := r.Spent
	chosen, err := r.For(ctx, observed)
	if err != nil {
		return nil, err
	}
	trained := r.Spent - before
	e, err := r.estimator(chosen, observed.Rows(), min(trained, r.Settings.Budget))
	if err != nil {
		return nil, err
	}
	answer := r.NewAnswer(analysis.LFIRE)
	if answer.Source, err = simulate.Like(r.Model, e.summary.Summary, observed); err != nil {
		return nil, err
	}
	fits, err := e.Infer(ctx, observed)
	if err != nil {
		return nil, err
	}
	result := answer.Result
	result.Summary, result.Warnings = e.summary.Name, append(result.Warnings, e.summary.Warnings...)
	result.Posterior, result.EffectiveSize = *fits.Posterior, fits.EffectiveSize()
	result.Rounds, result.Simulations = 1, trained+fits.Spent
	result.Fits, result.StoredFits, answer.Unresolved = len(fits.Fitted), fits.Stored, !fits.Resolved
	if r.mayTakeRounds() && !r.Bare {
		answer.Findings = append(answer.Findings, rounds.SelfTest(r.Model, fits.Ranks, "Narrow the priors to plausible values, or train for more steps."))
	}
	result.Warnings = append(result.Warnings, unconverged(fits.Unconverged, result.Fits)...)
	if fits.StoreError != nil {
		result.Warnings = append(result.Warnings, method.NotStored("fits", fits.StoreError))
	}
	return answer, nil
}

func unconverged(count, of int) []analysis.Warning {
	if count == 0 {
		return nil
	}
	return []analysis.Warning{{Code: "unconverged", Message: fmt.Sprintf(
		"In %d of the %d fits the solver ran out of iterations, so the posterior may be off near them. Run it again with another seed or more simulations, and compare.", count, of)}}
}

// estimator returns what makes the fits on a summary, when some simulations have been spent.
func (r *ratio) estimator(chosen networks.Summary, rows, spent int) (e estimator, err error) {
	e.summary = chosen
	key := fmt.Sprintf("%p %d %d %v", e.summary.Network, rows, spent, e.summary.Differences)
	if known, ok := r.estimators[key]; ok {
		return known, nil
	}
	if e.summary.Differences != nil {
		clear(r.estimators) // each serves one series only
	}
	grid := r.Settings.Grid
	if grid == 0 && e.summary.Name == summary.Manual {
		summarise, err := e.summary.NewFunc(r.Model, rows, nil)
		if err != nil {
			return e, err
		}
		features := summary.Expand(nil, summarise(make([]model.Row, rows*len(r.Model.Columns))))
		if grid = affordableGrid(len(features)); grid < lfire.DefaultGrid {
			e.summary.Warnings = append(slices.Clip(e.summary.Warnings), analysis.Warning{Code: "coarse-grid", Message: fmt.Sprintf(
				"These summaries are slow to fit, so the grid has only %d points a side. Ask for a grid of %d to get the paper's, which takes far longer.", grid, lfire.DefaultGrid)})
		}
	}
	options := lfire.Options{
		Grid: grid, Simulations: r.Settings.Simulations, Seed: r.Settings.Seed, Fresh: r.Settings.Fresh,
		Store: r.Env.PretrainedFirst(), Executor: r.Env.Executor, Progress: r.report,
	}
	if !r.Bare {
		options.Tests = tests
	}
	if r.Settings.Budget != 0 {
		options.Budget = max(r.budget()-spent, 1)
	}
	if e.Estimator, err = lfire.New(r.Model, e.summary.Summary, options); err == nil {
		r.estimators[key] = e
	}
	return e, err
}

// affordableGrid keeps a run on manual summaries to minutes: a fit's cost grows steeply with its features.
func affordableGrid(features int) int {
	switch {
	case features > 200:
		return 5
	case features > 100:
		return 10
	}
	return lfire.DefaultGrid
}
