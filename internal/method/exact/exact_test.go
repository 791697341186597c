package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/series"
)

func column(values ...float64) series.Series {
	return series.Series{Columns: []string{"y"}, Values: [][]float64{values}}
}

func replicates(m *model.Model, count, rows int, theta ...float64) (all []series.Series) {
	for i := range count {
		all = append(all, must(m.Simulate(theta, rows+i%3, seed*1000+uint64(i))))
	}
	return all
}

func TestAReplicateWithNoValuesGetsAForecast(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  mu: normal(0, 1)\nstate:\n  x: normal(mu, 1)\nobserve:\n  y: normal(x, 1)"))
	empty := column(math.NaN(), math.NaN())
	result := must(infer(m, empty, column(3)))
	// The posterior is that of the one value, normal(1, 2/3), and a new series adds a variance of 2.
	if mu := result.Parameters[0]; math.Abs(mu.Mean-1) > 0.1 || math.Abs(mu.SD-math.Sqrt(2./3)) > 0.06 {
		t.Errorf("%+v", mu)
	}
	if next := result.Course.Forecast[0]; next.Series != 0 || math.Abs(next.Mean[0]-1) > 0.2 || math.Abs(next.SD[0]-math.Sqrt(8./3)) > 0.15 {
		t.Errorf("%+v", next)
	}
	if _, err := infer(m, empty); err == nil {
		t.Error("a series with no values has a posterior")
	}
}

func TestReplicatesWithNormalEffects(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  mu: normal(50, 1.5)\n  tau: uniform(1, 6)\nstate:\n  x: normal(mu, tau)\nobserve:\n  y: normal(x, 0.1)"))
	observed := replicates(m, 60, 1, 50, 3)
	thetas, weights, evidence := grid(m, 80, func(theta []float64) (total float64) {
		for _, s := range observed {
			y := append([]float64(nil), s.Values[0]...)
			floats.AddConst(-theta[0], y)
			total += autoregression{1, 0, theta[1], 0.1}.smooth(y).logLikelihood
		}
		return total
	})
	result := must(infer(m, observed...))
	checkEstimates(t, result.Parameters, thetas, weights)
	if !(math.Abs(*result.LogEvidence-evidence) < 0.2) {
		t.Errorf("the log evidence is %.2f, not %.2f", *result.LogEvidence, evidence)
	}
	for i, effect := range result.Course.States {
		y := observed[effect.Series].Values[0]
		sd := 0.1 / math.Sqrt(float64(len(y)))
		if effect.Series != i || floats.Min(effect.Mean) != floats.Max(effect.Mean) || math.Abs(effect.Mean[0]-stat.Mean(y, nil)) > 0.3*sd || math.Abs(effect.SD[0]/sd-1) > 0.2 {
			t.Errorf("series %d has the effect %v ± %v, and the values %v", i, effect.Mean, effect.SD, y)
		}
	}
}

func TestReplicatesWithGammaAndBetaEffects(t *testing.T) {
	logGamma := func(x float64) float64 { y, _ := math.Lgamma(x); return y }
	logBeta := func(a, b float64) float64 { return logGamma(a) + logGamma(b) - logGamma(a+b) }
	for effect, logLikelihood := range map[string]func(a, b, sum, rows float64) float64{
		"gamma(a, b)\nobserve:\n  y: poisson(100 * x)": func(a, b, sum, rows float64) float64 {
			return a*math.Log(b) - logGamma(a) + logGamma(a+sum) - (a+sum)*math.Log(b+100*rows)
		},
		"beta(a, b)\nobserve:\n  y: binomial(100, x)": func(a, b, sum, rows float64) float64 {
			return logBeta(a+sum, b+100*rows-sum) - logBeta(a, b)
		},
	} {
		m := must(modelfile.Parse("parameters:\n  a: loguniform(0.2, 5)\n  b: loguniform(0.5, 12)\nstate:\n  x: " + effect))
		observed := replicates(m, 24, 3, 0.7, 3)
		thetas, weights, _ := grid(m, 60, func(theta []float64) (total float64) {
			for _, s := range observed {
				total += logLikelihood(theta[0], theta[1], floats.Sum(s.Values[0]), float64(s.Rows()))
			}
			return total
		})
		checkEstimates(t, must(infer(m, observed...)).Parameters, thetas, weights)
	}
}

