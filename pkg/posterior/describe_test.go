package posterior

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/model"
)

// drawn returns the posterior of n draws under wide normal priors, with uneven weights.
func drawn(n int, seed uint64, draw func(r *rand.Rand) []float64) (*Posterior, *model.Model) {
	random, nodes, logWeights := rand.New(rand.NewPCG(seed, 1)), make([][]float64, n), make([]float64, n)
	for j := range nodes {
		nodes[j], logWeights[j] = draw(random), 0.5*random.NormFloat64()
	}
	m := cube(len(nodes[0]))
	for i := range m.Parameters {
		m.Parameters[i].Prior = model.Prior{Family: model.Normal, B: 100}
	}
	p, _ := New(m.ParameterNames(), nodes, logWeights)
	return p, m
}

func normals(r *rand.Rand, d int) []float64 {
	z := make([]float64, d)
	for i := range z {
		z[i] = r.NormFloat64()
	}
	return z
}

func TestModesAreFoundWithTheirMasses(t *testing.T) {
	shifted := func(d int, share, by float64) func(*rand.Rand) []float64 {
		return func(r *rand.Rand) []float64 {
			z := normals(r, d)
			if r.Float64() < share {
				z[d/2] += by
			}
			return z
		}
	}
	for name, c := range map[string]struct {
		masses []float64
		draw   func(*rand.Rand) []float64
	}{
		"near":   {[]float64{0.6, 0.4}, shifted(2, 0.4, 7)},
		"light":  {[]float64{0.97, 0.03}, shifted(2, 0.03, 50)},
		"in 32":  {[]float64{0.7, 0.3}, shifted(32, 0.3, 10)},
		"narrow": {[]float64{0.5, 0.5}, shifted(1, 0.5, 1e7)},
		"a square": {[]float64{0.25, 0.25, 0.25, 0.25}, func(r *rand.Rand) []float64 {
			return []float64{r.NormFloat64() + float64(12*r.IntN(2)), r.NormFloat64() + float64(12*r.IntN(2))}
		}},
		"parallel ridges": {[]float64{0.5, 0.5}, func(r *rand.Rand) []float64 {
			x := 30 * r.NormFloat64()
			return []float64{x, r.NormFloat64(), x + r.NormFloat64() + float64(12*r.IntN(2))}
		}},
	} {
		p, m := drawn(2000, 1, c.draw)
		p.Describe(m)
		var masses []float64
		for _, mode := range p.Modes {
			masses = append(masses, mode.Mass)
		}
		if len(masses) != len(c.masses) || !floats.EqualFunc(masses, c.masses, func(a, b float64) bool { return math.Abs(a-b) < 0.04 }) {
			t.Errorf("%s: the masses are %.3f, want %v", name, masses, c.masses)
		}
	}
}

func TestOnePieceHasNoModes(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) []float64{
		"normal": func(r *rand.Rand) []float64 { return normals(r, 12) },
		"banana": func(r *rand.Rand) []float64 {
			x := r.NormFloat64()
			return []float64{x, 5*x*x + 0.01*r.NormFloat64()}
		},
		"hyperbola": func(r *rand.Rand) []float64 {
			x := math.Exp(5 * r.Float64())
			return []float64{x, (1 + 0.01*r.NormFloat64()) / x}
		},
		"ring": func(r *rand.Rand) []float64 {
			x, y := math.Sincos(2 * math.Pi * r.Float64())
			return []float64{x, y}
		},
		"funnel": func(r *rand.Rand) []float64 {
			x := 3 * r.NormFloat64()
			return []float64{x, math.Exp(x/2) * r.NormFloat64()}
		},
		"Cauchy": func(r *rand.Rand) []float64 { return []float64{r.NormFloat64() / r.NormFloat64(), r.Float64()} },
		"counts": func(r *rand.Rand) []float64 { return []float64{float64(r.IntN(3)), r.Float64()} },
	} {
		for seed, n := range []int{30, 100, 100, 400, 400, 400, 1000, 5000} {
			p, m := drawn(n, uint64(seed), draw)
			if p.Describe(m); len(p.Modes) > 0 {
				t.Errorf("%s, %d draws: got %d modes", name, n, len(p.Modes))
			}
		}
	}
}

