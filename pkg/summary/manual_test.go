package summary_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

func centred(x []float64) (out []float64) {
	for _, value := range x {
		out = append(out, value-stat.Mean(x, nil))
	}
	return out
}

func covariance(x, y []float64, lag int) (sum float64) {
	x, y = centred(x), centred(y)
	for t := range len(x) - lag {
		sum += x[t] * y[t+lag]
	}
	return sum / float64(len(x))
}

func steps(y []float64) (out []float64) {
	for t := range len(y) - 1 {
		out = append(out, y[t+1]-y[t])
	}
	slices.Sort(out)
	return centred(out)
}

// regress returns the coefficients of y on the powers of x from 1 to degree.
func regress(y, x []float64, degree int) []float64 {
	design := mat.NewDense(len(y), degree, nil)
	design.Apply(func(t, j int, _ float64) float64 { return math.Pow(x[t], float64(j+1)) }, design)
	var beta mat.VecDense
	if err := beta.SolveVec(design, mat.NewVecDense(len(y), y)); err != nil {
		panic(err)
	}
	return beta.RawVector().Data
}

// formulas are the summaries as a textbook would write them, one series at a time.
var formulas = map[string]func(x, observed [][]float64) []float64{
	"arch": func(x, _ [][]float64) []float64 {
		out := make([]float64, 10)
		for i := range 5 {
			out[5+i] = covariance(x[0], x[0], i+1)
			out[i] = out[5+i] / stat.PopVariance(x[0], nil)
		}
		return out
	},
	"ma2": func(x, _ [][]float64) []float64 {
		variance := stat.PopVariance(x[0], nil)
		return []float64{covariance(x[0], x[0], 1) / variance, covariance(x[0], x[0], 2) / variance}
	},
	"lotka-volterra": func(x, _ [][]float64) (out []float64) {
		for t := range x[0] {
			out = append(out, x[0][t], x[1][t])
		}
		return out
	},
	"ricker": func(x, observed [][]float64) []float64 {
		y, z := x[0], []float64(nil)
		out := []float64{stat.Mean(y, nil), 0}
		for _, count := range y {
			if z = append(z, math.Pow(count, 0.3)); count == 0 {
				out[1]++
			}
		}
		for lag := range 6 {
			out = append(out, covariance(y, y, lag))
		}
		z = centred(z)
		return slices.Concat(out, regress(z[1:], z, 2), regress(steps(y), steps(observed[0]), 3))
	},
	"lorenz": func(x, _ [][]float64) []float64 {
		out := make([]float64, 6)
		for k, own := range x {
			before, after := x[(k+39)%40], x[(k+1)%40]
			for i, value := range []float64{
				stat.Mean(own, nil), stat.PopVariance(own, nil), covariance(own, own, 1),
				covariance(own, after, 0), covariance(own, before, 1), covariance(own, after, 1),
			} {
				out[i] += value / 40
			}
		}
		return out
	},
}

func example(t *testing.T, name string, rows int, seed uint64) (*model.Model, []float64, series.Series) {
	t.Helper()
	m, err := model.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	var theta []float64
	for _, p := range m.Parameters {
		theta = append(theta, p.Example)
	}
	observed, err := m.Simulate(theta, rows, seed)
	if err != nil {
		t.Fatal(err)
	}
	return m, theta, observed
}

func TestManualSummariesMatchTheirFormulas(t *testing.T) {
	for name, formula := range formulas {
		for _, rows := range []int{17, 33, 34, 50} {
			m, theta, observed := example(t, name, rows, 1)
			s, err := summary.HandPicked(m, observed)
			if err != nil {
				t.Fatal(err)
			}
			summarise, err := s.NewFunc(m, rows, nil)
			if err != nil {
				t.Fatal(err)
			}
			batch := m.NewBatch(rows)
			for _, lane := range []int{0, 37, 63} { // each call reuses the function's scratch space
				if err := batch.Run(uint64(lane), 0, theta); err != nil {
					t.Fatal(err)
				}
				want := formula(batch.Series(lane, m.Columns).Values, observed.Values)
				got := summarise(batch.Values)
				if len(got) != len(want) {
					t.Fatalf("%s has %d summaries, want %d", name, len(got), len(want))
				}
				for i := range want {
					if !(math.Abs(float64(got[i][lane])-want[i]) <= 1e-3*math.Abs(want[i])+1e-8) {
						t.Errorf("%s, %d rows: summary %d is %g, want %g", name, rows, i, got[i][lane], want[i])
					}
				}
			}
		}
	}
}

func TestManualSummariesRefuse(t *testing.T) {
	for _, c := range []struct {
		model  string
		rows   int
		change func(*model.Model, []float64)
		gaps   []bool
		want   string
	}{
		{"arch", 9, nil, nil, "at least 10"},
		{"arch", 20, nil, make([]bool, 20), "has gaps"},
		{"arch", 20, func(m *model.Model, _ []float64) { m.Source = "name: arch" }, nil, "only the built-in"},
		{"lotka-volterra", 51, nil, nil, "at most 50 rows"},
		{"ricker", 20, func(_ *model.Model, y []float64) { y[3] = math.NaN() }, nil, "has gaps"},
		{"ricker", 20, func(_ *model.Model, y []float64) { clear(y) }, nil, "too few different steps"},
	} {
		m, _, observed := example(t, c.model, c.rows, 1)
		if c.change != nil {
			c.change(m, observed.Values[0])
		}
		s, err := summary.HandPicked(m, observed)
		if err == nil {
			_, err = s.NewFunc(m, c.rows, c.gaps)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.model, err, c.want)
		}
	}
}
