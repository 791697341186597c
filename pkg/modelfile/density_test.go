package modelfile

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A scale weighs rows against a model whose one parameter, a, is 2.
type scale struct {
	process model.Process
	random  k.Random
}

func newScale(t *testing.T, text string) *scale {
	t.Helper()
	process, err := processOf(t, text)
	if err != nil {
		t.Fatal(err)
	}
	s, theta := &scale{process: process}, make([]model.Row, 1)
	s.random.Seed(1, 0)
	k.Fill(theta, 2)
	process.SetTheta(theta)
	return s
}

func processOf(t *testing.T, text string) (model.Process, error) {
	t.Helper()
	m, err := Parse("parameters:\n  a: uniform(1, 3)\n" + text)
	if err != nil {
		t.Fatal(err)
	}
	return m.NewProcess(m.ConstantValues(), series.Design{Rows: 1})
}

func observing(expression string) string { return "observe:\n  y: " + expression }

// density is the mean weight of the first row over some batches.
func (s *scale) density(batches int, observed ...float64) (mean float64) {
	var logWeight model.Row
	state := make([]model.Row, s.process.StateSize())
	for range batches {
		s.process.Advance(state, 0, observed, &s.random, &logWeight)
		for _, w := range logWeight {
			if w < math.MaxFloat32 {
				mean += math.Exp(float64(w)) / float64(batches*model.Lanes)
			}
		}
	}
	return mean
}

// draws returns the first row's values in the first column, sorted, with NaN for the runs that fail.
func (s *scale) draws(batches int) (values []float64) {
	var logWeight model.Row
	state, row := make([]model.Row, s.process.StateSize()), make([]model.Row, 1)
	for range batches {
		s.process.Advance(state, 0, []float64{math.NaN()}, &s.random, &logWeight)
		s.process.Draw(state, 0, &s.random, row)
		for _, x := range row[0] {
			values = append(values, float64(x))
		}
	}
	slices.Sort(values)
	return values
}

func negativeBinomialLogProb(mean, size float64) func(float64) float64 {
	return func(count float64) float64 {
		above, _ := math.Lgamma(count + size)
		below, _ := math.Lgamma(size)
		factorial, _ := math.Lgamma(count + 1)
		return above - below - factorial + size*math.Log(size/(size+mean)) + count*math.Log(mean/(size+mean))
	}
}

func TestDensitiesAgreeWithGonum(t *testing.T) {
	for _, c := range []struct {
		draw    string
		logProb func(float64) float64
		at      []float64
	}{
		{"normal(a, 0.5)", distuv.Normal{Mu: 2, Sigma: 0.5}.LogProb, []float64{-1, 2, 2.7}},
		{"lognormal(a, 0.5)", distuv.LogNormal{Mu: 2, Sigma: 0.5}.LogProb, []float64{0.5, 7, 40}},
		{"uniform(-1, a)", distuv.Uniform{Min: -1, Max: 2}.LogProb, []float64{-1.1, 0, 1.9, 2.1}},
		{"exponential(a)", distuv.Exponential{Rate: 2}.LogProb, []float64{-1, 0, 0.3, 9}},
		{"gamma(a, 3)", distuv.Gamma{Alpha: 2, Beta: 3}.LogProb, []float64{-1, 1e-4, 0.5, 8}},
		{"gamma(a / 100, 1)", distuv.Gamma{Alpha: 0.02, Beta: 1}.LogProb, []float64{1e-20, 0.5, 8}},
		{"gamma(a * 1e5, 1e3)", distuv.Gamma{Alpha: 2e5, Beta: 1e3}.LogProb, []float64{199, 200.5}},
		{"beta(a, 0.3)", distuv.Beta{Alpha: 2, Beta: 0.3}.LogProb, []float64{0.01, 0.5, 0.999, 1.5}},
		{"beta(500 * a, 3000)", distuv.Beta{Alpha: 1000, Beta: 3000}.LogProb, []float64{0.23, 0.25}},
		{"1 + 3 * student_t(a)", distuv.StudentsT{Mu: 1, Sigma: 3, Nu: 2}.LogProb, []float64{-1e4, 1, 4}},
		{"student_t(a * 1e6)", distuv.StudentsT{Sigma: 1, Nu: 2e6}.LogProb, []float64{0, 3}},
		{"poisson(a)", distuv.Poisson{Lambda: 2}.LogProb, []float64{-1, 0, 1, 1.5, 3, 4, 25}},
		{"poisson(a * 4e6)", distuv.Poisson{Lambda: 8e6}.LogProb, []float64{8e6, 8_006_001}},
		{"binomial(10, a / 8)", distuv.Binomial{N: 10, P: 0.25}.LogProb, []float64{0, 3, 10, 11}},
		{"binomial(a * 5e6, 0.25)", distuv.Binomial{N: 1e7, P: 0.25}.LogProb, []float64{2.5e6, 2_497_000}},
		{"negative_binomial(5, a / 10)", negativeBinomialLogProb(5, 0.2), []float64{0, 1, 7, 300}},
		{"negative_binomial(3000, a * 60)", negativeBinomialLogProb(3000, 120), []float64{2000, 3000}},
		{"negative_binomial(a, 1e7)", negativeBinomialLogProb(2, 1e7), []float64{0, 5}},
	} {
		s := newScale(t, observing(c.draw))
		for _, x := range c.at {
			if got, want := math.Log(s.density(1, x)), c.logProb(x); got != want && !(math.Abs(got-want) < 2e-3) {
				t.Errorf("%s at %v has the log density %v, not %v", c.draw, x, got, want)
			}
		}
	}
}

