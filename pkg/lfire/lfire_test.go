package lfire

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
	"github.com/dire-go/dire/pkg/train"
	"github.com/dire-go/dire/pretrained"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func shipped(name, kind string) (*model.Model, summary.Summary) {
	return must(model.Named(name)), summary.Learned(must(network.Read(must(pretrained.Read(name + "-" + kind + ".network")))))
}

func infer(t *testing.T, m *model.Model, s summary.Summary, o Options, observed series.Series) *Result {
	t.Helper()
	r, err := must(New(m, s, o)).Infer(t.Context(), observed)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func exact(m *model.Model, logLikelihood func(theta []float64) float64) *posterior.Posterior {
	p, _, err := posterior.Integrate(m, func(thetas [][]float64) (scores []float64) {
		for _, theta := range thetas {
			scores = append(scores, logLikelihood(theta))
		}
		return scores
	}, 2048)
	return must(p, err)
}

func TestPosteriorsAreNearTheExactOnes(t *testing.T) {
	uniform := func(name string, low, high float64) map[string]model.Prior {
		return map[string]model.Prior{name: {Family: model.Uniform, A: low, B: high}}
	}
	for name, c := range map[string]struct {
		model     string
		rows      int
		gaps      bool
		priors    map[string]model.Prior
		constants map[string]float64
	}{
		"short":        {model: "arch", rows: 20},
		"gaps":         {model: "ma2", rows: 100, gaps: true},
		"zoomed":       {model: "ma2", rows: 400, constants: map[string]float64{"sigma": 30}},
		"narrow prior": {model: "arch", rows: 50, priors: uniform("theta1", 0.3, 0.6)},
		"wider prior":  {model: "arch", rows: 50, priors: uniform("theta2", 0, 1.5)},
	} {
		if name != "short" && testing.Short() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			m, s := shipped(c.model, network.Pooled)
			m = must(m.With(c.priors, c.constants))
			e := must(New(m, s, Options{Simulations: 400}))
			var misses, ratios []float64
			for seed := range uint64(6) {
				observed := must(m.Simulate([]float64{0.4, 0.3}, c.rows, seed))
				for row := 3; c.gaps && row < c.rows; row += 9 {
					observed.Values[0][row] = math.NaN()
				}
				r := must(e.Infer(t.Context(), observed))
				if !r.Resolved || slices.ContainsFunc(r.Nodes, func(theta []float64) bool { return !m.Supports(theta) }) {
					t.Error("unresolved, or mass outside the prior")
				}
				for i, want := range exact(m, func(theta []float64) float64 { return m.LogLikelihood(theta, m.ConstantValues(), observed.Values[0]) }).Parameters {
					misses, ratios = append(misses, math.Abs(r.Parameters[i].Mean-want.Mean)/want.SD), append(ratios, r.Parameters[i].SD/want.SD)
				}
			}
			slices.Sort(misses)
			slices.Sort(ratios)
			if middle := len(misses) / 2; !(misses[middle] <= 0.35 && ratios[middle] >= 0.9 && ratios[middle] <= 1.3) {
				t.Errorf("errors in exact SDs %.2f, ratios of SDs %.2f", misses, ratios)
			}
		})
	}
}

// level is white noise around θ + shift. A run survives with the chance exp(−hazard·(θ + 2)).
func level(shift, hazard float64) *model.Model {
	return &model.Model{
		Name: "level", Columns: []string{"x"}, Rows: 10,
		Parameters: []model.Parameter{{Name: "level", Prior: model.Prior{Family: model.Uniform, A: -2, B: 2}}},
		Constants:  []model.Constant{{Name: "shift", Value: shift}, {Name: "hazard", Value: hazard}},
		NewSimulator: func(constants []float64) model.Simulator {
			return func(b *model.Batch) error {
				b.Random.Normal(b.Values)
				for lane, theta := range b.Theta[0] {
					for t := range b.Values {
						b.Values[t][lane] = 2*b.Values[t][lane] + theta + float32(constants[0])
					}
					b.Failed[lane] = rand.New(b.Random.Lane(lane)).ExpFloat64() < constants[1]*float64(theta+2)
				}
				return nil
			}
		},
	}
}

