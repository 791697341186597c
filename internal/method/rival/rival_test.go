package rival

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

var methods = map[string]sampler{"synthetic": Synthetic, "abc": ABC}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func manualSource(m *model.Model, observed series.Series) simulate.Source {
	return must(simulate.Like(m, must(summary.HandPicked(m, observed)), observed))
}

// gaussian observes θ1 and θ1+θ2 ten times each with unit noise, under normal
// priors. It goes by the name whose manual summaries are the raw values.
func gaussian() *model.Model {
	prior := model.Prior{Family: model.Normal, A: 0, B: 0.5}
	return &model.Model{
		Name: "lotka-volterra", Columns: []string{"a", "b"}, Rows: 10,
		Parameters: []model.Parameter{{Name: "theta1", Prior: prior}, {Name: "theta2", Prior: prior}},
		NewSimulator: func([]float64) model.Simulator {
			return func(b *model.Batch) error {
				b.Random.Normal(b.Values)
				for i := range b.Values {
					for parameter := range 1 + i%2 {
						k.Add(b.Values[i:i+1], b.Values[i:], b.Theta[parameter:])
					}
				}
				return nil
			}
		},
	}
}

func TestPosteriorsMatchTheExactOne(t *testing.T) {
	m := gaussian()
	observed := must(m.Simulate([]float64{0.8, -0.3}, m.Rows, 1))
	var a, b float64
	for row := range m.Rows {
		a, b = a+observed.Values[0][row], b+observed.Values[1][row]
	}
	// The posterior's precision is [[24, 10], [10, 14]], with determinant 236.
	means := []float64{(14*(a+b) - 10*b) / 236, (24*b - 10*(a+b)) / 236}
	sds := []float64{math.Sqrt(14. / 236), math.Sqrt(24. / 236)}
	for name, sample := range methods {
		r := must(sample(t.Context(), manualSource(m, observed), observed, Options{Chains: Chains{Steps: 800}, Simulations: 500, Seed: 1}))
		for i, p := range r.Parameters {
			if math.Abs(p.Mean-means[i]) > 0.25*sds[i] || math.Abs(p.SD/sds[i]-1) > 0.15 {
				t.Errorf("%s: %s is %.3f ± %.3f, want %.3f ± %.3f", name, p.Name, p.Mean, p.SD, means[i], sds[i])
			}
		}
		if r.Acceptance < 0.005 || r.Acceptance > 0.5 || r.EffectiveSize < 100 {
			t.Errorf("%s: acceptance %.3f and effective size %.0f", name, r.Acceptance, r.EffectiveSize)
		}
	}
}

// The paper's walk steps on logarithms, so without a likelihood it must still keep the uniform prior.
func TestRickersWalkKeepsThePrior(t *testing.T) {
	m, random := must(model.Named("ricker")), k.Rand(1)
	w, theta, sums := paperWalk, []float64{4, 0.3, 10}, make([]float64, 3)
	const steps = 400_000
	for range steps {
		if next, logRatio := w.propose(m, theta, random); math.Log(random.Float64()) < logRatio {
			theta = next
		}
		for i := range sums {
			sums[i] += m.Parameters[i].Prior.CDF(theta[i]) / steps
		}
	}
	for i, mean := range sums {
		if math.Abs(mean-0.5) > 0.03 {
			t.Errorf("%s averages %.3f of the way through its prior", m.Parameters[i].Name, mean)
		}
	}
}

func TestEffectiveSize(t *testing.T) {
	const rho, n = 0.8, 20_000
	random, chains := k.Rand(1), make([][]float64, 4)
	for c := range chains {
		for x := 0.0; len(chains[c]) < n; x = rho*x + random.NormFloat64() {
			chains[c] = append(chains[c], x)
		}
	}
	if got, want := effectiveSize(chains), 4*n*(1-rho)/(1+rho); math.Abs(got/want-1) > 0.15 {
		t.Errorf("autoregressive chains are worth %.0f draws, want %.0f", got, want)
	}
	if got := effectiveSize([][]float64{slices.Repeat([]float64{1}, 100), make([]float64, 100)}); got > 2.1 {
		t.Errorf("two stuck chains are worth %.1f draws, want 2", got)
	}
}

func TestRickerOnAnyExecutor(t *testing.T) {
	m, truth := must(model.Named("ricker")), []float64{3.8, 0.3, 10}
	observed := must(m.Simulate(truth, 30, 1))
	for name, sample := range methods {
		run := func(seed uint64, executor job.Executor) *Result {
			return must(sample(t.Context(), manualSource(m, observed), observed, Options{Chains: Chains{Steps: 100}, Simulations: 128, Seed: seed, Executor: executor}))
		}
		local := run(1, job.Local{Workers: 3})
		if !reflect.DeepEqual(local, run(1, jobtest.OverTheWire{})) {
			t.Errorf("%s depends on the executor", name)
		}
		if reflect.DeepEqual(local, run(2, nil)) {
			t.Errorf("%s ignores the seed", name)
		}
		for _, i := range []int{0, 2} {
			low, high := m.Parameters[i].Prior.Range()
			if p := local.Parameters[i]; math.Abs(p.Mean-truth[i]) > 3*p.SD || p.SD > (high-low)/6 {
				t.Errorf("%s: %s is %.2f ± %.2f for a true %v", name, p.Name, p.Mean, p.SD, truth[i])
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		sampler, model string
		rows           int
		want           string
	}{{"abc", "ricker", 101, "at most 100"}, {"synthetic", "lotka-volterra", 50, "at least 200"}} {
		m := must(model.Named(c.model))
		observed := must(m.Simulate(m.Draw(k.Rand(1)), c.rows, 1))
		_, err := methods[c.sampler](t.Context(), manualSource(m, observed), observed, Options{Simulations: 100})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s on %s: got %v, want an error with %q", c.sampler, c.model, err, c.want)
		}
	}
}

func BenchmarkRicker(b *testing.B) {
	m := must(model.Named("ricker"))
	observed := must(m.Simulate([]float64{3.8, 0.3, 10}, m.Rows, 1))
	for name, steps := range map[string]int{"synthetic": 200, "abc": ABCSteps} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r := must(methods[name](b.Context(), manualSource(m, observed), observed, Options{Chains: Chains{Steps: steps}, Executor: job.Local{Workers: 1}}))
				b.ReportMetric(r.Acceptance, "acceptance")
				b.ReportMetric(r.EffectiveSize, "draws")
			}
		})
	}
}
