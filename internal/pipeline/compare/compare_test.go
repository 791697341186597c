package compare

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline/compare/classifier"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The rivals are noise around zero, and noise around an unknown level. Their evidence is known in closed form.
const rows = 20

func level(prior string) *model.Model {
	return must(modelfile.Parse("name: level\nparameters:\n  mu: " + prior + "\nobserve:\n  y: normal(mu, 1)"))
}

var zero = must(modelfile.Parse("name: zero\nparameters:\n  mu: normal(0, 1e-3)\nobserve:\n  y: normal(mu, 1)"))

func noiseAround(mu float64, random *rand.Rand) []series.Series {
	y := make([]float64, rows)
	for i := range y {
		y[i] = mu + random.NormFloat64()
	}
	return []series.Series{{Columns: []string{"y"}, Values: [][]float64{y}}}
}

// solved returns a candidate with its posterior, and its evidence up to a term that all share.
func solved(m *model.Model, data []series.Series) Candidate {
	mean, sd := stat.Mean(data[0].Values[0], nil), m.Parameters[0].Prior.B
	evidence, variance := distuv.Normal{Sigma: math.Sqrt(sd*sd + 1./rows)}.LogProb(mean), 1/(rows+1/(sd*sd))
	var nodes [][]float64
	for _, u := range floats.Span(make([]float64, 200), 0.0025, 0.9975) {
		nodes = append(nodes, []float64{distuv.Normal{Mu: mean * rows * variance, Sigma: math.Sqrt(variance)}.Quantile(u)})
	}
	p := must(posterior.New([]string{"mu"}, nodes, make([]float64, len(nodes))))
	return Candidate{Model: m, Series: data, Result: &analysis.Result{Posterior: *p, LogEvidence: &evidence}}
}

func compared(t *testing.T, candidates ...Candidate) *analysis.Comparison {
	t.Helper()
	return must(Compare(t.Context(), method.Environment{}, analysis.Settings{Seed: 1, Budget: 8192}, candidates))
}

func codes(c *analysis.Comparison) (all string) {
	for _, w := range c.Warnings {
		all += w.Code + " "
	}
	return strings.TrimSpace(all)
}

func withMean(mean float64) []series.Series {
	data := noiseAround(0, rand.New(rand.NewPCG(1, 1)))
	floats.AddConst(mean-stat.Mean(data[0].Values[0], nil), data[0].Values[0])
	return data
}