func stepping(step, column string) string {
	return "state: {x: 3, e: 0}\nstep:\n  - " + strings.ReplaceAll(step, "; ", "\n  - ") + "\n" + observing(column)
}

func TestDensitiesAgreeWithTheirDraws(t *testing.T) {
	const batches, points = 200, 24
	texts := []string{
		stepping("x = x * exp(normal(0, a / 4))", "x"),
		stepping("e = normal(0, a); x = 0.5 * x + e", "x - x[t-1]"),
		stepping("x = if(x > a, normal(0, 1), gamma(2, 1))", "x"),
		stepping("e = normal(0, 1); x = if(uniform(0, 1) < 0.3, e, 4 + a * e)", "x"),
		stepping("x = normal(x, 1)", "normal(x, a)"),
		stepping("e = normal(0, a); x = x + e", "x + 0.5 * e"),
		"state:\n  x: gamma(a, 1)\nfirst_row: 0\nstep: [x = x + 1]\n" + observing("2 * x"),
		"state: {x: 1}\nderivatives: {x: -x}\nnoise: {x: a}\ndt: 0.25\n" + observing("x"),
	}
	for _, expression := range []string{
		"normal(a, 2)", "lognormal(0, a)", "uniform(0, a)", "exponential(a)", "gamma(a, 3)", "beta(a, 5)", "student_t(a)",
		"log(normal(a, 1))", "1 / gamma(a, 1)", "sqrt(exponential(a))", "logistic(normal(0, a))", "tanh(normal(0.3, 0.5))",
		"log1p(exponential(a))", "gamma(3, 1)^(-a)", "a^normal(0, 1)", "abs(normal(1, a))", "normal(1, a)^2", "a - lognormal(0, 1) / 3",
		"normal(if(uniform(0, 1) < 0.3, 0, a), 1)", "if(uniform(0, 1) < 0.3, exponential(a), normal(1, 1))", "poisson(a) + normal(0, 0.5)",
		"max(normal(a, 1), 0)", "binomial(1, 0.9) * gamma(a, 1)",
	} {
		texts = append(texts, observing(expression))
	}
	for _, text := range texts {
		s := newScale(t, text)
		draws := s.draws(batches)
		// Between these ranks lies a known share of the draws, and no atom.
		for _, ranks := range [][2]float64{{0.2, 0.5}, {0.5, 0.85}} {
			low, high, mass := draws[int(ranks[0]*float64(len(draws)))], draws[int(ranks[1]*float64(len(draws)))], 0.0
			for i := range points {
				mass += s.density(12, low+(high-low)*(float64(i)+0.5)/points) * (high - low) / points
			}
			if want := ranks[1] - ranks[0]; !(math.Abs(mass-want) < 0.02) {
				t.Errorf("%s\nhas the mass %.3f from %.3g to %.3g, where %.3f of its draws lie", text, mass, low, high, want)
			}
		}
	}
}