// The network here has seen neither failures nor a shift, so only the fits can account for them.
func TestFitsAccountForWhatTheNetworkNeverSaw(t *testing.T) {
	if testing.Short() {
		t.Skip("trains a network")
	}
	s := summary.Learned(must(train.Network(t.Context(), level(0, 0), train.Options{Steps: 200})))
	for _, c := range []struct{ shift, hazard float64 }{{0, 1}, {1, 0}} {
		for _, grid := range []int{0, 30} {
			m := level(c.shift, c.hazard)
			e := must(New(m, s, Options{Grid: grid, Simulations: 1000}))
			const tasks = 10
			var bias, ratio float64
			for seed := range uint64(tasks) {
				observed := must(level(c.shift, 0).Simulate([]float64{-0.3}, 10, seed))
				want := exact(m, func(theta []float64) float64 {
					return -10*math.Pow(theta[0]+c.shift-stat.Mean(observed.Values[0], nil), 2)/8 - c.hazard*(theta[0]+2)
				}).Parameters[0]
				r := must(e.Infer(t.Context(), observed))
				bias, ratio = bias+(r.Parameters[0].Mean-want.Mean)/want.SD/tasks, ratio+r.Parameters[0].SD/want.SD/tasks
				if failed := slices.Max(r.Failed) > 0; failed != (c.hazard > 0) {
					t.Errorf("failures counted: %v", r.Failed)
				}
			}
			// Ignoring the failures would be 0.6 SDs off, and ignoring the shift 1.6.
			if !(math.Abs(bias) < 0.2 && ratio > 0.87 && ratio < 1.15) {
				t.Errorf("%+v, grid %d: off by %.2f exact SDs, with %.2f times their width", c, grid, bias, ratio)
			}
		}
	}
}

func TestEveryExecutorGivesTheSameResult(t *testing.T) {
	for kind, grid := range map[string]int{network.Pooled: 0, network.DireNet: 4} {
		m, s := shipped("arch", kind)
		observed, o := must(m.Simulate([]float64{0.3, 0.7}, 100, 1)), Options{Grid: grid, Simulations: 100, Executor: job.Local{Workers: 1}}
		want := infer(t, m, s, o, observed)
		for _, o.Executor = range []job.Executor{job.Local{Workers: 3}, jobtest.OverTheWire{}} {
			if !reflect.DeepEqual(infer(t, m, s, o, observed), want) {
				t.Errorf("%s: %T gives another result", kind, o.Executor)
			}
		}
	}
}

func TestMonteCarloErrorIsTheSpreadOverSeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("repeats a run")
	}
	m, s := shipped("arch", network.Pooled)
	observed := must(m.Simulate([]float64{0.3, 0.5}, 20, 2))
	var sum, squares, claimed float64
	const seeds = 12
	for seed := range uint64(seeds) {
		p := infer(t, m, s, Options{Simulations: 100, Seed: seed}, observed).Parameters[0]
		sum, squares, claimed = sum+p.Mean, squares+p.Mean*p.Mean, claimed+p.MonteCarloError/seeds
	}
	if seen := math.Sqrt((squares - sum*sum/seeds) / (seeds - 1)); !(claimed > seen/2 && claimed < 2*seen) {
		t.Errorf("claims %v, but the means spread by %v", claimed, seen)
	}
}

type memory map[string][]byte

func (m memory) Load(key string) ([]byte, bool)     { data, ok := m[key]; return data, ok }
func (m memory) Save(key string, data []byte) error { m[key] = data; return nil }

func TestFitsAreStoredUnderAllThatTheyDependOn(t *testing.T) {
	m, s := shipped("arch", network.DireNet)
	store, observed := memory{}, must(m.Simulate([]float64{0.3, 0.7}, 100, 1))
	usual := Options{Grid: 2, Simulations: 100, Store: store}
	first, again := infer(t, m, s, usual, observed), infer(t, m, s, usual, observed)
	if first.Stored != 0 || again.Stored != 4 || !reflect.DeepEqual(first.Posterior, again.Posterior) {
		t.Fatalf("%d and then %d stored fits, or another posterior", first.Stored, again.Stored)
	}
	if infer(t, m, s, usual, must(m.Simulate([]float64{0, 0}, 100, 2))).Stored != 4 {
		t.Error("another series does not share the fits")
	}
	_, jiang := shipped("arch", network.Jiang)
	for what, r := range map[string]*Result{
		"seed":        infer(t, m, s, Options{Grid: 2, Simulations: 100, Store: store, Seed: 1}, observed),
		"grid":        infer(t, m, s, Options{Grid: 3, Simulations: 100, Store: store}, observed),
		"simulations": infer(t, m, s, Options{Grid: 2, Simulations: 101, Store: store}, observed),
		"fresh":       infer(t, m, s, Options{Grid: 2, Simulations: 100, Store: store, Fresh: true}, observed),
		"network":     infer(t, m, jiang, usual, observed),
		"constant":    infer(t, must(m.With(nil, map[string]float64{"alpha": 0.3})), s, usual, observed),
		"prior":       infer(t, must(m.With(map[string]model.Prior{"theta1": {Family: model.Uniform, B: 1}}, nil)), s, usual, observed),
	} {
		if r.Stored != 0 {
			t.Errorf("another %s reused the fits", what)
		}
	}
	for _, data := range store {
		data[len(data)-9] ^= 1
	}
	if mended := infer(t, m, s, usual, observed); mended.Stored != 0 || !reflect.DeepEqual(mended.Posterior, first.Posterior) {
		t.Error("a damaged file was used")
	}
}

