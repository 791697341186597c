package modelfile

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/model"
)

const anyRate = "parameters:\n  r: loguniform(0.1, 1e6)\n"

// bateman is what has passed through a compartment left at one rate into one left at another.
func bateman(in, out, t float64) float64 {
	return in / (in - out) * (math.Exp(-out*t) - math.Exp(-in*t))
}

func TestDerivativesAreFollowedAtAnyRate(t *testing.T) {
	for text, c := range map[string]struct {
		fastest float64
		exact   func(r, t float64) float64
	}{
		"state: {a: 1, x: 0}\nderivatives: {a: -r * a, x: r * a - 0.05 * x}":                              {1e6, func(r, t float64) float64 { return bateman(r, 0.05, t) }},
		"state: {x: 0}\nderivatives: {x: r * exp(-r * t) - 0.05 * x}":                                     {1e4, func(r, t float64) float64 { return bateman(r, 0.05, t) }},
		"state: {x: 1}\nderivatives: {x: r * (cos(t) - x) - sin(t)}":                                      {1e6, func(_, t float64) float64 { return math.Cos(t) }},
		"state: {x: 1e-3}\nderivatives: {x: r * x * (1 - x)}":                                             {1e6, func(r, t float64) float64 { return 1 / (1 + 999*math.Exp(-r*t)) }},
		"state: {x: 1, v: 0}\nderivatives: {x: v, v: -r^2 * x}":                                           {20, func(r, t float64) float64 { return math.Cos(r * t) }},
		"state: {x: 0}\nderivatives:\n  x: if(t > 1 + 1 / (1 + r), 1, 0)":                                 {1e6, func(r, t float64) float64 { return max(t-1-1/(1+r), 0) }},
		"state: {x: 1}\nderivatives: {x: -r * x / (1e-6 + x)}":                                            {1e3, func(r, t float64) float64 { return max(1-r*t, 0) }},
		"state: {x: 1}\nderivatives: {x: -r * sqrt(abs(x)) * (x > 0)}":                                    {1e3, func(r, t float64) float64 { return math.Pow(max(1-r*t/2, 0), 2) }},
		"state:\n  z[40]: i\ndefine:\n  m: sum(z) / 40\n  x: z[1] / 20.5\nderivatives:\n  z: r * (m - z)": {300, func(r, t float64) float64 { return 1 - 19.5/20.5*math.Exp(-r*t) }},
	} {
		b, thetas := must(Parse(anyRate+text+"\nobserve: {x: x}")).NewBatch(5), make([][]float64, model.Lanes)
		for l := range thetas {
			thetas[l] = []float64{0.1 * math.Pow(c.fastest/0.1, float64(l)/(model.Lanes-1))}
		}
		if err := b.Run(1, 0, thetas...); err != nil {
			t.Fatal(err)
		}
		for l, theta := range thetas {
			want := make([]float64, 5)
			for row := range want {
				want[row] = c.exact(theta[0], float64(row+1))
			}
			if got := b.Column(l, 0); b.Failed[l] || !near(got, want, 3e-3) {
				t.Errorf("%s\nat %v: got %v, want %v (%v)", text, theta, got, want, b.Causes[l])
				break
			}
		}
	}
}

func TestALongOscillationKeepsItsPhase(t *testing.T) {
	b := must(Parse(anyRate + "state: {x: 1, v: 0}\nderivatives: {x: r * v, v: -r * x}\nobserve: {x: x, v: v}")).NewBatch(1000)
	thetas := make([][]float64, model.Lanes)
	for l := range thetas {
		thetas[l] = []float64{float64(l+1) / 16}
	}
	if err := b.Run(1, 0, thetas...); err != nil {
		t.Fatal(err)
	}
	for l, theta := range thetas {
		if miss := math.Hypot(b.Column(l, 0)[999]-math.Cos(1000*theta[0]), b.Column(l, 1)[999]+math.Sin(1000*theta[0])); miss > 0.02 {
			t.Errorf("at %v the last row is off by %v", theta, miss)
		}
	}
}