func TestVerdictsAndVaguePriors(t *testing.T) {
	for _, c := range []struct {
		mean                     float64
		prior, verdict, warnings string
	}{
		{0.35, "normal(0, 1)", "do not tell zero and level apart", ""},
		{0, "normal(0, 1)", "moderately favour zero over level: its probability is 82%", ""},
		{1.5, "normal(0, 1)", "very strongly favour level over zero", ""},
		{0.7, "normal(0, 1)", "strongly favour level", ""},
		{0.7, "normal(0, 1000)", "strongly favour zero", CodeVaguePriors},
		{0.7, "normal(0, 30)", "do not tell", CodeVaguePriors},
		{2, "normal(0, 1000)", "very strongly favour level", ""},
	} {
		data := withMean(c.mean)
		got := compared(t, solved(zero, data), solved(level(c.prior), data))
		if got.Route != analysis.ByEvidence || !strings.Contains(got.Verdict, c.verdict) || codes(got) != c.warnings {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestDifferentDataAreRefused(t *testing.T) {
	data := withMean(0)
	for want, change := range map[string]func(*Candidate){
		"different data":       func(c *Candidate) { c.Series[0].Values[0][3]++ },
		"19 rows of y":         func(c *Candidate) { c.Series[0].Values[0] = c.Series[0].Values[0][1:] },
		"different transforms": func(c *Candidate) { c.Series[0].Transforms = []string{"log"} },
		"as given":             func(c *Candidate) { c.Model.Given = 1 },
		"no series":            func(c *Candidate) { c.Series = nil },
	} {
		other := Candidate{Model: level("normal(0, 1)"), Series: withMean(0)}
		change(&other)
		if err := SameData([]Candidate{{Model: zero, Series: data}, other}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	a, b := []float64{1, math.NaN()}, []float64{3, 4}
	if order, ok := columnOrder([]series.Series{{Values: [][]float64{a, b}}}, []series.Series{{Values: [][]float64{b, a}}}); !ok || !slices.Equal(order, []int{1, 0}) {
		t.Errorf("swapped columns gave %v, %t", order, ok)
	}
}

func TestTheClassifierAgreesWithTheEvidenceAndIsAsRightAsItSays(t *testing.T) {
	const tasks = 2000
	rival, random := level("normal(0, 0.5)"), rand.New(rand.NewPCG(2, 2))
	candidates := []Candidate{{Model: zero, Series: withMean(0)}, {Model: rival, Series: withMean(0)}}
	env, l := method.Environment{}.Complete(), layoutOf(candidates)
	features, _, err := simulate(t.Context(), env, analysis.Settings{Seed: 1}, candidates, l)
	if err != nil {
		t.Fatal(err)
	}
	j := must(newJudge(t.Context(), env, features, 1))
	var claimed, right [2]float64
	difference := 0.0
	for task := range tasks {
		data := noiseAround(float64(task%2)*0.5*random.NormFloat64(), random)
		exact := compared(t, solved(zero, data), solved(rival, data)).Models[1].Probability
		learned := math.Exp(j.logProbabilities([]classifier.Example{{Point: j.scale.apply(observedFeatures(l, data))}})[0][1])
		difference += math.Abs(learned-exact) / tasks
		for route, p := range []float64{exact, learned} {
			if claimed[route] += max(p, 1-p) / tasks; p > 0.5 == (task%2 == 1) {
				right[route] += 1.0 / tasks
			}
		}
	}
	t.Logf("by evidence and by classifier: claimed %.3f, right %.3f, mean difference %.3f", claimed, right, difference)
	if !floats.EqualApprox(claimed[:], right[:], 0.03) || difference > 0.05 {
		t.Error("the probabilities are off")
	}
}

func TestTheClassifierWarnsAndDoesNotDependOnTheExecutor(t *testing.T) {
	unsolved := func(prior string, data []series.Series) []Candidate {
		return []Candidate{{Model: zero, Series: data}, {Model: level(prior), Series: data}}
	}
	candidates := unsolved("normal(0, 1)", withMean(1.2))
	local := compared(t, candidates...)
	if local.Route != analysis.ByClassifier || local.Models[1].Probability < 0.95 || codes(local) != "" || local.Classifier.Simulations != 8192 {
		t.Errorf("got %+v", local)
	}
	t.Cleanup(func(open func(string, string) (*model.Model, error)) func() {
		return func() { job.OpenModel = open }
	}(job.OpenModel))
	job.OpenModel = func(_, source string) (*model.Model, error) { return modelfile.Parse(source) }
	if remote := must(Compare(t.Context(), method.Environment{Executor: jobtest.OverTheWire{}}, analysis.Settings{Seed: 1, Budget: 8192}, candidates)); !reflect.DeepEqual(local, remote) {
		t.Errorf("local %+v, remote %+v", local, remote)
	}

	if got := compared(t, unsolved("normal(0, 1000)", withMean(1.2))...); !strings.Contains(codes(got), CodeVaguePriors) {
		t.Errorf("a vague prior: %+v", got)
	}
	trend := withMean(0)
	floats.Span(trend[0].Values[0], -30, 30)
	if got := compared(t, unsolved("normal(0, 1)", trend)...); !strings.Contains(codes(got), CodeMisfit) {
		t.Errorf("a series of neither model: %+v", got)
	}
	if _, err := Compare(t.Context(), method.Environment{}, analysis.Settings{Budget: 500}, candidates); err == nil || !strings.Contains(err.Error(), "at least 2048") {
		t.Errorf("a small budget gave %v", err)
	}
}

func TestAnOverconfidentClassifierIsCaught(t *testing.T) {
	random, features := rand.New(rand.NewPCG(3, 3)), make([][][]float64, 2)
	for i := range 8000 {
		features[i%2] = append(features[i%2], []float64{float64(i%2) + random.NormFloat64()})
	}
	j := must(newJudge(t.Context(), method.Environment{}.Complete(), features, 1))
	var report analysis.Classifier
	if flaw := j.assess(&report); flaw != "" || math.Abs(report.Accuracy-distuv.UnitNormal.CDF(0.5)) > 0.04 {
		t.Errorf("got %q and %+v", flaw, report)
	}
	if j.sharpness *= 4; j.assess(&report) == "" {
		t.Error("four times the log odds passed")
	}
}
