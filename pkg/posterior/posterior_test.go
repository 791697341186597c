package posterior

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/model"
)

func cube(d int) *model.Model {
	m := &model.Model{}
	for i := range d {
		m.Parameters = append(m.Parameters, model.Parameter{Name: fmt.Sprint("p", i), Prior: model.Prior{Family: model.Uniform, A: -1, B: 1}})
	}
	return m
}

func pointwise(f func(theta []float64) float64) Surface {
	return func(thetas [][]float64) (scores []float64) {
		for _, theta := range thetas {
			scores = append(scores, f(theta))
		}
		return scores
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestNarrowCorrelatedNormalsInEveryDimension(t *testing.T) {
	for _, d := range []int{1, 2, 3, 8} {
		// A random walk from 0.3 with steps of SD 0.004.
		const step = 0.004
		p, logMean, err := Integrate(cube(d), pointwise(func(theta []float64) (score float64) {
			before := 0.3
			for _, x := range theta {
				score, before = score-(x-before)*(x-before)/(2*step*step), x
			}
			return score
		}), 2048*max(d, 2))
		if err != nil {
			t.Fatal(err)
		}
		near(t, "log mean", logMean, float64(d)*math.Log(step*math.Sqrt(2*math.Pi)/2), 0.05)
		for i, e := range p.Parameters {
			sd := step * math.Sqrt(float64(i+1))
			near(t, "mean", e.Mean, 0.3, 0.04*sd)
			near(t, "SD", e.SD, sd, 0.04*sd)
			near(t, "upper", e.Upper, 0.3+1.96*sd, 0.12*sd)
			near(t, "CDF", p.CDF(i, 0.3-sd), 0.1587, 0.015)
		}
	}
}

func TestEveryModeKeepsItsMass(t *testing.T) {
	p, _, err := Integrate(cube(2), pointwise(func(x []float64) float64 {
		bump := func(a, b float64) float64 { return -((x[0]-a)*(x[0]-a) + (x[1]-b)*(x[1]-b)) / (2 * 0.01 * 0.01) }
		return max(bump(-0.6, 0.5), bump(0.7, -0.2)+math.Log(0.25))
	}), 4096)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the first mode's mass", p.CDF(0, 0), 0.8, 0.02)
	second := 0
	for _, draw := range p.Sample(1000, 1) {
		if draw[0] > 0 {
			second++
		}
	}
	near(t, "draws from the second", float64(second), 200, 25)
}

func TestATriangleHasItsOwnMomentsAndNoMassOutside(t *testing.T) {
	m, _ := model.Named("ma2")
	p, logMean, err := Integrate(m, pointwise(func([]float64) float64 { return 0 }), 4096)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "log mean", logMean, 0, 0.02)
	near(t, "mean", p.Parameters[1].Mean, 1./3, 0.01)
	near(t, "SD", p.Parameters[0].SD, math.Sqrt(2./3), 0.015)
	p.Smooth(m)
	near(t, "marginal density at the top edge", p.Marginals[1].Density[marginalPoints-1], 1, 0.08)
	pair := p.Pairs[0]
	for i, x := range pair.X {
		for j, y := range pair.Y {
			if m.Supports([]float64{x, y}) {
				near(t, "density inside", pair.Density[i][j], 0.25, 0.12)
			} else {
				near(t, "density outside", pair.Density[i][j], 0, 0)
			}
		}
	}
	if n := len(lattice.Grid(m, 20)); n != 200 {
		t.Errorf("the paper's grid has %d nodes, want 200", n)
	}
}

func TestDegenerateWeights(t *testing.T) {
	if _, _, err := Integrate(cube(2), pointwise(func([]float64) float64 { return math.NaN() }), 512); !errors.Is(err, ErrNoMass) {
		t.Errorf("got %v", err)
	}
	p, err := New([]string{"p"}, [][]float64{{-1}, {0}, {1}}, []float64{math.Inf(-1), 3, math.Inf(-1)})
	if err != nil {
		t.Fatal(err)
	}
	p.Smooth(cube(1))
	near(t, "the upper end of a lone cell", p.Parameters[0].Upper, 0.475, 1e-9)
	near(t, "its density", p.Marginals[0].Density[marginalPoints/2], 0.7, 0.15)
}

func ExampleIntegrate() {
	m := &model.Model{Parameters: []model.Parameter{{Name: "heads", Prior: model.Prior{Family: model.Beta, A: 2, B: 2}}}}
	p, _, _ := Integrate(m, func(thetas [][]float64) (scores []float64) {
		for _, theta := range thetas {
			scores = append(scores, 13*math.Log(theta[0])+3*math.Log(1-theta[0]))
		}
		return scores
	}, 4096)
	fmt.Printf("%.2f ± %.2f\n", p.Parameters[0].Mean, p.Parameters[0].SD)
	// Output: 0.75 ± 0.09
}
