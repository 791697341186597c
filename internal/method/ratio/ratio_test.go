package ratio_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pretrained"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var withPretrained = pipeline.Environment{Pretrained: pretrained.Read}

func TestShippedFitsAnswerForEveryModel(t *testing.T) {
	for _, d := range pipeline.Models() {
		for _, kind := range network.Kinds() {
			if !d.Exact && kind != network.Pooled && kind != network.DireNet {
				continue
			}
			settings := analysis.Settings{Method: analysis.LFIRE, Model: d.Name, Summary: kind, Seed: analysis.DefaultSeed}
			session := must(pipeline.NewSession(withPretrained, settings))
			// The median over a few series, since the paper's fits go astray on the odd one.
			var misses []float64
			for seed := range uint64(5) {
				r := must(session.Estimate(t.Context(), must(session.Model.Simulate(session.Model.Example(), d.Rows, seed)))).Result
				if r.StoredFits != r.Fits {
					t.Fatalf("%s %s: %d of %d fits were stored; run make pretrained", d.Name, kind, r.StoredFits, r.Fits)
				}
				worst := 0.0
				for i, p := range r.Parameters {
					worst = max(worst, math.Abs(p.Mean-session.Model.Example()[i])/((p.Upper-p.Lower)/2))
				}
				misses = append(misses, worst)
			}
			if slices.Sort(misses); !(misses[2] < 1.2) {
				t.Errorf("%s %s: the truth is missed by %.1f half intervals", d.Name, kind, misses)
			}
		}
	}
}

func TestANarrowerPriorReusesTheShippedFits(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "arch", Seed: analysis.DefaultSeed, Priors: map[string][2]float64{"theta1": {0.25, 0.5}}}
	r := must(pipeline.Infer(t.Context(), withPretrained, settings, must(pipeline.Simulate(settings, []float64{0.3, 0.7}, 0))))
	if p := r.Parameters[0]; r.StoredFits != r.Fits || p.Lower < 0.25 || p.Upper > 0.5 {
		t.Errorf("%d of %d fits stored, interval %v to %v", r.StoredFits, r.Fits, p.Lower, p.Upper)
	}
}

func TestRealSeriesLandNearTheirExactPosteriors(t *testing.T) {
	folder := os.Getenv("DIRE_SERIES")
	if folder == "" {
		t.Skip("DIRE_SERIES is not set")
	}
	for _, c := range []struct {
		file     string
		options  series.Options
		settings analysis.Settings
		// The exact means and SDs, computed independently.
		want [2][2]float64
	}{
		{"dem2gbp.csv", series.Options{Rows: series.Range{From: 1, To: 100}}, analysis.Settings{Method: analysis.LFIRE, Model: "arch"}, [2][2]float64{{-0.11, 0.14}, {0.15, 0.12}}},
		{"dem2gbp.csv", series.Options{}, analysis.Settings{Method: analysis.LFIRE, Model: "arch"}, [2][2]float64{{0.012, 0.030}, {0.249, 0.033}}},
		{"varve.csv", series.Options{Transforms: []string{"log", "diff"}},
			analysis.Settings{Method: analysis.LFIRE, Model: "ma2", Constants: map[string]float64{"sigma": 0.48}}, [2][2]float64{{-0.668, 0.038}, {-0.156, 0.039}}},
	} {
		observed := must(series.Read(must(os.ReadFile(filepath.Join(folder, c.file))), c.options)).Series
		c.settings.Seed = analysis.DefaultSeed
		got, exact := must(pipeline.Infer(t.Context(), withPretrained, c.settings, observed)), must(pipeline.Exact(c.settings, observed))
		for i, want := range c.want {
			e, p := exact.Parameters[i], got.Parameters[i]
			t.Logf("%s, %d rows: %s is %.3f ± %.3f, exactly %.3f ± %.3f", c.file, observed.Rows(), p.Name, p.Mean, p.SD, e.Mean, e.SD)
			if math.Abs(e.Mean-want[0]) > 0.06*want[1] || math.Abs(e.SD/want[1]-1) > 0.06 {
				t.Errorf("%s: the exact %s is off", c.file, p.Name)
			}
			if !(math.Abs(p.Mean-want[0]) < want[1] && p.SD > 0.75*want[1] && p.SD < 1.4*want[1]) {
				t.Errorf("%s: %s is off", c.file, p.Name)
			}
		}
	}
}