func TestACancelledRunKeepsItsFits(t *testing.T) {
	m, s := shipped("arch", network.DireNet)
	observed, o := must(m.Simulate([]float64{0.3, 0.7}, 100, 1)), Options{Grid: 3, Simulations: 100}
	want := infer(t, m, s, o, observed)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Store, o.Progress = memory{}, func(p Progress) {
		if !p.Reference && p.Done == 4 {
			cancel()
		}
	}
	if _, err := must(New(m, s, o)).Infer(ctx, observed); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if got := infer(t, m, s, o, observed); got.Stored != 4 || !reflect.DeepEqual(got.Posterior, want.Posterior) {
		t.Errorf("resumed with %d fits, or to another posterior", got.Stored)
	}
}

// readOnly keeps a test from changing its samples.
type readOnly struct{ disk.Store }

func (readOnly) Save(string, []byte) error { return errors.New("read-only") }

func TestFitsOfFormatOneStillServe(t *testing.T) {
	m := must(model.Named("arch"))
	observed := must(m.Simulate([]float64{0.3, 0.7}, 100, 1))
	for kind, want := range map[string]float64{network.DireNet: 0.6404, network.Pooled: 0.5906} {
		s := summary.Learned(must(network.Read(must(os.ReadFile("../network/testdata/v1-" + kind + ".network")))))
		r := infer(t, m, s, Options{Grid: 6, Simulations: 200, Store: readOnly{"testdata/v1"}}, observed)
		if got := r.Parameters[1].Mean; r.Stored != 36 || math.Abs(got-want) > 1e-3 {
			t.Errorf("%s: %d stored fits give %v, want %v", kind, r.Stored, got, want)
		}
	}
}

func TestRefusalsSayWhatToDo(t *testing.T) {
	m, pooled := shipped("arch", network.Pooled)
	_, direnet := shipped("arch", network.DireNet)
	_, other := shipped("ma2", network.Pooled)
	with := func(rows int, last float64) series.Series {
		return series.Series{Values: [][]float64{append(make([]float64, rows-1), last)}}
	}
	for want, c := range map[string]struct {
		summary  summary.Summary
		options  Options
		observed series.Series
	}{
		"takes exactly 100":   {direnet, Options{}, with(99, 1)},
		"has gaps":            {direnet, Options{}, with(100, math.NaN())},
		"give 10 to 10000":    {pooled, Options{}, with(9, 1)},
		"the limit is 10000":  {pooled, Options{}, with(10_001, 1)},
		"row 50 of column 1":  {pooled, Options{}, with(50, math.Inf(1))},
		"has 0 columns":       {pooled, Options{}, series.Series{}},
		`trained for "ma2"`:   {other, Options{}, with(50, 1)},
		"ask for 2 to 316":    {pooled, Options{Grid: 1000}, with(50, 1)},
		"ask for 100 to 1000": {pooled, Options{Simulations: 5}, with(50, 1)},
	} {
		e, err := New(m, c.summary, c.options)
		if err == nil {
			_, err = e.Infer(t.Context(), c.observed)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNonsenseGivesAFinitePosterior(t *testing.T) {
	m, s := shipped("arch", network.Pooled)
	e := must(New(m, s, Options{Simulations: 100}))
	for _, scale := range []float64{0, 1e-12, 1e17} {
		observed := must(m.Simulate([]float64{0.3, 0.2}, 12, 1))
		for t := range observed.Values[0] {
			observed.Values[0][t] *= scale
		}
		r, err := e.Infer(t.Context(), observed)
		if err != nil || !m.Supports([]float64{r.Parameters[0].Mean, r.Parameters[1].Mean}) || math.IsNaN(r.Parameters[0].SD) {
			t.Errorf("scale %v: %v", scale, err)
		}
	}
}
