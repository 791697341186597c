package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// simulate returns count series, as [series][column][row], at θ or else from the prior.
func simulate(t testing.TB, name string, theta []float64, rows, count int, seed uint64) [][][]float64 {
	t.Helper()
	m, err := model.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	random, batch := rand.New(rand.NewPCG(seed, 0)), m.NewBatch(rows)
	var all [][][]float64
	for len(all) < count {
		thetas := slices.Repeat([][]float64{theta}, model.Lanes)
		for lane := 0; theta == nil && lane < model.Lanes; lane++ {
			thetas[lane] = m.Draw(random)
		}
		if err := batch.Run(random.Uint64(), 0, thetas...); err != nil {
			t.Fatal(err)
		}
		for lane := range model.Lanes {
			var columns [][]float64
			for column := range m.Columns {
				columns = append(columns, batch.Column(lane, column))
			}
			all = append(all, columns)
		}
	}
	return all[:count]
}

func observe(columns [][]float64) Observation {
	return Observation{Series: series.Series{Columns: []string{"a", "b"}, Values: columns}}
}

func profile(o Observation, simulated [][][]float64) Simulations {
	var s Simulations
	profiler := NewProfiler(o.Gaps(), o.Counts)
	for _, columns := range simulated {
		s.Features = append(s.Features, profiler.Features(columns))
	}
	return s
}

// A posterior that is certain of the true θ leaves the check the least slack.
func TestMismatchSparesAModelsOwnSeries(t *testing.T) {
	for name, theta := range map[string][]float64{"arch": {0.3, 0.7}, "ricker": {3.8, 0.3, 10}, "lotka-volterra": {0.5, 0.03, 0.5}} {
		const rounds, each = 10, 20
		fired := 0
		for round := range uint64(rounds) {
			all := simulate(t, name, theta, 50, 256+each, round)
			o := observe(all[0])
			o.Counts = name != "arch"
			reference := profile(o, all[each:])
			for _, o.Series.Values = range all[:each] {
				if !Mismatch(o, Simulations{}, reference).Passed {
					fired++
				}
			}
		}
		if fired > rounds*each/50 {
			t.Errorf("%s: fired on %d of %d", name, fired, rounds*each)
		}
	}
}

func TestMismatchNamesTheFeatureThatIsOff(t *testing.T) {
	theta := []float64{0.6, 0.2}
	simulated := simulate(t, "ma2", theta, 100, 512, 1)
	for want, change := range map[string]func(row int, v float64) float64{
		"":            func(_ int, v float64) float64 { return v },
		"spread":      func(_ int, v float64) float64 { return v / 10 },
		"level":       func(_ int, v float64) float64 { return v + 3 },
		"trend":       func(row int, v float64) float64 { return v + float64(row-50)/15 },
		"periodicity": func(row int, v float64) float64 { return v + 1.5*math.Sin(float64(row)*1.3) },
		"(row 41)": func(row int, v float64) float64 {
			if row == 40 {
				return 40
			}
			return v
		},
		"too large to compute": func(_ int, v float64) float64 { return v * 1e300 },
	} {
		columns := simulate(t, "ma2", theta, 100, 1, 2)[0]
		for row, v := range columns[0] {
			columns[0][row] = change(row, v)
		}
		columns[0][7], columns[0][99] = math.NaN(), math.NaN()
		o := observe(columns)
		got := Mismatch(o, Simulations{}, profile(o, simulated))
		if got.Passed != (want == "") || !strings.Contains(got.Found, want) || strings.Contains(got.Found, "NaN") {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestMismatchLooksAtTheSummary(t *testing.T) {
	all := simulate(t, "ma2", nil, 20, 257, 1)
	o := observe(all[0])
	reference, random := profile(o, all[1:]), rand.New(rand.NewPCG(1, 1))
	for range reference.Features {
		along := random.NormFloat64()
		reference.Summaries = append(reference.Summaries, []float64{along, along + 0.1*random.NormFloat64(), 7})
	}
	// Each coordinate is ordinary in both; only the second pair is not.
	for second, passes := range map[float64]bool{2: true, -2: false} {
		o.Summary = []float64{2, second, 7}
		if got := Mismatch(o, reference, reference); got.Passed != passes {
			t.Errorf("summary %v: %+v", o.Summary, got)
		}
	}
}

func TestMismatchSurvivesDegenerateSeries(t *testing.T) {
	gap := math.NaN()
	for _, values := range [][]float64{{0, 0, 0, 0}, {gap, gap, gap, gap}, {1, gap, gap, gap}, {1, gap, 2, gap}, {1, 3, 2, gap}, {5}} {
		o := observe([][]float64{values})
		same := profile(o, slices.Repeat([][][]float64{{values}}, 40))
		if got := Mismatch(o, same, same); !got.Passed {
			t.Errorf("%v differs from itself: %s", values, got.Found)
		}
		if Mismatch(o, same, Simulations{}).Passed {
			t.Errorf("%v passed without simulations", values)
		}
	}
}

func TestChanceBeyondIsExactForAnExponentialTail(t *testing.T) {
	const n, k, excess, trials = 20, 5, 0.4, 40_000
	random, beyond := rand.New(rand.NewPCG(1, 1)), 0.0
	draws := make([]float64, n)
	for range trials {
		for i := range draws {
			draws[i] = random.ExpFloat64()
		}
		slices.Sort(draws)
		beyond += math.Exp(-draws[n-1]-excess*(draws[n-1]-draws[n-1-k])) / trials
	}
	if want := math.Exp(logChanceBeyond(excess, k, n)); math.Abs(beyond/want-1) > 0.03 {
		t.Errorf("simulated %g, formula %g", beyond, want)
	}
}