// Thirty-one group means under a common, vague precision have a normal-gamma posterior.
func TestThirtyTwoParameters(t *testing.T) {
	const groups, each = 31, 3
	if os.Getenv("DIRE_CASES") == "" {
		t.Skip("this long test runs with the cases, and DIRE_CASES is not set")
	}
	text, mean := "parameters:\n  tau: gamma(0.001, 0.001)\n", "0"
	for g := range groups {
		text, mean = text+fmt.Sprintf("  m%d: normal(0, 1000)\n", g), mean+fmt.Sprintf(" + m%d * (t %% %d == %d)", g, groups, (g+1)%groups)
	}
	m := must(modelfile.Parse(text + "observe:\n  y: normal(" + mean + ", 1 / sqrt(tau))"))
	random, y, means, squares := k.Rand(seed), make([]float64, groups*each), make([]float64, groups), 0.0
	for i := range y {
		y[i] = float64(i%groups) + 2*random.NormFloat64()
		means[i%groups] += y[i] / each
	}
	for i := range y {
		away := y[i] - means[i%groups]
		squares += away * away
	}
	tau := distuv.Gamma{Alpha: groups * (each - 1) / 2, Beta: squares / 2}
	result := must(infer(m, column(y...)))
	checkEstimate(t, result.Parameters[0], tau.Mean(), tau.StdDev())
	for g, mean := range means {
		checkEstimate(t, result.Parameters[1+g], mean, math.Sqrt(tau.Beta/(tau.Alpha-1)/each))
	}
}

func TestAwkwardPosteriorsAgreeWithAGrid(t *testing.T) {
	normal := func(sd float64, mean func(a, b, t float64) float64) func(a, b, t, y float64) float64 {
		return func(a, b, t, y float64) float64 { return distuv.Normal{Mu: mean(a, b, t), Sigma: sd}.LogProb(y) }
	}
	for name, c := range map[string]struct {
		text       string
		theta      []float64
		logDensity func(a, b, t, y float64) float64
	}{
		"four modes": {
			"a: uniform(-2, 3)\n  b: normal(0.3, 1)\nobserve:\n  y: normal(a^2 + abs(b) * t / 5, 0.5)", []float64{1.5, 1},
			normal(0.5, func(a, b, t float64) float64 { return a*a + math.Abs(b)*t/5 }),
		},
		"a ring": {
			"a: uniform(-2, 2)\n  b: uniform(-1, 2)\nobserve:\n  y: normal(a^2 + b^2, 0.4)", []float64{1, 1},
			normal(0.4, func(a, b, _ float64) float64 { return a*a + b*b }),
		},
		"a whole number, under a constraint": {
			"a: integer(1, 40)\n  b: beta(2, 2)\nconstraints: [a * b < 12]\nobserve:\n  y: binomial(a, b)", []float64{14, 0.6},
			func(a, b, _, y float64) float64 { return distuv.Binomial{N: a, P: b}.LogProb(y) },
		},
		"heavy and truncated priors": {
			"a: cauchy(0, 1)\n  b: truncated(normal(0, 1), 0.5, 3)\nobserve:\n  y: normal(a, b)", []float64{1, 0.6},
			func(a, b, _, y float64) float64 { return distuv.Normal{Mu: a, Sigma: b}.LogProb(y) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := must(modelfile.Parse("parameters:\n  " + c.text))
			observed := must(m.Simulate(c.theta, 12, seed))
			thetas, weights, evidence := grid(m, 240, func(theta []float64) (total float64) {
				for row, y := range observed.Values[0] {
					total += c.logDensity(theta[0], theta[1], float64(row+1), y)
				}
				return total
			})
			result := must(infer(m, observed))
			checkEstimates(t, result.Parameters, thetas, weights)
			if !(math.Abs(*result.LogEvidence-evidence) < 0.1) {
				t.Errorf("the log evidence is %.2f, not %.2f", *result.LogEvidence, evidence)
			}
		})
	}
}

