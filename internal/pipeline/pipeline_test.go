package pipeline

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/disk"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pretrained"
)

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var withPretrained = Environment{Pretrained: pretrained.Read}

func examples(d analysis.Description) (theta []float64) {
	for _, p := range d.Parameters {
		theta = append(theta, p.Example)
	}
	return theta
}

func TestShippedFitsAnswerForEveryModel(t *testing.T) {
	for _, d := range Models() {
		for _, kind := range network.Kinds() {
			if !d.Exact && kind != network.Pooled && kind != network.DireNet {
				continue
			}
			settings := analysis.Settings{Model: d.Name, Summary: kind, Seed: analysis.DefaultSeed}
			session := sure(NewSession(withPretrained, settings))
			// The median over a few series, since the paper's fits go astray on the odd one.
			var misses []float64
			for seed := range uint64(5) {
				r := sure(session.Estimate(t.Context(), sure(session.Model.Simulate(examples(d), d.Rows, seed)))).Result
				if r.StoredFits != r.Fits {
					t.Fatalf("%s %s: %d of %d fits were stored; run make pretrained", d.Name, kind, r.StoredFits, r.Fits)
				}
				worst := 0.0
				for i, p := range r.Parameters {
					worst = max(worst, math.Abs(p.Mean-examples(d)[i])/((p.Upper-p.Lower)/2))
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
	settings := analysis.Settings{Model: "arch", Seed: analysis.DefaultSeed, Priors: map[string][2]float64{"theta1": {0.25, 0.5}}}
	r := sure(Infer(t.Context(), withPretrained, settings, sure(Simulate(settings, []float64{0.3, 0.7}, 0))))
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
		{"dem2gbp.csv", series.Options{Rows: series.Range{From: 1, To: 100}}, analysis.Settings{Model: "arch"}, [2][2]float64{{-0.11, 0.14}, {0.15, 0.12}}},
		{"dem2gbp.csv", series.Options{}, analysis.Settings{Model: "arch"}, [2][2]float64{{0.012, 0.030}, {0.249, 0.033}}},
		{"varve.csv", series.Options{Transforms: []string{"log", "diff"}},
			analysis.Settings{Model: "ma2", Constants: map[string]float64{"sigma": 0.48}}, [2][2]float64{{-0.668, 0.038}, {-0.156, 0.039}}},
	} {
		observed := sure(series.Read(sure(os.ReadFile(filepath.Join(folder, c.file))), c.options)).Series
		c.settings.Seed = analysis.DefaultSeed
		got, exact := sure(Infer(t.Context(), withPretrained, c.settings, observed)), sure(Exact(c.settings, observed))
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
	settings := analysis.Settings{TrainingSteps: 60, Simulations: 100,
		ModelFile: "name: noise\nparameters:\n  level: uniform(-3, 3)\nstate:\n  x: 0\nstep:\n  - x = normal(level, 1)\nobserve:\n  y: x\n"}
	var stages []string
	previews := 0
	env := Environment{Store: disk.Store(t.TempDir()), Previews: true, Progress: func(p analysis.Progress) {
		if stages = append(stages, p.Stage); p.Preview != nil && len(p.Preview.Marginals) == 1 {
			previews++
		}
	}}
	observed := sure(Simulate(settings, []float64{1}, 16))
	if _, err := Network(env, settings, 16); !errors.Is(err, ErrNoNetwork) {
		t.Fatalf("before training: %v", err)
	}
	first := sure(Infer(t.Context(), env, settings, observed))
	if p := first.Parameters[0]; !slices.Contains(stages, analysis.Training) || previews == 0 || math.Abs(p.Mean-1) > 0.75 || p.SD > 0.4 {
		t.Errorf("%d previews, %+v", previews, p)
	}
	stages = nil
	if again := sure(Infer(t.Context(), env, settings, observed)); slices.Contains(stages, analysis.Training) || again.Parameters[0] != first.Parameters[0] {
		t.Error("the second run trained again, or differs")
	}
}

func TestUntrainedSettingsGetANote(t *testing.T) {
	settings := analysis.Settings{Model: "ricker", Constants: map[string]float64{"n0": 3}, Simulations: 200}
	r := sure(Infer(t.Context(), withPretrained, settings, sure(Simulate(settings, []float64{3.8, 0.3, 10}, 0))))
	if p := r.Parameters[2]; len(r.Warnings) == 0 || r.Warnings[0].Code != "untrained" || math.Abs(p.Mean-10) > 3*p.SD {
		t.Errorf("%v, %+v", r.Warnings, p)
	}
}

func TestTheCloudsBoundarySeparatesItsClasses(t *testing.T) {
	settings := analysis.Settings{Model: "arch", Summary: network.DireNet}
	theta := []float64{0.3, 0.7}
	cloud := sure(Cloud(t.Context(), withPretrained, settings, sure(Simulate(settings, theta, 0)), theta))
	inside := func(points [][]float64) (share float64) {
		for _, point := range points {
			i, _ := slices.BinarySearch(cloud.X[:boundaryPoints-1], point[0])
			if j, _ := slices.BinarySearch(cloud.Y[:boundaryPoints-1], point[1]); cloud.Score[i][j] > 0 {
				share += 1 / float64(len(points))
			}
		}
		return share
	}
	if own, others := inside(cloud.AtTheta), inside(cloud.Marginal); own < 0.85 || others > 0.25 {
		t.Errorf("the boundary holds %v of θ's predictions and %v of the marginal's", own, others)
	}
}
