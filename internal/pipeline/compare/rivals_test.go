package compare

import (
	"flag"
	"math"
	"testing"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/exact"
	"github.com/dire-go/dire/internal/pipeline/compare/classifier"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/series"
)

var rivalTasks = flag.Int("compare.tasks", 30, "the number of series that the rival models make")

// A record sums up how sure a route was of the likelier model, and how often that was the true one.
type record struct{ Tasks, Claimed, Right, variance float64 }

func (r *record) add(probabilityOfTruth float64) {
	p := max(probabilityOfTruth, 1-probabilityOfTruth)
	if r.Tasks, r.Claimed, r.variance = r.Tasks+1, r.Claimed+p, r.variance+p*(1-p); probabilityOfTruth > 0.5 {
		r.Right++
	}
}

// TestAnAutoregressionAgainstAMovingAverage measures the figures in docs/comparing.md.
func TestAnAutoregressionAgainstAMovingAverage(t *testing.T) {
	const priors = "parameters:\n  a: uniform(0, 0.95)\n  sigma: uniform(0.5, 2)\nobserve:\n  y: x\n"
	models := []*model.Model{
		must(modelfile.Parse(priors + "state: {x: 0}\nstep:\n  - x = normal(a * x, sigma)")),
		must(modelfile.Parse(priors + "state: {x: 0, e: 0}\nstep:\n  - fresh = normal(0, sigma)\n  - x = fresh + a * e\n  - e = fresh")),
	}
	env, random := method.Environment{}.Complete(), k.Rand(1)
	made := func(truth int) []Candidate {
		data := []series.Series{must(models[truth].Simulate(models[truth].Draw(random), 40, random.Uint64()))}
		return []Candidate{{Model: models[0], Series: data}, {Model: models[1], Series: data}}
	}
	first := made(0)
	l := layoutOf(first)
	features, _, err := simulate(t.Context(), env, analysis.Settings{Seed: 1}, first, l)
	if err != nil {
		t.Fatal(err)
	}
	j := must(newJudge(t.Context(), env, features, 1))

	// Each route has a record for the series of which it was under 90% sure, and one for the rest.
	records := map[string]*[2]record{analysis.ByEvidence: {}, analysis.ByClassifier: {}}
	for task := range *rivalTasks {
		truth := task % 2
		candidates := made(truth)
		for i, c := range candidates {
			setup := method.Setup{Model: c.Model, Env: env, Bare: true, Settings: analysis.Settings{Seed: uint64(task)}}
			candidates[i].Result = must(exact.From(t.Context(), setup, c.Series, nil)).Result
		}
		point := j.scale.apply(observedFeatures(l, candidates[0].Series))
		for route, p := range map[string]float64{
			analysis.ByEvidence:   compared(t, candidates...).Models[truth].Probability,
			analysis.ByClassifier: math.Exp(j.logProbabilities([]classifier.Example{{Point: point}})[0][truth]),
		} {
			records[route][min(int(max(p, 1-p)/0.9), 1)].add(p)
		}
	}
	for route, halves := range records {
		t.Logf("%s: %+.4v", route, *halves)
		for _, r := range halves {
			if r.Tasks == 0 || math.Abs(r.Right-r.Claimed) > 3*math.Sqrt(r.variance)+1 {
				t.Errorf("by %s: %+v", route, r)
			}
		}
	}
}
