package checks_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline/checks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// These tests hand the checks a posterior that is known in closed form, or a spoilt one.

const line = `
parameters:
  level: normal(0, 100)
  slope: normal(0, 100)
  sigma: lognormal(0, 3)
observe:
  y: normal(level + slope * t, sigma)
`

// lineOf returns a line with errors whose neighbours have a given correlation.
func lineOf(rows int, memory float64, random *rand.Rand) series.Series {
	y, e := make([]float64, rows), random.NormFloat64()
	for row := range y {
		e = memory*e + math.Sqrt(1-memory*memory)*random.NormFloat64()
		y[row] = 20 + 0.5*float64(row+1) + e
	}
	return series.Series{Columns: []string{"y"}, Values: [][]float64{y}}
}

// lineDraws returns draws from the posterior of a line, with level and slope made wider by a factor.
func lineDraws(wider float64, random *rand.Rand, all ...series.Series) (draws [][]float64) {
	var t, y []float64
	for _, s := range all {
		for row, v := range s.Values[0] {
			if !math.IsNaN(v) {
				t, y = append(t, float64(row+1)), append(y, v)
			}
		}
	}
	level, slope := stat.LinearRegression(t, y, nil, false)
	centre, variance := stat.PopMeanVariance(t, nil)
	n, squares := float64(len(y)), 0.0
	for i := range y {
		residual := y[i] - level - slope*t[i]
		squares += residual * residual
	}
	for range 1000 {
		sigma := math.Sqrt(squares / distuv.ChiSquared{K: n - 2, Src: random}.Rand())
		tilt := wider * sigma * random.NormFloat64() / math.Sqrt(n*variance)
		draws = append(draws, []float64{level + wider*sigma*random.NormFloat64()/math.Sqrt(n) - tilt*centre, slope + tilt, sigma})
	}
	return draws
}

// checkDraws checks a posterior of equally weighted draws. Change may alter the settings and the answer first.
func checkDraws(t testing.TB, file string, draws [][]float64, change func(*analysis.Settings, *method.Answer), all ...series.Series) *analysis.Result {
	t.Helper()
	m, err := modelfile.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	setup := method.Setup{Model: m, Env: method.Environment{}.Complete()}
	answer := setup.NewAnswer(analysis.LFIRE)
	p, err := posterior.New(m.ParameterNames(), draws, make([]float64, len(draws)))
	if err != nil {
		t.Fatal(err)
	}
	p.Describe(m)
	if answer.Result.Posterior = *p; change != nil {
		change(&setup.Settings, answer)
	}
	if err := checks.Add(t.Context(), setup, answer, all); err != nil {
		t.Fatal(err)
	}
	return answer.Result
}

func normalDraws(random *rand.Rand, meansAndSDs ...float64) (draws [][]float64) {
	for range 1000 {
		var theta []float64
		for pair := range slices.Chunk(meansAndSDs, 2) {
			theta = append(theta, pair[0]+pair[1]*random.NormFloat64())
		}
		draws = append(draws, theta)
	}
	return draws
}

func wantWarning(t *testing.T, r *analysis.Result, code string, words ...string) {
	t.Helper()
	got := warningOf(r, code)
	if t.Log(got); got == "" || r.Checks.Trust == diagnose.Sound || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(got, w) }) {
		t.Errorf("want %s with %q, got %s and %+v", code, words, r.Checks.Trust, r.Warnings)
	}
}

func findingOf(r *analysis.Result, code string) diagnose.Finding {
	return r.Checks.Findings[slices.IndexFunc(r.Checks.Findings, func(f diagnose.Finding) bool { return f.Code == code })]
}

func TestARightPosteriorIsSeldomDoubted(t *testing.T) {
	doubted, total := map[string]int{}, 0
	for _, c := range []struct{ series, rows, tasks int }{{1, 30, 70}, {1, 6, 20}, {12, 10, 8}, {200, 2, 2}} {
		random, tasks := rand.New(rand.NewPCG(1, 1)), max(c.tasks, *ownSeries)
		for task := range tasks {
			var all []series.Series
			for range c.series {
				all = append(all, lineOf(c.rows, 0, random))
			}
			r := checkDraws(t, line, lineDraws(1, random, all...), func(s *analysis.Settings, _ *method.Answer) { s.Seed = uint64(task) }, all...)
			for _, w := range r.Warnings {
				doubted[w.Code]++
			}
		}
		total += tasks
	}
	t.Logf("of %d tasks: %v", total, doubted)
	for code, count := range doubted {
		if count > total/50 {
			t.Errorf("%s fired on %d of %d", code, count, total)
		}
	}
}