func TestAThresholdCanHoldTheState(t *testing.T) {
	m := must(Parse(anyRate + "state: {x: 2}\nderivatives:\n  x: if(x > 1, -r, r)\nobserve: {x: x}"))
	for _, r := range []float64{0.3, 2, 30} {
		if got, err := m.Simulate([]float64{r}, 5, 1); err != nil || math.Abs(got.Values[0][4]-1) > r/100 {
			t.Errorf("at %v: got %v, %v", r, got.Values, err)
		}
	}
}

// The reference is the solution of Robertson's reactions at 0.4, 40 and 4e5 that stiff solvers are usually held to.
func TestRobertsonsReactions(t *testing.T) {
	m := must(Parse(oneParameter + `state: {x: 1, y: 0, z: 0}
derivatives: {x: -0.04 * x + 1e4 * y * z, y: 0.04 * x - 1e4 * y * z - 3e7 * y^2, z: 3e7 * y^2}
time: seconds
start: 0
sample: {seconds: [0.4, 40, 4e5]}
observe: {x: log(x)}`))
	if got := must(m.Simulate([]float64{0}, 3, 1)).Values[0]; !near(got, []float64{math.Log(0.98517), math.Log(0.71583), math.Log(4.938e-3)}, 1e-3) {
		t.Errorf("got %v", got)
	}
}

func TestALanesStepsDoNotDependOnItsNeighbours(t *testing.T) {
	b := must(Parse(anyRate + "state: {a: 10, x: 0}\nderivatives: {a: -r * a, x: r * a - x^2}\nobserve:\n  y: x + poisson(a)")).NewBatch(8)
	for _, rate := range []float64{0.5, 40} {
		var columns [][]float64
		for _, neighbour := range []float64{0.2, 900} {
			if err := b.Run(1, 0, []float64{rate}, []float64{neighbour}); err != nil || slices.Contains(b.Failed[:], true) {
				t.Fatal(err, b.Causes)
			}
			columns = append(columns, b.Column(0, 0))
		}
		if !slices.Equal(columns[0], columns[1]) {
			t.Errorf("at %v: %v", rate, columns)
		}
	}
}

func TestNoiseKeepsItsSizeUnderAFastDrift(t *testing.T) {
	m := must(Parse(anyRate + "state: {x: 0}\nderivatives: {x: r * (3 - x)}\nnoise: {x: 2}\nobserve: {x: x}"))
	for _, rate := range []float64{4, 500} {
		draws, _ := lastRows(m, 3, 100, rate)
		checkDistribution(t, "Ornstein-Uhlenbeck", draws[0], distuv.Normal{Mu: 3, Sigma: 2 / math.Sqrt(2*rate)}.CDF)
	}
}

func TestFailuresHaveCauses(t *testing.T) {
	for text, want := range map[string]model.Failure{
		"state: {x: 1}\nderivatives: {x: x^2 * 0.77}":                   model.Inaccurate,
		"state: {x: 0}\nderivatives: {x: exp(x) * 0.77}":                model.Inaccurate,
		"state: {x: 1, v: 0}\nderivatives: {x: v, v: -1e9 * x}":         model.Inaccurate,
		"state: {x: -1}\nderivatives: {x: log(x)}":                      model.Undefined,
		"state: {x: 1}\nstep: [x = x * 1e7]":                            model.TooLarge,
		"state: {x: 1}\nreactions: [x -> 2 x @ 9 * x]\nmax_events: 100": model.TooManyEvents,
	} {
		if _, err := must(Parse(oneParameter+text+"\nobserve: {x: x}")).Simulate([]float64{0.5}, 3, 1); !errors.Is(err, want) || !errors.Is(err, model.ErrFailed) {
			t.Errorf("%s\ngot %v, want %v", text, err, want)
		}
	}
}
