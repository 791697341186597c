package rounds

import (
	"context"
	"errors"
	"flag"
	"maps"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

var update = flag.Bool("update", false, "write the samples of the stored formats")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func init() {
	job.OpenModel = func(_, source string) (*model.Model, error) { return modelfile.Parse(source) }
}

func square(x float64) float64 { return x * x }

func quiet() Environment {
	return Environment{Executor: job.Local{}, Progress: func(analysis.Progress, func() *posterior.Posterior) {}}
}

// problem has one series of the model at θ.
func problem(text string, rows int, theta ...float64) Problem {
	m := must(modelfile.Parse(text))
	return Problem{Model: m, Observed: []series.Series{must(m.Simulate(theta, rows, 5))}, Seed: 1, Steps: 300, Simulations: 256}
}

// wantNear compares with exact means and SDs.
func wantNear(t *testing.T, r *Result, exact ...[2]float64) {
	t.Helper()
	for i, want := range exact {
		if got := r.Posterior.Parameters[i]; !(math.Abs(got.Mean-want[0]) < 0.4*want[1] && got.SD > 0.8*want[1] && got.SD < 1.3*want[1]) {
			t.Errorf("%s is %g ± %g after %d rounds, want %g ± %g", got.Name, got.Mean, got.SD, r.Rounds, want[0], want[1])
		}
	}
	for _, f := range r.Findings {
		if !f.Passed {
			t.Error(f.Found)
		}
	}
}

// onGrid returns the exact moments of one parameter under a flat prior.
func onGrid(low, high float64, logLikelihood func(float64) float64) [2]float64 {
	var values, weights []float64
	for i := range 20_000 {
		values = append(values, low+(high-low)*(float64(i)+0.5)/20_000)
		weights = append(weights, logLikelihood(values[i]))
	}
	top := slices.Max(weights)
	for i := range weights {
		weights[i] = math.Exp(weights[i] - top)
	}
	mean, variance := stat.PopMeanVariance(values, weights)
	return [2]float64{mean, math.Sqrt(variance)}
}

func TestALineUnderVaguePriorsMatchesLeastSquares(t *testing.T) {
	p := problem("parameters:\n  level: normal(0, 100)\n  slope: normal(0, 100)\n  sigma: lognormal(0, 3)\nobserve:\n  y: normal(level + slope * t, sigma)", 30, 20, 0.5, 1)
	y, times := p.Observed[0].Values[0], make([]float64, 30)
	for i := range times {
		times[i] = float64(i + 1)
	}
	level, slope := stat.LinearRegression(times, y, nil, false)
	squares := 0.0
	for i := range y {
		squares += square(y[i] - level - slope*times[i])
	}
	variance, spread := squares/26, 29*stat.Variance(times, nil) // Student's t with 28 degrees of freedom
	wantNear(t, must(Run(t.Context(), p, quiet())), [2]float64{level, math.Sqrt(variance * (1./30 + 15.5*15.5/spread))}, [2]float64{slope, math.Sqrt(variance / spread)})
}

func warnsOfFaintMass(r *Result) bool {
	return slices.ContainsFunc(r.Findings, func(f diagnose.Finding) bool { return f.Code == CodeFaintMass && f.Failed() })
}

func TestANarrowPeakFarAwayIsNotLostInSilence(t *testing.T) {
	p := problem("parameters:\n  r: uniform(2.6, 3.2)\nstate: {x: 0.3}\nstep:\n  - x = x * exp(r * (1 - x))\nobserve:\n  y: normal(x, 0.12)", 13, 3)
	// On a grid, 1.4% of the posterior lies near 3.001, which is 60 of the main peak's SDs from it.
	p.Observed[0].Values[0] = []float64{2.635, -0.2716, 0.6035, 2.048, 0.2837, 1.749, 0.4057, 2.31, 0.1168, 0.8817, 1.176, 0.4235, 2.211}
	warned := false
	for p.Seed = 2; p.Seed < 5; p.Seed++ {
		r := must(Run(t.Context(), p, quiet()))
		if far := 1 - r.Posterior.CDF(0, 2.995); (far < 0.003 || far > 0.06) && !warnsOfFaintMass(r) {
			t.Errorf("with seed %d the far peak has a mass of %.2g", p.Seed, far)
		}
		warned = warned || warnsOfFaintMass(r)
	}
	if !warned {
		t.Error("no run needed its second look")
	}
}

func TestMassWhereAParameterHasNoEffectIsPointedOut(t *testing.T) {
	const wave = "parameters:\n  omega: uniform(0.1, 3)\n  amplitude: uniform(0, 2)\nobserve:\n  y: normal(amplitude * sin(omega * t) + LEVEL, 1)"
	for _, c := range []struct {
		level     string
		amplitude float64
		want      bool
	}{{"0", 0.5, true}, {"0", 1, false}, {"omega", 0.5, false}} {
		r := &run{Problem: problem(strings.Replace(wave, "LEVEL", c.level, 1), 200, 1, c.amplitude), Environment: quiet()}
		r.designs = []series.Design{r.Model.DesignOf(r.Observed[0])}
		p := &posterior.Posterior{Parameters: []posterior.Estimate{{Name: "omega", Mean: 1, Median: 1, SD: 0.001}, {Name: "amplitude", Mean: c.amplitude, Median: c.amplitude, SD: 0.1}}}
		if got := warnsOfFaintMass(&Result{Findings: must(r.faintMass(t.Context(), r.wholeSource(), p))}); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestBothModesAreKept(t *testing.T) {
	p := problem("parameters:\n  omega: uniform(0, 2 * pi)\nobserve:\n  y: normal(cos(omega * t), 0.5)", 30, 1.1)
	peak := onGrid(0, math.Pi, func(omega float64) (sum float64) {
		for i, y := range p.Observed[0].Values[0] {
			sum -= 2 * square(y-math.Cos(omega*float64(i+1)))
		}
		return sum
	})
	found := must(Run(t.Context(), p, quiet())).Posterior
	for _, centre := range []float64{peak[0], 2*math.Pi - peak[0]} {
		if mass := found.CDF(0, centre+3*peak[1]) - found.CDF(0, centre-3*peak[1]); math.Abs(mass-0.5) > 0.12 {
			t.Errorf("the mode at %.3f has a mass of %.2f", centre, mass)
		}
	}
}

func TestTheRoundsWorkTowardsTheDataWhereThePriorExplodes(t *testing.T) {
	p := problem("parameters:\n  phi: uniform(-30, 30)\nstate: {x: 0}\nstep:\n  - x = normal(phi * x, 1)\nobserve:\n  y: x", 40, 0.6)
	wantNear(t, must(Run(t.Context(), p, quiet())), onGrid(-2, 2, func(phi float64) (sum float64) {
		y := p.Observed[0].Values[0]
		for i := 1; i < len(y); i++ {
			sum -= square(y[i]-phi*y[i-1]) / 2
		}
		return sum
	}))
}

func TestWhereEverySimulationOverflowsTheFirstRowsServe(t *testing.T) {
	const text = "parameters:\n  a[4]: normal(0, 30)\nstate: {x: 1}\nstep:\n  - x = normal(a[1] * x + a[2] * x[t-1] + a[3] * x[t-2] + a[4] * x[t-3], 1)\nobserve:\n  y: x"
	r := &run{Problem: problem(text, 200, 0.5, 0.2, 0, 0), Environment: quiet(), random: k.Rand(1)}
	r.designs = []series.Design{r.Model.DesignOf(r.Observed[0])}
	r.plan = must(newPlan(r.Problem, 200))
	r.begin()
	source, other, err := r.probe(t.Context(), r.plan.size(r.state))
	if err != nil || source.Designs[0].Rows > 12 || other.successShare() < workableShare {
		t.Errorf("%d rows: %v", source.Designs[0].Rows, err)
	}
}

func TestReplicatesOfDifferentDesignsShareOnePosterior(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  gain: normal(0, 50)\ninputs: [dose]\ntime: day\nobserve:\n  y: normal(gain * dose * t, 1)"))
	p, random := Problem{Model: m, Seed: 1, Steps: 300, Simulations: 256}, k.Rand(1)
	var products, squares float64
	for i := range 9 {
		s := series.Series{Columns: m.Columns, Values: [][]float64{nil}, Times: &series.Times{}, Inputs: []series.Input{{Name: "dose"}}}
		for row := range 1 + i%4 {
			day, dose := float64(row)+random.Float64(), 1+float64(i%3)
			y := 7*dose*day + random.NormFloat64()
			if i == 3 && row == 1 {
				y = math.NaN()
			} else {
				products, squares = products+y*dose*day, squares+dose*day*dose*day
			}
			s.Values[0], s.Times.Values, s.Inputs[0].Values = append(s.Values[0], y), append(s.Times.Values, day), append(s.Inputs[0].Values, dose)
		}
		p.Observed = append(p.Observed, s)
	}
	wantNear(t, must(Run(t.Context(), p, quiet())), [2]float64{products / squares, 1 / math.Sqrt(squares)})
}

func level() Problem {
	p := problem("parameters:\n  mu: uniform(-50, 50)\nobserve:\n  y: normal(mu, 1)", 4, 12)
	p.Steps, p.Simulations = 80, 128
	return p
}

func TestABudgetCapsAndCountsEverySimulation(t *testing.T) {
	for _, budget := range []int{LeastBudget, 2700, 20_000} {
		p := level()
		var made atomic.Int64
		counted, simulator := *p.Model, p.Model.NewSimulator
		counted.NewSimulator = func(constants []float64) model.Simulator {
			simulate := simulator(constants)
			return func(b *model.Batch) error { made.Add(model.Lanes); return simulate(b) }
		}
		p.Model, p.Budget = &counted, budget
		r := must(Run(t.Context(), p, quiet()))
		if r.Simulations > budget || r.Simulations != int(made.Load()) {
			t.Errorf("a budget of %d: %d simulations were made and %d counted", budget, made.Load(), r.Simulations)
		}
		if budget == LeastBudget && (r.Findings[1].Passed || !strings.Contains(r.Findings[1].Advice, "budget")) {
			t.Errorf("one round cannot show that the posterior has stopped narrowing, but: %+v", r.Findings[1])
		}
		if budget == 20_000 {
			wantNear(t, r, [2]float64{stat.Mean(p.Observed[0].Values[0], nil), 0.5})
		}
	}
	p := level()
	p.Budget = LeastBudget - 1
	if _, err := Run(t.Context(), p, quiet()); err == nil || !strings.Contains(err.Error(), "budget") {
		t.Error("got", err)
	}
}

type memory map[string][]byte

func (m memory) Load(key string) ([]byte, bool)     { data, ok := m[key]; return data, ok }
func (m memory) Save(key string, data []byte) error { m[key] = data; return nil }

func TestTheResultDependsOnNeitherWorkersNorInterruptions(t *testing.T) {
	p, env := level(), quiet()
	env.Executor = job.Local{Workers: 1}
	want := must(Run(t.Context(), p, env))

	store := memory{"key": []byte("damaged")}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	env = Environment{Executor: job.Local{Workers: 3}, Checkpoints: store, Key: "key", Progress: func(p analysis.Progress, _ func() *posterior.Posterior) {
		if p.Round == 2 && p.Stage == analysis.Training {
			cancel()
		}
	}}
	if _, err := Run(ctx, p, env); !errors.Is(err, context.Canceled) {
		t.Fatal("got", err)
	}
	stopped := maps.Clone(store)
	env.Executor, env.Progress = jobtest.OverTheWire{}, func(p analysis.Progress, _ func() *posterior.Posterior) {
		if p.Round < 2 || p.Resumed == 0 {
			t.Fatalf("it began again: %+v", p)
		}
	}
	if got := must(Run(t.Context(), p, env)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got.Posterior.Parameters, want.Posterior.Parameters)
	}
	if stored := must(ReadResult(p, must(want.MarshalBinary()))); !reflect.DeepEqual(stored, want) {
		t.Error("the stored result differs")
	}
	if *update {
		want.Posterior = must(posterior.New([]string{"mu"}, want.Posterior.Sample(50, 1), make([]float64, 50)))
		if err := errors.Join(os.WriteFile("testdata/v1.round", stopped["key"], 0o644), os.WriteFile("testdata/v1.rounds", must(want.MarshalBinary()), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStoredSamplesOpen(t *testing.T) {
	p := level()
	mean := stat.Mean(p.Observed[0].Values[0], nil)
	data := must(os.ReadFile("testdata/v1.rounds"))
	if got := must(ReadResult(p, data)).Posterior.Parameters[0]; math.Abs(got.Mean-mean) > 0.3 {
		t.Errorf("got %+v", got)
	}
	r := &run{Problem: p, Environment: Environment{Key: "key", Checkpoints: memory{"key": must(os.ReadFile("testdata/v1.round"))}}}
	if !r.resume() || r.Round != 2 || len(r.inherited) == 0 || math.Abs(p.Model.Parameters[0].Prior.FromNormal(r.Region.Whole.Mean[0])-mean) > 3 {
		t.Errorf("got %+v", r.state)
	}
	r.Problem = problem("parameters:\n  a: uniform(0, 1)\n  b: uniform(0, 1)\nobserve:\n  y: normal(a, b)", 4, 0.5, 0.5)
	if _, err := ReadResult(r.Problem, data); err == nil || r.resume() {
		t.Error("another model's files were taken")
	}
}

func TestASeriesThatTheModelCannotMakeIsUnfamiliar(t *testing.T) {
	p := problem("parameters:\n  sigma: loguniform(0.1, 10)\nobserve:\n  y: normal(0, sigma)", 24, 1)
	p.Steps, p.Simulations = 80, 512
	for _, fading := range []bool{false, true} {
		for i := 12; i < 24 && fading; i++ {
			p.Observed[0].Values[0][i] /= 30
		}
		if f := must(Run(t.Context(), p, quiet())).Findings[2]; f.Code != CodeUnfamiliar || f.Passed == fading {
			t.Errorf("with fading noise %t: %+v", fading, f)
		}
	}
}

func TestEnoughEndsTheRoundsAndSaysSo(t *testing.T) {
	env, enough := quiet(), make(chan struct{})
	close(enough)
	env.Enough = enough
	if r := must(Run(t.Context(), level(), env)); r.Rounds != 1 || !r.Stopped || r.Findings[1].Passed {
		t.Errorf("%d rounds, %+v", r.Rounds, r.Findings)
	}
}

func TestTheSelfTestFailsAHeadThatIsTooSure(t *testing.T) {
	r := &run{Problem: level(), Environment: quiet(), random: k.Rand(1)}
	r.designs = []series.Design{r.Model.DesignOf(r.Observed[0])}
	r.plan = must(newPlan(r.Problem, 4))
	r.begin()
	size := r.plan.size(r.state)
	source, other, err := r.probe(t.Context(), size)
	if err != nil {
		t.Fatal(err)
	}
	h, _, err := r.train(t.Context(), source, size, other)
	if err != nil {
		t.Fatal(err)
	}
	fresh := must(r.simulate(t.Context(), source, 1024, func(int) {}))
	for _, sure := range []bool{false, true} {
		if sure {
			h.Normal, h.Flexible = 8*h.Normal, 8*h.Flexible
		}
		e := must(newEstimate(r.Model, h, source.Cells(r.Observed), r.random))
		f := SelfTest(r.Model, e.ranks(e.nearest(fresh, other.points), other.points, r.random), "advice")
		if f.Passed == sure || strings.HasPrefix(f.Found, "DIRE did not find the posterior") != sure {
			t.Errorf("too sure is %t: %+v", sure, f)
		}
	}
	if f := SelfTest(r.Model, nil, "advice"); f.Passed || !f.Skipped {
		t.Errorf("without simulations: %+v", f)
	}
}

func TestTheFitsCorrectTheHeadOnlyBeyondTheirNoise(t *testing.T) {
	random, spread := k.Rand(1), priorRegion(1).Whole
	for _, slope := range []float64{0, 0.5} {
		var nodes, differences [][]float64
		for range 32 {
			node := random.NormFloat64()
			list := []float64{3 + slope*node + 0.1*random.NormFloat64()}
			for range 10 {
				list = append(list, list[0]+0.1/3*random.NormFloat64())
			}
			nodes, differences = append(nodes, []float64{node}), append(differences, list)
		}
		at := newCorrection(nodes, differences, spread).at([][]float64{{-1}, {1}})[0]
		if got := (at[1] - at[0]) / 2; math.Abs(got-slope) > 0.06 {
			t.Errorf("the correction's slope is %.2f, want %g", got, slope)
		}
	}
}