func TestAWidePosteriorIsNotBlamedOnTheModel(t *testing.T) {
	for _, wider := range []float64{8, 40, 1000} {
		random := rand.New(rand.NewPCG(2, 1))
		s := lineOf(30, 0, random)
		r := checkDraws(t, line, lineDraws(wider, random, s), nil, s)
		wantWarning(t, r, diagnose.CodeNotFound, "Narrow the priors")
		if slices.ContainsFunc(r.Checks.Findings, diagnose.Finding.BlamesModel) || !findingOf(r, diagnose.CodeMismatch).Skipped || r.Checks.Trust != diagnose.Unsound {
			t.Errorf("%g times too wide: %+v", wider, r.Checks)
		}
	}
}

func TestAMisfitIsDIREsOnlyIfItsOwnTestFailed(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	s, elsewhere := lineOf(30, 0, random), normalDraws(random, 60, 0.3, 0.5, 0.01, 1, 0.1)
	wantWarning(t, checkDraws(t, line, elsewhere, nil, s), diagnose.CodeMismatch)
	wantWarning(t, checkDraws(t, line, elsewhere, func(_ *analysis.Settings, a *method.Answer) {
		a.Findings = []diagnose.Finding{{Code: diagnose.CodeNarrowing}}
	}, s), diagnose.CodeNotFound, "had not settled")
}

func TestStreaksAreFoundWithoutALikelihood(t *testing.T) {
	random, found := rand.New(rand.NewPCG(4, 1)), 0
	for range 20 {
		s := lineOf(60, 0.6, random)
		r := checkDraws(t, line, lineDraws(1, random, s), nil, s)
		if warningOf(r, diagnose.CodeStreaks) != "" {
			found++
		}
		if warningOf(r, diagnose.CodeNotFound) != "" {
			t.Errorf("the posterior is the model's own, but: %+v", r.Warnings)
		}
	}
	if found < 17 {
		t.Errorf("found %d of 20", found)
	}
}

// exactly gives an answer the residuals of a line with known parameters.
func exactly(all ...series.Series) func(*analysis.Settings, *method.Answer) {
	return func(_ *analysis.Settings, a *method.Answer) {
		a.Result.Method, a.Result.Course = analysis.Exact, new(analysis.Course)
		for i, s := range all {
			residuals := analysis.Residuals{Name: "y", Series: i}
			for row, y := range s.Values[0] {
				residuals.Rows, residuals.Values = append(residuals.Rows, row), append(residuals.Values, y-20-0.5*float64(row+1))
			}
			a.Result.Course.Residuals = append(a.Result.Course.Residuals, residuals)
		}
	}
}

func yearly(s series.Series) series.Series {
	s.Times = &series.Times{Name: "year"}
	for row := range s.Rows() {
		s.Times.Values = append(s.Times.Values, float64(1900+row))
	}
	return s
}

func TestResidualsNameTheirTimes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	s := yearly(lineOf(40, 0, random))
	if r := checkDraws(t, line, lineDraws(1, random, s), exactly(s), s); r.Checks.Trust != diagnose.Sound || r.Course.Approximate || len(r.Checks.Predictive.Bands) != 1 {
		t.Errorf("got %+v", r.Checks.Findings)
	}
	s.Values[0][12] = 26.5 - 5
	wantWarning(t, checkDraws(t, line, lineDraws(1, random, s), exactly(s), s), diagnose.CodeSurprises, "y at year 1912 (5.0 SDs below)")
	s.Values[0][12] = 500
	wantWarning(t, checkDraws(t, line, lineDraws(1, random, s), exactly(s), s), diagnose.CodeSurprises, "Look for an error")
	wantWarning(t, checkDraws(t, line, lineDraws(1, random, s), nil, s), diagnose.CodeMismatch, "(year 1912)")
	s = yearly(lineOf(40, 0.8, random))
	wantWarning(t, checkDraws(t, line, lineDraws(1, random, s), exactly(s), s), diagnose.CodeStreaks, "from year 19")
}

