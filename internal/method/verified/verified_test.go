package verified_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pretrained"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTheDefaultSaysWhetherItWasVerified(t *testing.T) {
	env := pipeline.Environment{Pretrained: pretrained.Read}
	for _, c := range []struct {
		settings analysis.Settings
		theta    []float64
		want     analysis.Status
	}{
		{analysis.Settings{Model: "arch"}, []float64{0.3, 0.5}, analysis.Confirmed},
		{analysis.Settings{Model: "lotka-volterra"}, []float64{0.9, 0.01, 0.7}, analysis.Unavailable},
		{analysis.Settings{Model: "arch", Summary: "direnet"}, []float64{0.3, 0.5}, ""},
		{analysis.Settings{Model: "arch", Method: analysis.LFIRE}, []float64{0.3, 0.5}, ""},
	} {
		c.settings.Seed = analysis.DefaultSeed
		r := must(pipeline.Infer(t.Context(), env, c.settings, must(pipeline.Simulate(c.settings, c.theta, 0))))
		var got analysis.Status
		if r.Verification != nil {
			got = r.Verification.Status
		}
		if got != c.want || r.Method != analysis.LFIRE || (r.LogEvidence != nil) != (got == analysis.Confirmed) {
			t.Errorf("%+v: %s by %s, want %s", c.settings, got, r.Method, c.want)
		}
	}
}

// A queue stands for an executor that must not get the observed values, and ends the run when DIRE first needs it.
type queue struct{ cancel func() }

func (q queue) Run(ctx context.Context, _ []job.Job, _ func(int, job.Output) error) error {
	q.cancel()
	return ctx.Err()
}

func TestTheExactResultIsShownBeforeAnyTrainingAndStaysOffTheQueue(t *testing.T) {
	settings := analysis.Settings{Seed: 1, ModelFile: "parameters:\n  mu: uniform(-10, 10)\nrows: 25\nobserve:\n  y: normal(mu, 1)\n"}
	observed := must(pipeline.Simulate(settings, []float64{2}, 0))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var early *analysis.Result
	env := pipeline.Environment{Executor: queue{cancel}, Near: job.Local{}, Previews: true, Progress: func(p analysis.Progress) {
		if p.Early != nil {
			early = p.Early
		}
	}}
	if _, err := pipeline.Infer(ctx, env, settings, observed); !errors.Is(err, context.Canceled) || early == nil {
		t.Fatalf("%v, with the early result %v", err, early)
	}
	if mu := early.Parameters[0]; math.Abs(mu.Mean-stat.Mean(observed.Values[0], nil)) > 0.03 || math.Abs(mu.SD/0.2-1) > 0.1 {
		t.Errorf("mu is %+v", mu)
	}
	settings.Method = analysis.Exact
	if alone := must(pipeline.Infer(t.Context(), pipeline.Environment{}, settings, observed)); !reflect.DeepEqual(early, alone) {
		t.Error("the early result is not the exact method's own")
	}
}
