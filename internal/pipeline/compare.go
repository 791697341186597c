package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/exact"
	"github.com/dire-go/dire/internal/pipeline/compare"
	"github.com/dire-go/dire/pkg/analysis"
)

// Compare says which of several models the same data support. It gives each
// candidate that has no result the exact method's, where its model allows that.
// Of the settings it takes the seed, the budget and the horizon.
func Compare(ctx context.Context, env Environment, settings analysis.Settings, candidates []compare.Candidate) (*analysis.Comparison, error) {
	if err := errors.Join(settings.Check(), compare.SameData(candidates)); err != nil {
		return nil, err
	}
	near := env.Complete()
	near.Executor = near.Near
	for i, c := range candidates {
		name := cmp.Or(c.Name, c.Model.Name)
		if err := checkProblem(c.Model, c.Series); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if c.Result != nil {
			continue
		}
		s, err := NewSessionOf(method.Setup{Model: c.Model, Env: near, Settings: analysis.Settings{Method: analysis.Exact, Seed: settings.Seed, Horizon: settings.Horizon}})
		if err != nil {
			return nil, err
		}
		if s.Serves(c.Series...) != nil {
			continue // it has no density, so a classifier decides
		}
		if candidates[i].Result, err = s.Infer(ctx, c.Series...); errors.As(err, new(*exact.Unresolved)) {
			candidates[i].Unresolved = err
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return compare.Compare(ctx, env, settings, candidates)
}