func TestASeriesThatDoesNotFitTheOthersIsNamed(t *testing.T) {
	for _, c := range []struct {
		series, rows int
		shift        float64
	}{{10, 12, 2.5}, {1000, 2, 7}} {
		random := rand.New(rand.NewPCG(6, 1))
		all := make([]series.Series, c.series)
		for i := range all {
			all[i] = lineOf(c.rows, 0, random)
			all[i].Name = fmt.Sprint("site ", i)
		}
		for row := range c.rows {
			all[7].Values[0][row] += c.shift
		}
		r := checkDraws(t, line, lineDraws(1, random, all...), nil, all...)
		wantWarning(t, r, diagnose.CodeOddSeries, "look at “site 7”.")
		if len(r.Course.Fit) != c.series || len(r.Course.Forecast) != c.series || r.Course.Forecast[7].Series != 7 {
			t.Errorf("got %d fits and %d forecasts", len(r.Course.Fit), len(r.Course.Forecast))
		}
		for i := range all {
			for row := range c.rows {
				all[i].Values[0][row] += float64(i%10) * 3
			}
		}
		if c.rows > 2 {
			wantWarning(t, checkDraws(t, line, lineDraws(1, random, all...), nil, all...), diagnose.CodeMismatch)
		}
	}
}

func TestResidualsNameTheirSeries(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	north, south := lineOf(60, 0, random), lineOf(60, 0.9, random)
	north.Name, south.Name = "north", "south"
	for _, route := range []func(*analysis.Settings, *method.Answer){nil, exactly(north, south)} {
		wantWarning(t, checkDraws(t, line, lineDraws(1, random, north, south), route, north, south), diagnose.CodeStreaks, "of series “south”")
	}
	south.Values = lineOf(60, 0, random).Values
	for row := range south.Rows() {
		south.Values[0][row] += 1.5 * random.NormFloat64()
	}
	known := normalDraws(random, 20, 0.01, 0.5, 0.001, 1, 0.01)
	wantWarning(t, checkDraws(t, line, known, exactly(north, south), north, south), diagnose.CodeSurprises, "of series “south”")
	if r := checkDraws(t, line, known, nil, north, south); !strings.Contains(warningOf(r, diagnose.CodeSurprises)+warningOf(r, diagnose.CodeOddSeries), "“south”") {
		t.Errorf("got %+v", r.Warnings)
	}
}

func TestTheBudgetHolds(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	s := lineOf(30, 0, random)
	for left, trust := range map[int]diagnose.Trust{-5: diagnose.Caution, 0: diagnose.Caution, 100: diagnose.Caution, 500: diagnose.Sound, 2000: diagnose.Sound} {
		r := checkDraws(t, line, lineDraws(1, random, s), func(s *analysis.Settings, a *method.Answer) { s.Budget, a.Result.Simulations = 5000, 5000-left }, s)
		if spent := r.Simulations - (5000 - left); spent > max(left, 0) || spent < left-192 || r.Checks.Trust != trust {
			t.Errorf("with %d left, %d were spent: %+v", left, spent, r.Warnings)
		}
		if f := findingOf(r, diagnose.CodeMismatch); f.Skipped != (left <= 0) || f.Passed == f.Skipped {
			t.Errorf("with %d left: %+v", left, f)
		}
	}
}

func TestTheApproximateCourseFollowsTheHorizonAndTheScenario(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	s := yearly(lineOf(33, 0, random))
	copy(s.Values[0][30:], slices.Repeat([]float64{math.NaN()}, 3))
	for horizon, rows := range map[int]int{0: 3, 2: 2, 40: 40} {
		r := checkDraws(t, line, lineDraws(1, random, s), func(s *analysis.Settings, _ *method.Answer) { s.Horizon = horizon }, s)
		fit, forecast := r.Course.Fit[0], r.Course.Forecast[0]
		if !r.Course.Approximate || len(fit.Mean) != 33 || len(forecast.Mean) != rows || forecast.First != 30 || forecast.Times[1] != "1931" {
			t.Fatalf("horizon %d: %+v", horizon, forecast)
		}
		if math.Abs(forecast.Mean[1]-36) > 1 || math.Abs(fit.SD[15]-1) > 0.3 {
			t.Errorf("the forecast is %g and the fit's SD %g, want about 36 and 1", forecast.Mean[1], fit.SD[15])
		}
	}
}

