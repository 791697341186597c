package pipeline

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// estimator returns the summary that serves a series, with its estimator.
func (s *Session) estimator(ctx context.Context, observed series.Series) (estimator, error) {
	key := fmt.Sprint(observed.Rows())
	if e, ok := s.estimators[key]; ok {
		return e, nil
	}
	n, notes, err := s.network(ctx, observed)
	if err != nil {
		return estimator{}, err
	}
	e := estimator{summary: summary.Learned(n), notes: notes}
	if e.Estimator, err = s.newEstimator(e.summary); err != nil {
		return estimator{}, err
	}
	s.estimators[key] = e
	return e, nil
}

func (s *Session) newEstimator(chosen summary.Summary) (*lfire.Estimator, error) {
	return lfire.New(s.Model, chosen, lfire.Options{
		Grid: s.settings.Grid, Simulations: s.settings.Simulations, Seed: s.settings.Seed, Fresh: s.settings.Fresh,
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