func TestProbabilitiesAgreeWithTheirDraws(t *testing.T) {
	for _, text := range []string{
		observing("poisson(a)"), observing("binomial(5, a / 5)"), observing("negative_binomial(a, 3)"),
		observing("binomial(8, a / 5) / 8"), observing("poisson(a) + binomial(2, 0.5)"), observing("min(poisson(a), 3)"),
		observing("if(uniform(0, 1) < 0.3, 0, poisson(a))"), observing("binomial(1, 0.7) * poisson(a)"), observing("round(normal(a, 1))"),
		stepping("x = poisson(a * x / 2)", "x"), stepping("e = binomial(x, a / 4); x = x - e + poisson(1)", "x"),
		"state: {X: 4}\nreactions: [X -> 0 @ X / a]\n" + observing("X"),
	} {
		s := newScale(t, text)
		draws := s.draws(200)
		for _, value := range slices.Compact(slices.Clone(draws)) {
			first, _ := slices.BinarySearch(draws, value)
			next, _ := slices.BinarySearch(draws, value+1e-3)
			if got, want := s.density(200, value), float64(next-first)/float64(len(draws)); math.Abs(got-want) > 0.022 {
				t.Errorf("%s\ngives %v the probability %.3f, and draws it with %.3f", text, value, got, want)
			}
		}
	}
}

func TestGuidingKeepsTheDensityAndSteadiesTheWeights(t *testing.T) {
	for _, c := range []struct {
		text     string
		observed []float64
	}{
		{stepping("x = x + normal(0, a)", "normal(x, 0.05)"), []float64{4}},
		{stepping("x = x + normal(0, a); e = normal(0, 1)", "x + e + normal(0, 0.1)\n  z: normal(e, 0.2)"), []float64{4, -0.5}},
		{stepping("x = x * exp(normal(0, 0.3))", "normal(x, 0.03)"), []float64{4}},
		{stepping("x = x * exp(normal(0, 0.5))", "poisson(1000 * x)"), []float64{2000}},
		{stepping("x = x + normal(0, a)", "negative_binomial(exp(x), 300)"), []float64{200}},
		{stepping("x = normal(0, a)", "binomial(1000, logistic(x))"), []float64{300}},
	} {
		s := newScale(t, c.text)
		want := s.density(4000, c.observed...)
		s.process.(model.GuidedProcess).Guide(true)
		if got := s.density(8, c.observed...); !(math.Abs(got/want-1) < 0.08) {
			t.Errorf("%s\nhas the density %v when guided, and %v when not", c.text, got, want)
		}
	}
}

func TestABoundHasAProbabilityOfItsOwn(t *testing.T) {
	for expression, want := range map[string]float64{
		"max(normal(1, a), 0)":             distuv.Normal{Mu: 1, Sigma: 2}.CDF(0),
		"binomial(1, a / 3) * gamma(2, 1)": 1. / 3,
	} {
		if got := newScale(t, observing(expression)).density(200, 0); math.Abs(got-want) > 0.015 {
			t.Errorf("%s is 0 with the probability %.3f, not %.3f", expression, got, want)
		}
	}
}

func TestColumnsAreSolvedTogether(t *testing.T) {
	s := newScale(t, "state: {u: 0, v: 0}\nstep:\n  - u = normal(0, a)\n  - v = normal(0, 1)\nobserve:\n  sum: u + v\n  gap: u - 3 * v\n  seven: 7")
	want := distuv.Normal{Sigma: 2}.Prob(1.5) * distuv.UnitNormal.Prob(0.5) / 4
	if got := s.density(1, 2, 0, 7); math.Abs(got/want-1) > 1e-4 {
		t.Errorf("the density is %v, not %v", got, want)
	}
	if got := s.density(1, 2, 0, 8); got != 0 {
		t.Errorf("a constant column at another value has the density %v", got)
	}
}

func TestAModelWithoutADensityIsToldWhy(t *testing.T) {
	const decay = "state: {x: 1}\nderivatives: {x: -a * x}\n"
	for text, want := range map[string]string{
		observing("exp(-a * t)"):                          "`y` is observed without noise",
		decay + observing("x"):                            "`y` is observed without noise",
		observing("sin(normal(a, 1))"):                    "not an invertible function",
		observing("a * poisson(3)"):                       "not an invertible function",
		stepping("x = normal(x, a)", "x[t-1]"):            "not an invertible function",
		stepping("e = normal(0, a); x = e + exp(e)", "x"): "not an invertible function",
	} {
		if _, err := processOf(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, which should say %q", text, err, want)
		}
	}
}