func TestTheBuiltInProcessesAgreeWithTheirLikelihoods(t *testing.T) {
	for _, name := range []string{"arch", "ma2", "ricker"} {
		m := must(model.Named(name))
		observed := must(m.Simulate(m.Example(), 30, 1))
		filtered := func(m *model.Model) float64 {
			r := newRecord(m, observed)
			r.Route = filtered
			out := must(likelihoodJob{Model: job.Model{Model: m}, Records: []record{r}, Thetas: [][]float64{m.Example()}, Particles: 40_000}.Run(t.Context()))
			return out.(likelihoodOutput).Estimates[0].LogLikelihood
		}
		var want float64
		if m.LogLikelihood != nil {
			want = m.LogLikelihood(m.Example(), m.ConstantValues(), observed.Values[0])
		} else {
			files := gallery.Files()
			want = filtered(must(modelfile.Parse(files[slices.IndexFunc(files, func(f gallery.File) bool { return f.Name == name })].Text)))
		}
		if got := filtered(m); !(math.Abs(got-want) < 0.2) {
			t.Errorf("%s's filter gives %.2f, not %.2f", name, got, want)
		}
	}
}

func TestOneResultWhereverTheJobsRun(t *testing.T) {
	m := must(model.Named("ricker"))
	observed := []series.Series{must(m.Simulate(m.Example(), 12, 1)), must(m.Simulate(m.Example(), 5, 2))}
	want := must(infer(m, observed...))
	for name, executor := range map[string]job.Executor{"three workers": job.Local{Workers: 3}, "over the wire": jobtest.OverTheWire{}} {
		setup := setupFor(m)
		setup.Env.Executor = executor
		if got := must(From(t.Context(), setup, observed, nil)).Result; !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives another result", name)
		}
	}
	setup := setupFor(m)
	setup.Settings.Horizon = 7
	got := must(From(t.Context(), setup, observed, nil)).Result
	if !reflect.DeepEqual(got.Posterior, want.Posterior) || len(got.Course.Forecast[1].Mean) != 7 {
		t.Error("a horizon should change the forecast alone")
	}
}

func TestTheFitOfAColumnWithoutNoiseLooksOneRowAhead(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  mu: normal(0, 0.01)\nstate: {x: 0}\nstep:\n  - x = 0.5 * x + normal(mu, 1)\nobserve:\n  y: x"))
	course := must(infer(m, column(4, -2, 1))).Course
	for row, mean := range []float64{0, 2, -1} {
		if fit := course.Fit[0]; math.Abs(fit.Mean[row]-mean) > 0.15 || math.Abs(fit.SD[row]-1) > 0.1 || course.States[0].SD[row] > 1e-5 {
			t.Errorf("row %d has the fit %v ± %v", row, fit.Mean[row], fit.SD[row])
		}
	}
	if want := -(16+16+4)/6. - logRootTwoPi; math.Abs(*course.PredictiveScore-want) > 0.01 {
		t.Errorf("the predictive score is %v, not %v", *course.PredictiveScore, want)
	}
}

func TestAScenarioIsForecastFromItsInputs(t *testing.T) {
	m := must(modelfile.Parse(`
parameters:
  gain: normal(2, 0.001)
inputs: [dose]
time: day
state: {x: 0}
derivatives: {x: gain * dose}
observe:
  y: normal(x, 0.1)`))
	observed := must(series.Read([]byte("day,dose,y\n0,1,0.1\n2,0,4\n3,5,\n7,0,\n"), m.ReadOptions(series.Options{}))).Series
	forecast := must(infer(m, observed)).Course.Forecast[0]
	if forecast.First != 2 || !slices.Equal(forecast.Times, []string{"3", "7"}) || !floats.EqualApprox(forecast.Mean, []float64{4, 44}, 0.02) {
		t.Errorf("the forecast is %v at %v", forecast.Mean, forecast.Times)
	}
}

func TestGivenRowsAreConditionedOn(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  rho: normal(0, 10)\ngiven: 1\nstate: {y: 0}\nstep:\n  - y = normal(rho * y, 1)\nobserve:\n  y: y"))
	result := must(infer(m, column(100, 50)))
	checkEstimate(t, result.Parameters[0], 0.5, 0.01)
	if rows := result.Course.Residuals[0].Rows; !slices.Equal(rows, []int{1}) {
		t.Errorf("there are residuals for the rows %v", rows)
	}
}

