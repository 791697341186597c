package pipeline

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// estimator returns the summary that serves a series, with its estimator if the method is LFIRE.
func (s *Session) estimator(ctx context.Context, observed series.Series) (e estimator, err error) {
	manual := s.settings.Summary == summary.Manual
	if manual {
		if e.summary, err = summary.HandPicked(s.Model, observed); err != nil {
			return e, err
		}
	}
	key := fmt.Sprint(observed.Rows(), e.summary.Differences)
	if known, ok := s.estimators[key]; ok {
		return known, nil
	}
	if e.summary.Differences != nil {
		clear(s.estimators) // each serves one series only
	}
	if !manual {
		n, warnings, err := s.network(ctx, observed)
		if err != nil {
			return e, err
		}
		e.summary, e.warnings = summary.Learned(n), warnings
	}
	if s.settings.Method == analysis.LFIRE {
		if err := s.addFitting(&e, observed.Rows()); err != nil {
			return e, err
		}
	}
	s.estimators[key] = e
	return e, nil
}

// addFitting gives an estimator what makes its fits.
func (s *Session) addFitting(e *estimator, rows int) (err error) {
	grid := s.settings.Grid
	if grid == 0 && e.summary.Name == summary.Manual {
		summarise, err := e.summary.NewFunc(s.Model, rows, nil)
		if err != nil {
			return err
		}
		features := summary.Expand(nil, summarise(make([]model.Row, rows*len(s.Model.Columns))))
		if grid = affordableGrid(len(features)); grid < lfire.DefaultGrid {
			e.warnings = append(e.warnings, analysis.Warning{Code: "coarse-grid", Message: fmt.Sprintf(
				"These summaries are slow to fit, so the grid has only %d points a side. Ask for a grid of %d to get the paper's, which takes far longer.", grid, lfire.DefaultGrid)})
		}
	}
	e.Estimator, err = lfire.New(s.Model, e.summary, lfire.Options{
		Grid: grid, Simulations: s.settings.Simulations, Seed: s.settings.Seed, Fresh: s.settings.Fresh,
		Store: pretrainedFirst(s.env), Executor: s.env.Executor, Progress: s.report,
	})
	return err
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

// SharesFits tells whether the work for one series serves others of its length
// and gaps. A sampler's does not, nor do fits on a summary that depends on the series.
func (s *Session) SharesFits() bool {
	if s.settings.Method != analysis.LFIRE || s.settings.Summary != summary.Manual {
		return s.settings.Method == analysis.LFIRE
	}
	varied := make([]float64, s.Model.Rows)
	for row := range varied {
		varied[row] = float64(row * row)
	}
	manual, err := summary.HandPicked(s.Model, series.Series{Values: [][]float64{varied}})
	return err == nil && manual.Differences == nil
}