func TestAnOwnModelIsTrainedOnceAndPreviewed(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, TrainingSteps: 60, Simulations: 100,
		ModelFile: "name: noise\nparameters:\n  level: uniform(-3, 3)\nstate:\n  x: 0\nstep:\n  - x = normal(level, 1)\nobserve:\n  y: x\n"}
	var stages []string
	previews := 0
	env := pipeline.Environment{Store: disk.Store(t.TempDir()), Previews: true, Progress: func(p analysis.Progress) {
		if stages = append(stages, p.Stage); p.Preview != nil && len(p.Preview.Marginals) == 1 {
			previews++
		}
	}}
	observed := must(pipeline.Simulate(settings, []float64{1}, 16))
	if _, err := pipeline.NetworkFor(env, settings, series.Design{Rows: 16}); !errors.Is(err, pipeline.ErrNoNetwork) {
		t.Fatalf("before training: %v", err)
	}
	first := must(pipeline.Infer(t.Context(), env, settings, observed))
	if p := first.Parameters[0]; !slices.Contains(stages, analysis.Training) || previews == 0 || math.Abs(p.Mean-1) > 0.75 || p.SD > 0.4 {
		t.Errorf("%d previews, %+v", previews, p)
	}
	stages = nil
	if again := must(pipeline.Infer(t.Context(), env, settings, observed)); slices.Contains(stages, analysis.Training) || again.Parameters[0] != first.Parameters[0] {
		t.Error("the second run trained again, or differs")
	}
}

// A checkpointStore holds one state, and is told of each save.
type checkpointStore struct {
	state []byte
	saved func()
}

func (c *checkpointStore) Load(string) ([]byte, bool) { return c.state, c.state != nil }

func (c *checkpointStore) Save(_ string, state []byte) error {
	c.state = slices.Clone(state)
	c.saved()
	return nil
}

func TestAnInterruptedTrainingResumes(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "ma2", TrainingSteps: 100_000}
	observed, checkpoints := must(pipeline.Simulate(settings, []float64{0, 0}, 10)), &checkpointStore{state: []byte("damaged")}
	// run trains up to the next checkpoint, and returns the first step that it was told of.
	run := func() (first int) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		checkpoints.saved = cancel
		env := pipeline.Environment{Checkpoints: checkpoints, Progress: func(p analysis.Progress) { first = cmp.Or(first, p.Done) }}
		if _, err := pipeline.Infer(ctx, env, settings, observed); !errors.Is(err, context.Canceled) {
			t.Fatal("got", err)
		}
		return first
	}
	if fresh, resumed := run(), run(); resumed <= fresh {
		t.Errorf("the first training began at step %d, and the second at %d", fresh, resumed)
	}
}

func TestUntrainedSettingsGetANote(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "ricker", Constants: map[string]float64{"n0": 3}, Simulations: 200}
	r := must(pipeline.Infer(t.Context(), withPretrained, settings, must(pipeline.Simulate(settings, []float64{3.8, 0.3, 10}, 0))))
	if p := r.Parameters[2]; len(r.Warnings) == 0 || r.Warnings[0].Code != "untrained" || math.Abs(p.Mean-10) > 3*p.SD {
		t.Errorf("%v, %+v", r.Warnings, p)
	}
}

func TestGapsAreRefusedBeforeAPapersNetworkIsTrained(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "arch", Summary: network.Jiang}
	observed := must(pipeline.Simulate(settings, []float64{0.3, 0.7}, 0))
	observed.Values[0][7] = math.NaN()
	ended, cancel := context.WithCancel(t.Context())
	cancel() // a training would report this
	if _, err := pipeline.Infer(ended, pipeline.Environment{}, settings, observed); err == nil || !strings.Contains(err.Error(), "has gaps") {
		t.Error("got", err)
	}
}

// A run succeeds with chance 1 − risk, and then says nothing more about it. So
// the posterior of risk is beta(1, 2), and would stay uniform if failed runs were dropped.
func TestFailedRunsWeighThePosterior(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Seed: 1, TrainingSteps: 200, ModelFile: `
parameters:
  risk: uniform(0, 1)
  level: uniform(-2, 2)
state:
  alive: uniform(0, 1) > risk
observe:
  y: normal(level, 1) / alive
rows: 20`}
	observed := must(pipeline.Simulate(settings, []float64{0, 0.5}, 0))
	result := must(pipeline.Infer(t.Context(), pipeline.Environment{}, settings, observed))
	if risk := result.Parameters[0]; math.Abs(risk.Mean-1./3) > 0.03 || math.Abs(risk.SD-math.Sqrt(1./18)) > 0.02 {
		t.Errorf("risk is %v ± %v, want 0.333 ± 0.236", risk.Mean, risk.SD)
	}
	if len(result.Warnings) == 0 {
		t.Error("nothing tells of the failed runs")
	}
}