func TestDerivedQuantities(t *testing.T) {
	p, m := drawn(20000, 1, func(r *rand.Rand) []float64 { return normals(r, 2) })
	m.Derived = []string{"lognormal", "root", "nowhere", "positive", "constant"}
	m.Derive = func(theta, _ []float64) []float64 {
		return []float64{math.Exp(theta[0] / 2), math.Sqrt(theta[1]), math.Inf(1), max(math.Copysign(1, theta[0]+1), 0), 2.5}
	}
	p.Smooth(m)
	text, err := json.Marshal(p)
	var read Posterior
	if err != nil || json.Unmarshal(text, &read) != nil || len(read.Derived) != 4 || len(read.DerivedMarginals) != 4 {
		t.Fatalf("got %v and %+v", err, read.Derived)
	}
	near(t, "a lognormal's mean", read.Derived[0].Mean, math.Exp(0.125), 0.02)
	near(t, "its upper end", read.Derived[0].Upper, math.Exp(0.98), 0.1)
	near(t, "the share without a root", read.Derived[1].Undefined, 0.5, 0.02)
	near(t, "the mean of the others", read.Derived[1].Mean, 0.8222, 0.02)
	near(t, "an indicator's lower end", read.Derived[2].Lower, 0, 0)
	near(t, "its probability", read.DerivedMarginals[2].Density[1], 0.8413, 0.02)
	near(t, "a constant's SD", read.Derived[3].SD, 0, 1e-12)
	for j, node := range read.Nodes {
		if math.IsNaN(read.DerivedNodes[j][1]) != (node[1] < 0) {
			t.Fatalf("at %v the quantities are %v", node, read.DerivedNodes[j])
		}
	}
}

func TestWholeNumbersStayWhole(t *testing.T) {
	p, m := drawn(4000, 1, func(r *rand.Rand) []float64 { return []float64{float64(3 + r.IntN(2) + r.IntN(2)), r.NormFloat64()} })
	m.Parameters[0].Prior = model.Prior{Family: model.Integer, A: 0, B: 9}
	p.Smooth(m)
	e, marginal := p.Parameters[0], p.Marginals[0]
	if e.Lower != 3 || e.Median != 4 || e.Upper != 5 || !marginal.Whole || len(p.Modes) > 0 {
		t.Fatalf("got %+v, %+v and %d modes", e, marginal, len(p.Modes))
	}
	four := slices.Index(marginal.Values, 4)
	near(t, "the probability of 4", marginal.Density[four], 0.5, 0.03)
	near(t, "its prior's", marginal.Prior[four], 0.1, 1e-9)
}

func TestMarginalsOfAnyScaleAndTail(t *testing.T) {
	for name, c := range map[string]struct {
		at, density float64
		draw        func(*rand.Rand) float64
	}{
		"narrow": {7, 0.3989e9, func(r *rand.Rand) float64 { return 7 + 1e-9*r.NormFloat64() }},
		"vast":   {0, 0.3989e-14, func(r *rand.Rand) float64 { return 1e14 * r.NormFloat64() }},
		"Cauchy": {0, 1 / math.Pi, func(r *rand.Rand) float64 { return r.NormFloat64() / r.NormFloat64() }},
		"two":    {40, 0.3989 / 2, func(r *rand.Rand) float64 { return r.NormFloat64() + float64(40*r.IntN(2)) }},
	} {
		p, m := drawn(8000, 2, func(r *rand.Rand) []float64 { return []float64{c.draw(r), c.draw(r)} })
		p.Smooth(m)
		near(t, name+": the density", interpolate(p.Marginals[0].Values, p.Marginals[0].Density, c.at), c.density, 0.12*c.density)
		if slices.Max(slices.Concat(p.Pairs[0].Density...)) == 0 {
			t.Errorf("%s: the pair is empty", name)
		}
	}
}

func TestManyParametersGetTheirMostDependentPairs(t *testing.T) {
	p, m := drawn(1000, 1, func(r *rand.Rand) []float64 {
		z := normals(r, 32)
		z[30] -= z[17]
		return z
	})
	p.Smooth(m)
	if len(p.Marginals) != 32 || len(p.Pairs) != mostPairs || !slices.ContainsFunc(p.Pairs, func(p Pair) bool { return p.First == 17 && p.Second == 30 }) {
		t.Errorf("got %d marginals and %d pairs, or not the dependent one", len(p.Marginals), len(p.Pairs))
	}
}

func TestStepQuantilesAgreeWithGonum(t *testing.T) {
	random, shares := rand.New(rand.NewPCG(1, 1)), []float64{0.025, 0.25, 0.5, 0.75, 0.975}
	for n := 1; n < 200; n++ {
		values, weights := make([]float64, n), make([]float64, n)
		for j := range values {
			values[j], weights[j] = float64(random.IntN(1+n/(1+n%5))), random.ExpFloat64()
		}
		got := stepQuantiles(values, weights, shares...)
		stat.SortWeighted(values, weights)
		for i, share := range shares {
			near(t, "a quantile", got[i], stat.Quantile(share, stat.Empirical, values, weights), 0)
		}
	}
}

func ExampleNewTrack() {
	paths := [][]float64{{1, 10}, {2, 20}, {3, math.NaN()}}
	track := NewTrack("infected", []string{"May", "June"}, paths, []float64{1, 3, 1})
	fmt.Println(track.Times, track.Mean, track.Median, track.Upper)
	// Output: [May June] [2 17.5] [2 20] [3 20]
}

func BenchmarkSmooth(b *testing.B) {
	for _, d := range []int{3, 8, 32} {
		p, m := drawn(4000, 1, func(r *rand.Rand) []float64 { return normals(r, d) })
		b.Run(fmt.Sprint(d), func(b *testing.B) {
			for b.Loop() {
				p.Smooth(m)
			}
		})
	}
}