type shelf map[string][]byte

func (s shelf) Load(key string) ([]byte, bool)     { data, ok := s[key]; return data, ok }
func (s shelf) Save(key string, data []byte) error { s[key] = data; return nil }

func TestAWatchedRunIsPreviewedAndKept(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  b: uniform(0.5, 2)\nstate: {x: 0}\nstep:\n  - x = normal(0, b)\nobserve:\n  y: normal(x, 2)"))
	observed, setup, store, previews := []series.Series{must(m.Simulate([]float64{1}, 200, 1))}, setupFor(m), shelf{}, 0
	setup.Env.Store, setup.Env.Previews, setup.Env.Progress = store, true, func(p analysis.Progress) {
		if p.Preview != nil {
			previews++
		}
	}
	first := must(From(t.Context(), setup, observed, nil)).Result
	if previews == 0 || len(store) != 1 {
		t.Fatalf("%d previews were shown, and %d results kept", previews, len(store))
	}
	previews = 0
	if again := must(From(t.Context(), setup, observed, nil)).Result; previews > 0 || !reflect.DeepEqual(again, first) {
		t.Errorf("the second run showed %d previews, or gave another result", previews)
	}
	observed[0].Values[0][7]++
	if setup.Bare = true; must(From(t.Context(), setup, observed, nil)) != nil && previews == 0 {
		t.Error("another series got the kept result")
	}
}

func TestANeedleOfAFrequencyIsFound(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  omega: uniform(0.1, 3)\n  amp: uniform(0, 2)\n  phase: uniform(-3, 3)\nobserve:\n  y: normal(amp * sin(omega * t + phase), 1)"))
	const rows, amp = 700, 0.55
	setup := setupFor(m)
	setup.Bare = true
	omega := must(From(t.Context(), setup, []series.Series{must(m.Simulate([]float64{1.3, amp, 0.5}, rows, seed))}, nil)).Result.Parameters[0]
	if sd := math.Sqrt(24./(rows*rows*rows)) / amp; math.Abs(omega.Mean-1.3) > 4*sd || math.Abs(math.Log((omega.Upper-omega.Lower)/(4*sd))) > 0.5 {
		t.Errorf("omega is %v ± %v, not 1.3 ± %v", omega.Mean, omega.SD, sd)
	}
}

func TestAWrongHintDoesNoHarm(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  mu: normal(0, 10)\nobserve:\n  y: normal(mu, 0.1)"))
	hint := must(infer(m, column(-7))).Posterior
	checkEstimate(t, must(From(t.Context(), setupFor(m), []series.Series{column(3)}, &hint)).Result.Parameters[0], 3, 0.1)
}

func TestAFailureSaysWhy(t *testing.T) {
	const prior = "parameters:\n  a: uniform(3.6, 4)\n"
	chaos := prior + "state: {x: 0.3}\nstep:\n  - x = a * x * (1 - x)\nobserve:\n  y: normal(x, 0.02)"
	for _, c := range []struct {
		text     string
		observed series.Series
		want     string
	}{
		{prior + "observe:\n  y: poisson(a)", column(1, 4, 2.5, 3), "row 3"},
		{"parameters:\n  a: uniform(0, 2e6)\nobserve:\n  y: normal(a - 1e6, 0.01)", column(0.31, 0.3, 0.32), "precision"},
		{chaos, must(must(modelfile.Parse(chaos)).Simulate([]float64{3.9}, 150, 1)), ""},
	} {
		var failure *Unresolved
		if _, err := infer(must(modelfile.Parse(c.text)), c.observed); !errors.As(err, &failure) || !strings.Contains(failure.Reason, c.want) {
			t.Errorf("%s\ngives %v, which should be unresolved and say %q", c.text, err, c.want)
		}
	}
	if err := must(Kind.New(setupFor(must(model.Named("lotka-volterra"))))).Serves([]series.Series{{Values: [][]float64{{1}, {1}}}}); err == nil || !strings.Contains(err.Error(), "no density") {
		t.Errorf("a model that only simulates gives %v", err)
	}
}

func TestACancelledRunStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := must(model.Named("ricker"))
	if _, err := From(ctx, setupFor(m), []series.Series{column(3, 9)}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
