package pipeline

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/pkg/lfire"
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
		n, notes, err := s.network(ctx, observed)
		if err != nil {
			return e, err
		}
		e.summary, e.notes = summary.Learned(n), notes
	}
	if grid := s.grid(); grid != s.settings.Grid {
		e.notes = append(e.notes, analysis.Warning{Code: "coarse-grid", Message: fmt.Sprintf(
			"These summaries are slow to fit, so the grid has only %d points a side. Ask for a grid of %d to get the paper's, which takes far longer.", grid, lfire.DefaultGrid)})
	}
	if s.settings.Method == analysis.LFIRE {
		if e.Estimator, err = s.newEstimator(e.summary); err != nil {
			return e, err
		}
	}
	s.estimators[key] = e
	return e, nil
}

// coarseGrids are the default grids of the manual summaries whose fits take too long on the paper's.
var coarseGrids = map[string]int{"lotka-volterra": 5, "ricker": 10}

func (s *Session) grid() int {
	if s.settings.Grid == 0 && s.settings.Summary == summary.Manual && s.settings.Method == analysis.LFIRE {
		return coarseGrids[s.Model.Name]
	}
	return s.settings.Grid
}

func (s *Session) newEstimator(chosen summary.Summary) (*lfire.Estimator, error) {
	return lfire.New(s.Model, chosen, lfire.Options{
		Grid: s.grid(), Simulations: s.settings.Simulations, Seed: s.settings.Seed, Fresh: s.settings.Fresh,
		Store: shelves(s.env), Executor: s.env.Executor, Progress: s.report,
	})
}

// shelves is the store that looks among the pretrained fits first.
type shelves Environment

func (s shelves) Load(key string) ([]byte, bool) {
	if s.Pretrained != nil {
		if data, err := s.Pretrained(key); err == nil {
			return data, true
		}
	}
	if s.Store == nil {
		return nil, false
	}
	return s.Store.Load(key)
}

func (s shelves) Save(key string, data []byte) error {
	if s.Store == nil {
		return nil
	}
	return s.Store.Save(key, data)
}
