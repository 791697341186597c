package ratio_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

const (
	levelModel = "name: level\nparameters:\n  mu: uniform(-3, 3)\nrows: 12\nobserve:\n  y: normal(mu, 1)\n"
	// renamedLevelModel differs in nothing that a simulation depends on.
	renamedLevelModel = "name: other\ntitle: A level\n# a comment\nparameters:\n  mu: uniform(-3, 3)\nderived:\n  twice: 2 * mu\nrows: 12\nobserve:\n  y: normal(mu, 1)\n"
)

// watching returns an environment with a store, which notes whether anything is trained.
func watching(t *testing.T, trained *bool) pipeline.Environment {
	return pipeline.Environment{Store: disk.Store(t.TempDir()), Progress: func(p analysis.Progress) { *trained = *trained || p.Stage == analysis.Training }}
}

func TestCommentsNamesAndDerivedQuantitiesNeverTrainAgain(t *testing.T) {
	for _, grid := range []int{0, 5} {
		var trained bool
		env := watching(t, &trained)
		settings := analysis.Settings{Method: analysis.LFIRE, ModelFile: levelModel, TrainingSteps: 40, Simulations: 100, Grid: grid}
		observed := must(pipeline.Simulate(settings, []float64{1}, 0))
		first := must(pipeline.Infer(t.Context(), env, settings, observed))
		settings.ModelFile, trained = renamedLevelModel, false
		again := must(pipeline.Infer(t.Context(), env, settings, observed))
		if trained || again.StoredFits != again.Fits || again.Parameters[0] != first.Parameters[0] || len(again.Derived) != 1 {
			t.Errorf("grid %d: trained %t, %d of %d fits stored, %+v", grid, trained, again.StoredFits, again.Fits, again.Derived)
		}
		observed.Values[0][0]++
		if other := must(pipeline.Infer(t.Context(), env, settings, observed)); other.Parameters[0] == first.Parameters[0] {
			t.Errorf("grid %d: another series got the stored posterior", grid)
		}
	}
}

// A network that is trained for a few steps is valid, but sees little of a change in one row.
func TestAStoredNetworkIsRoundOneAndRoundsSeeWhatItMisses(t *testing.T) {
	var trained bool
	env := watching(t, &trained)
	settings := analysis.Settings{Method: analysis.LFIRE, TrainingSteps: 60, Simulations: 128, Seed: 1,
		ModelFile: "parameters:\n  size: uniform(0, 10)\nrows: 30\nobserve:\n  y: normal(if(t == 25, size / 4, 0), 0.1) + normal(0, if(t == 25, 0, 2))\n"}
	session := must(pipeline.NewSession(env, settings))
	options, _, err := session.TrainingFor(series.Design{})
	if err != nil {
		t.Fatal(err)
	}
	n := must(train.Network(t.Context(), session.Model, options))
	n.Kin = ""
	// This is how release 0.1 named a network.
	key := fmt.Sprintf("%.16x.network", sha256.Sum256(fmt.Append(must(job.Model{Model: session.Model}.GobEncode()), "pooled", 30, 60)))
	if err := env.Store.Save(key, must(n.MarshalBinary())); err != nil {
		t.Fatal(err)
	}
	if _, err := pipeline.NetworkFor(env, settings, series.Design{Rows: 30}); err != nil {
		t.Fatal(err)
	}
	var rounds []int
	env.Progress = func(p analysis.Progress) {
		if p.Stage == analysis.Training {
			rounds = append(rounds, p.Round)
		}
	}
	observed := must(pipeline.Simulate(settings, []float64{5}, 0))
	got, exact := must(pipeline.Infer(t.Context(), env, settings, observed)).Parameters[0], 4*observed.Values[0][24]
	if slices.Min(rounds) != 2 || got.Mean < exact-0.2 || got.Mean > exact+0.2 || got.SD < 0.3 || got.SD > 0.55 {
		t.Errorf("rounds from %d gave %.2f ± %.2f, want %.2f ± 0.4", slices.Min(rounds), got.Mean, got.SD, exact)
	}
}

