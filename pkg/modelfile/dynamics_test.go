package modelfile

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/model"
)

func TestBuiltInModelsAsFilesMatchTheReference(t *testing.T) {
	var cases []struct {
		Model       string
		Theta       []float64
		Runs        float64
		Row, Column int
		Shares      [][2]float64 `json:"share_at_most"`
	}
	if err := json.Unmarshal(must(os.ReadFile("../model/testdata/simulator-quantiles.json")), &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		if c.Model == "lorenz" {
			continue
		}
		columns, _ := lastRows(fromGallery(c.Model), c.Row, 200, c.Theta...)
		values := slices.Sorted(slices.Values(columns[c.Column-1]))
		for _, share := range c.Shares {
			got, want := stat.CDF(share[0], stat.Empirical, values, nil), share[1]
			if math.Abs(got-want) > 4*math.Sqrt(want*(1-want)*(1./(200*model.Lanes)+1/c.Runs)) {
				t.Errorf("%s %v row %d: share at most %v is %v, want %v", c.Model, c.Theta, c.Row, share[0], got, want)
			}
		}
	}
}

func TestDynamicsMatchClosedForms(t *testing.T) {
	const leaping = "\nmethod: tau-leaping\ndt: 0.004"
	for _, c := range []struct {
		text string
		rows int
		cdf  func(float64) float64
	}{
		{"state: {x: 50}\nreactions: [x -> 0 @ a * x]", 2, distuv.Binomial{N: 50, P: math.Exp(-1)}.CDF},
		{"state: {x: 50}\nreactions: [x -> 0 @ a * x]" + leaping, 2, distuv.Binomial{N: 50, P: math.Exp(-1)}.CDF},
		{"state: {x: 0}\nreactions: [0 -> x @ 3, x -> @ x / 100]", 150, distuv.Poisson{Lambda: 300 * (1 - math.Exp(-1.5))}.CDF},
		{"state: {x: 0}\nreactions: [-> x @ t / 100]\ninterval: 0.5\nfirst_row: 100", 1, distuv.Poisson{Lambda: 12.5}.CDF},
		{"state: {x: 0}\nreactions: [-> x @ 3 * t^2]\nmethod: tau-leaping", 3, distuv.Poisson{Lambda: 27}.CDF},
		{"state: {s: 40, x: 0, z: 0}\nreactions: [s -> x @ 3 * s, s -> z @ 9 * s]", 3, distuv.Binomial{N: 40, P: 0.25}.CDF},
		{"state: {n: 3}\ndefine: {x: n - 3}\nreactions: [n -> 2 n @ a * n]", 3, negativeBinomial(3*math.Expm1(1.5), 3)},
		{"state: {x: 2}\nderivatives: {x: -a * x}\nnoise: {x: 3}\ndt: 0.01", 2, distuv.Normal{Mu: 2 / math.E, Sigma: 3 * math.Sqrt(1-math.Exp(-2))}.CDF},
		{"state: {x: 1}\nderivatives: {x: 0.2 * x}\nnoise: {x: a * x}\ndt: 0.005", 2, distuv.LogNormal{Mu: 2 * (0.2 - 0.125), Sigma: math.Sqrt(0.5)}.CDF},
		{"state: {x: 0}\nstep: ['x = normal(x, a)']\ninterval: 4\nfirst_row: 3", 2, distuv.Normal{Sigma: 2}.CDF},
	} {
		draws, failed := lastRows(must(Parse(oneParameter+c.text+"\nobserve: {x: x}")), c.rows, 200, 0.5)
		if failed > 0 {
			t.Fatalf("%s: %v fail", c.text, failed)
		}
		checkDistribution(t, c.text, draws[0], c.cdf)
	}
}

func TestReactionsTakeOnlyWhatIsThere(t *testing.T) {
	for _, method := range []string{"exact", "tau-leaping"} {
		m := must(Parse(oneParameter + "state: {x: 7, y: 4, z: 0}\nreactions: [2 x -> z @ 500 * x, y -> z @ 500, y -> z @ 500 * y]\nobserve: {x: x, y: y, z: z}\nmethod: " + method))
		columns, failed := lastRows(m, 2, 4, 0.5)
		for c, want := range []float64{1, 0, 7} {
			if failed > 0 || slices.Min(columns[c]) != want || slices.Max(columns[c]) != want {
				t.Errorf("%s: %s is %v, want %v", method, m.Columns[c], columns[c], want)
			}
		}
	}
}

func TestRungeKuttaIsOfFourthOrder(t *testing.T) {
	m := must(Parse(oneParameter + "constants: {h: 1}\nstate: {x: 1}\nderivatives: {x: x * cos(t)}\ninterval: 2\ndt: h\ntolerance: off\nobserve: {x: x}"))
	miss := func(h float64) float64 {
		x := must(must(m.With(nil, map[string]float64{"h": h})).Simulate([]float64{0}, 1, 1)).Values[0][0]
		return math.Abs(x - math.Exp(math.Sin(2)))
	}
	if coarse, fine := miss(0.5), miss(0.25); fine > 1e-4 || coarse/fine < 12 {
		t.Errorf("errors %v and %v", coarse, fine)
	}
}

func TestStepsSeeTheRightValues(t *testing.T) {
	for text, want := range map[string][]float64{
		"state: {x: 1, y: 2}\nstep: [old = x, x = y, y = old]\nobserve: {v: 10 * x + y}":         {21, 12, 21, 12},
		"state: {x: 0}\nstep: [x = x + t]\ninterval: 2\nfirst_row: 0\nobserve: {v: x}":           {0, 3, 10, 21},
		"state: {x: 0}\nstep: [gain = 2 * t, x = x + gain]\nobserve: {v: gain}":                  {2, 4, 6, 8},
		"state: {x: 9}\nstep: [x = t]\nobserve:\n  v: x[t - 4 * a] + 10 * x[t - 2 + 1]":          {99, 19, 21, 32},
		"state: {x: 0}\nderivatives: {x: 2 * t}\ninterval: 0.5\nobserve:\n  v: x - x[t - 0.5]":   {0.25, 0.75, 1.25, 1.75},
		"constants: {k: 0}\nobserve:\n  v: if(k > 0, gamma(k, k), t)\ninterval: 3\nfirst_row: 2": {6, 9, 12, 15},
	} {
		got := must(must(Parse(oneParameter+text)).Simulate([]float64{0.5}, 4, 1)).Values[0]
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
			t.Errorf("%s\ngot %v, want %v", text, got, want)
		}
	}
}

func TestEachLaneHasItsOwnLag(t *testing.T) {
	b := must(Parse(oneParameter + "state: {x: 0}\nstep: [x = t]\nobserve:\n  v: x[t - a]")).NewBatch(600)
	if err := b.Run(1, 0, []float64{1}, []float64{6.8}, []float64{255}); err != nil || !slices.Equal(b.Values[599][:3], []float32{599, 593, 345}) {
		t.Errorf("got %v, %v", b.Values[599][:3], err)
	}
}
