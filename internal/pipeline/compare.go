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
	var warnings []analysis.Warning
	for i, c := range candidates {
		if err := checkProblem(c.Model, c.Series); err != nil {
			return nil, fmt.Errorf("%s: %w", c.Model.Name, err)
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
			warnings = append(warnings, analysis.Warning{Code: "no-evidence", Message: fmt.Sprintf(
				"The exact method found no evidence for %s, so a classifier decided (%v).", cmp.Or(c.Name, c.Model.Name), err)})
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Model.Name, err)
		}
	}
	comparison, err := compare.Compare(ctx, env, settings, candidates)
	if err == nil {
		comparison.Warnings = append(comparison.Warnings, warnings...)
	}
	return comparison, err
}