func TestAShippedNetworkTestsItselfAndEndsInRoundOne(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "ma2", Seed: analysis.DefaultSeed}
	r := must(pipeline.Infer(t.Context(), withPretrained, settings, must(pipeline.Simulate(settings, []float64{0.6, 0.2}, 0))))
	if r.Rounds != 1 || !slices.ContainsFunc(r.Checks.Findings, func(f diagnose.Finding) bool { return f.Code == diagnose.CodeSelfTest && f.Passed }) {
		t.Errorf("%d rounds, %+v", r.Rounds, r.Checks.Findings)
	}
}

func TestEveryPathKeepsToTheBudgetOrRefuses(t *testing.T) {
	for name, c := range map[string]struct {
		settings analysis.Settings
		rows     int
		refused  bool
	}{
		"rounds":                       {analysis.Settings{ModelFile: levelModel}, 0, false},
		"shipped fits":                 {analysis.Settings{Model: "ma2"}, 0, false},
		"a length without stored fits": {analysis.Settings{Model: "ma2"}, 20, false},
		"a grid":                       {analysis.Settings{Model: "ma2", Grid: 7}, 0, true},
		"a grid's training":            {analysis.Settings{ModelFile: levelModel, Grid: 7}, 0, true},
	} {
		c.settings.Method, c.settings.Budget, c.settings.Seed = analysis.LFIRE, 3000, analysis.DefaultSeed
		observed := must(pipeline.Simulate(c.settings, must(pipeline.Open(c.settings)).Example(), c.rows))
		r, err := pipeline.Infer(t.Context(), withPretrained, c.settings, observed)
		if c.refused != (err != nil) || c.refused && !strings.Contains(err.Error(), "budget") || !c.refused && (r.Simulations > 3000 || r.Simulations == 0) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAGridRefusesReplicates(t *testing.T) {
	settings := analysis.Settings{Method: analysis.LFIRE, Model: "ma2", Grid: 5}
	observed := must(pipeline.Simulate(settings, []float64{0.6, 0.2}, 0))
	if _, err := pipeline.Infer(t.Context(), withPretrained, settings, []series.Series{observed, observed}...); err == nil || !strings.Contains(err.Error(), "one series at a time") {
		t.Error("got", err)
	}
}

func TestAnEditStartsWarmSaysSoAndFindsANewMode(t *testing.T) {
	env := pipeline.Environment{Store: disk.Store(t.TempDir())}
	settings := analysis.Settings{Method: analysis.LFIRE, TrainingSteps: 200, Simulations: 128, Seed: 1,
		ModelFile: "parameters:\n  mu: uniform(0, 4)\nrows: 12\nobserve:\n  y: normal(abs(mu), 1)\n"}
	observed := must(pipeline.Simulate(settings, []float64{2}, 0))
	mean := stat.Mean(observed.Values[0], nil)
	for _, c := range []struct {
		low         float64
		fresh, warm bool
		mean, sd    float64
	}{{0, false, false, mean, 0.289}, {0.5, false, true, mean, 0.289}, {-4, false, true, 0, mean}, {0.5, true, false, mean, 0.289}} {
		settings.Priors, settings.Fresh = map[string][2]float64{"mu": {c.low, 4}}, c.fresh
		r := must(pipeline.Infer(t.Context(), env, settings, observed))
		warm := slices.ContainsFunc(r.Warnings, func(w analysis.Warning) bool { return w.Code == "warm-start" })
		if p := r.Parameters[0]; warm != c.warm || math.Abs(p.Mean-c.mean) > 0.3*c.sd || math.Abs(p.SD/c.sd-1) > 0.2 {
			t.Errorf("%+v: warm is %t, %.3f ± %.3f", c, warm, p.Mean, p.SD)
		}
	}
}