func TestRemarks(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 1))
	s := yearly(lineOf(30, 0, random))
	draws := lineDraws(1, random, s)
	wantWarning(t, checkDraws(t, line+"derived:\n  root: sqrt(-sigma)\n", draws, nil, s), diagnose.CodeUndefined, "root")
	wantWarning(t, checkDraws(t, line, draws[:8], nil, s), diagnose.CodeUnresolved, "effective sample size of 8")
	wantWarning(t, checkDraws(t, strings.Replace(line, "level: normal(0, 100)", "level: normal(0, 4)", 1), draws, nil, s), diagnose.CodePriorEdge, "level", "tail")

	for i := range draws[:300] {
		draws[i][1] *= -1
	}
	r := checkDraws(t, strings.Replace(line, "slope * t", "abs(slope) * t", 1), draws, nil, s)
	if wantWarning(t, r, diagnose.CodeModes, "slope, 70% near 0.", "30% near -0."); len(r.Warnings) != 1 {
		t.Errorf("got %+v", r.Warnings)
	}

	s.Times.Values[29] += 10
	r = checkDraws(t, line, lineDraws(1, random, s), nil, s)
	if wantWarning(t, r, diagnose.CodeUnevenTimes, "year 1928 to year 1939"); !strings.Contains(r.Checks.Verdict, "uneven") {
		t.Errorf("the verdict is %q", r.Checks.Verdict)
	}
}

func TestNoNoiseAndTooLittlePrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 1))
	of := func(value func(t float64) float64) series.Series {
		s := lineOf(20, 0, random)
		for row := range s.Values[0] {
			s.Values[0][row] = value(float64(row + 1))
		}
		return s
	}
	decay := of(func(t float64) float64 { return math.Exp(-0.2 * t) })
	still := checkDraws(t, "parameters:\n  k: uniform(0, 1)\nobserve:\n  y: exp(-k * t)", normalDraws(random, 0.2, 0.001), func(_ *analysis.Settings, a *method.Answer) {
		a.Findings = []diagnose.Finding{{Code: diagnose.CodeNarrowing, Advice: "Raise the budget."}}
	}, decay)
	if wantWarning(t, still, diagnose.CodeNoNoise, "noise"); warningOf(still, diagnose.CodeNarrowing) != "" {
		t.Errorf("no budget helps a model without noise, but: %+v", still.Warnings)
	}

	extinct := checkDraws(t, "parameters:\n  k: normal(0, 50)\nobserve:\n  y: poisson(exp(min(k, 3)))", normalDraws(random, -60, 5), nil, of(func(float64) float64 { return 0 }))
	if extinct.Checks.Trust != diagnose.Sound {
		t.Errorf("a model that is still only in its posterior: %+v", extinct.Warnings)
	}

	level := of(func(float64) float64 { return 1e7 + 0.1*random.NormFloat64() })
	wantWarning(t, checkDraws(t, "parameters:\n  mu: normal(1e7, 20)\nobserve:\n  y: normal(mu, 0.1)", normalDraws(random, 1e7, 0.02), nil, level), diagnose.CodePrecision, "precision")
}

func TestFailuresAreMeasuredOnThePriorAndPlaced(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	s := lineOf(30, 0, random)
	draws := lineDraws(1, random, s)
	failingAbove := func(slope float64) string {
		return strings.Replace(line, "sigma)", fmt.Sprintf("if(slope < %g, sigma, log(-sigma)))", slope), 1)
	}
	wantWarning(t, checkDraws(t, failingAbove(5), draws, nil, s), diagnose.CodeFailedSimulations, "about 4", "% of the prior", "slope", "clear of the posterior", "undefined")
	slices.SortFunc(draws, func(a, b []float64) int { return int(math.Copysign(1, a[1]-b[1])) })
	wantWarning(t, checkDraws(t, failingAbove(draws[700][1]), draws[:700], nil, s), diagnose.CodeFailedSimulations, "border the posterior")
}

func BenchmarkChecksOfAnExactResult(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	s := lineOf(100, 0, random)
	for draws := lineDraws(1, random, s); b.Loop(); {
		checkDraws(b, line, draws, exactly(s), s)
	}
}
