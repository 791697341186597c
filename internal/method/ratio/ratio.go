// Package ratio is DIRE itself: a learned summary, and a fit for each θ. It
// uses simulations alone, never a likelihood.
package ratio

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// Kind declares the method.
var Kind = method.Kind{
	MethodInfo: analysis.MethodInfo{Name: analysis.LFIRE, Title: "DIRE alone",
		About: "A network learns a summary of the series, and an L1 logistic regression for each θ turns it into a posterior, from simulations alone."},
	New: newRatio,
}

type ratio struct {
	*networks.Supply
	// estimators are keyed by what, besides the settings, their summary depends on.
	estimators map[string]estimator
	previews   throttle
}

type estimator struct {
	*lfire.Estimator
	summary networks.Summary
}

func newRatio(setup method.Setup) (method.Method, error) {
	supply, err := networks.NewSupply(setup)
	if err != nil {
		return nil, err
	}
	settings := setup.Settings
	options := lfire.Options{Grid: settings.Grid, Simulations: settings.Simulations}
	if options.Grid == 0 && settings.Summary != "" && settings.Summary != network.Pooled {
		options.Grid = lfire.DefaultGrid
	}
	return &ratio{Supply: supply, estimators: map[string]estimator{}}, options.Check(setup.Model)
}

// Serves implements method.Method.
func (r *ratio) Serves(observed []series.Series) error {
	if len(observed) > 1 {
		return errors.New("this summary takes one series at a time: infer them one by one")
	}
	return simulate.Check(r.Model, observed[0])
}

// Infer implements method.Method.
func (r *ratio) Infer(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	e, err := r.estimator(ctx, observed[0])
	if err != nil {
		return nil, err
	}
	answer := r.NewAnswer(analysis.LFIRE)
	if answer.Source, err = simulate.Like(r.Model, e.summary.Summary, observed[0]); err != nil {
		return nil, err
	}
	fits, err := e.Infer(ctx, observed[0])
	if err != nil {
		return nil, err
	}
	result := answer.Result
	result.Summary, result.Warnings = e.summary.Name, append(result.Warnings, e.summary.Warnings...)
	result.Posterior, result.EffectiveSize = *fits.Posterior, fits.EffectiveSize()
	result.Fits, result.StoredFits, answer.Unresolved = len(fits.Fitted), fits.Stored, !fits.Resolved
	for i, node := range fits.Fitted {
		answer.Tallies = append(answer.Tallies, diagnose.Tally{Theta: node, Failed: fits.Failed[i], Total: fits.Simulations})
	}
	if fits.StoreError != nil {
		result.Warnings = append(result.Warnings, method.NotStored("fits", fits.StoreError))
	}
	return answer, nil
}

// estimator returns what makes the fits for a series.
func (r *ratio) estimator(ctx context.Context, observed series.Series) (e estimator, err error) {
	if e.summary, err = r.For(ctx, observed); err != nil {
		return e, err
	}
	key := fmt.Sprint(observed.Rows(), e.summary.Differences)
	if known, ok := r.estimators[key]; ok {
		return known, nil
	}
	if e.summary.Differences != nil {
		clear(r.estimators) // each serves one series only
	}
	grid := r.Settings.Grid
	if grid == 0 && e.summary.Name == summary.Manual {
		summarise, err := e.summary.NewFunc(r.Model, observed.Rows(), nil)
		if err != nil {
			return e, err
		}
		features := summary.Expand(nil, summarise(make([]model.Row, observed.Rows()*len(r.Model.Columns))))
		if grid = affordableGrid(len(features)); grid < lfire.DefaultGrid {
			e.summary.Warnings = append(slices.Clip(e.summary.Warnings), analysis.Warning{Code: "coarse-grid", Message: fmt.Sprintf(
				"These summaries are slow to fit, so the grid has only %d points a side. Ask for a grid of %d to get the paper's, which takes far longer.", grid, lfire.DefaultGrid)})
		}
	}
	e.Estimator, err = lfire.New(r.Model, e.summary.Summary, lfire.Options{
		Grid: grid, Simulations: r.Settings.Simulations, Seed: r.Settings.Seed, Fresh: r.Settings.Fresh,
		Store: r.Env.PretrainedFirst(), Executor: r.Env.Executor, Progress: r.report,
	})
	if err == nil {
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

// Shares implements method.Sharer. Fits on a summary that depends on the series serve no other.
func (r *ratio) Shares() bool {
	if r.Settings.Summary != summary.Manual {
		return true
	}
	varied := make([]float64, r.Model.Rows)
	for row := range varied {
		varied[row] = float64(row * row)
	}
	manual, err := summary.HandPicked(r.Model, series.Series{Values: [][]float64{varied}})
	return err == nil && manual.Differences == nil
}

// Prepare implements method.Sharer.
func (r *ratio) Prepare(ctx context.Context, design series.Design) (key string, data []byte, err error) {
	e, err := r.estimator(ctx, series.Series{Values: [][]float64{make([]float64, design.Rows)}})
	if err != nil {
		return "", nil, err
	}
	return e.Prepare(ctx, design.Rows, design.Gaps)
}
