// Package dire is the front door: it gives the posterior of a simulator's
// parameters from observed series, with the checks that tell whether to trust it.
//
//	m, _ := dire.OpenModel("flu.yaml")
//	s, _ := dire.ReadSeries("cases.csv", m)
//	r, _ := dire.Infer(ctx, dire.Problem{Model: m, Series: []series.Series{s}}, dire.Options{})
//	fmt.Println(r.Parameters[0].Mean, r.Checks.Trust)
//
// The results are those of the command line, for any number of workers.
package dire

import (
	"context"
	"errors"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/pipeline/compare"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A Problem is a model, and one or more series that share its parameters.
type Problem struct {
	Model  *model.Model
	Series []series.Series
}

var errNoModel = errors.New("the problem has no model: give it one, as from OpenModel")

// Infer returns the posterior of a problem, with its checks.
func Infer(ctx context.Context, p Problem, o Options) (*Result, error) {
	setup, err := o.setup(p.Model)
	if err != nil {
		return nil, err
	}
	session, err := pipeline.NewSessionOf(setup)
	if err != nil {
		return nil, err
	}
	result, err := session.Infer(ctx, p.Series...)
	if err != nil {
		return nil, err
	}
	result.Transforms = p.Series[0].Transforms
	return &Result{Result: *result, problem: Problem{setup.Model, p.Series}, settings: setup.Settings}, nil
}

// Compare says which of several problems' models the data support. All must
// have the same series. Of the options' settings it takes the seed and the budget.
func Compare(ctx context.Context, problems []Problem, o Options) (*analysis.Comparison, error) {
	var setup method.Setup
	candidates := make([]compare.Candidate, len(problems))
	for i, p := range problems {
		var err error
		if setup, err = o.setup(p.Model); err != nil {
			return nil, err
		}
		candidates[i] = compare.Candidate{Model: setup.Model, Series: p.Series}
	}
	return pipeline.Compare(ctx, setup.Env, setup.Settings, candidates)
}

// Calibrate tests whether intervals hold the truth as often as they claim, on a
// number of simulated tasks; 0 means the usual number. The tasks have the designs of the
// problem's series, or the model's usual one if it has none. DIRE is tested
// alone, unless the options name another method.
func Calibrate(ctx context.Context, p Problem, tasks int, o Options) (*diagnose.Calibration, error) {
	setup, err := o.setup(p.Model)
	if err != nil {
		return nil, err
	}
	options := pipeline.CalibrationOptions{Model: setup.Model, Tasks: tasks}
	if len(p.Series) > 0 {
		options.Like = p.Series
	}
	return pipeline.Calibrate(ctx, setup.Env, setup.Settings, options)
}
