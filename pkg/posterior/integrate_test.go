package posterior

import (
	"fmt"
	"math"
	"testing"

	"github.com/dire-go/dire/pkg/model"
)

func modelWithPriors(priors ...model.Prior) *model.Model {
	m := new(model.Model)
	for i, prior := range priors {
		m.Parameters = append(m.Parameters, model.Parameter{Name: fmt.Sprint("p", i), Prior: prior})
	}
	return m
}

func TestIntegrateResolvesRidgesPeaksModesAndManyParameters(t *testing.T) {
	vague, square := model.Prior{Family: model.Normal, B: 100}, func(x float64) float64 { return x * x }
	many := make([]model.Prior, 32)
	for i := range many {
		many[i] = vague
	}
	for _, c := range []struct {
		name   string
		priors []model.Prior
		score  func(theta []float64) float64
		// The first parameter's exact moments, and the logarithm of the evidence if it is known.
		mean, sd, logMean float64
	}{
		{"a peak a hundred million times narrower than the prior", many[:3], func(x []float64) float64 {
			return -(square(x[0]-20) + square(x[1]) + square(x[2]+50)) / 2e-12
		}, 20, 1e-6, 3*math.Log(1e-8) - (400.+2500)/2e4},
		{"a thin ridge", many[:2], func(x []float64) float64 { return -square(x[0]-x[1]) / 2e-6 }, 0, 100 / math.Sqrt2, math.Log(1e-5 / math.Sqrt2)},
		{"a bent ridge", []model.Prior{{Family: model.Uniform, A: 1, B: 10}, {Family: model.Uniform, B: 1}}, func(x []float64) float64 {
			return -square(x[0]*x[1]-1) / 2e-6
		}, 9 / math.Ln10, math.Sqrt(99/2/math.Ln10 - square(9/math.Ln10)), math.NaN()},
		{"two sharp modes, of a quarter and three quarters", many[:4], func(x []float64) float64 {
			return -(square(math.Abs(x[0])-50)+square(x[1])+square(x[2])+square(x[3]))/2e-6 + math.Log(2+math.Copysign(1, x[0]))
		}, 25, 25 * math.Sqrt(3), math.NaN()},
		{"a chain of 32 parameters", many, func(x []float64) float64 {
			score := -square(x[0]-3) / 2
			for i := 1; i < len(x); i++ {
				score -= square(x[i]-x[i-1]) / 2
			}
			return score
		}, 3, 1, math.NaN()},
	} {
		p, logMean, err := Integrate(modelWithPriors(c.priors...), func(thetas [][]float64) (scores []float64) {
			for _, theta := range thetas {
				scores = append(scores, c.score(theta))
			}
			return scores
		}, 4096)
		if err != nil {
			t.Fatal(c.name, err)
		}
		got := p.Parameters[0]
		if math.Abs(got.Mean-c.mean) > 0.15*c.sd || math.Abs(got.SD/c.sd-1) > 0.1 || p.EffectiveSize() < 150 || math.Abs(logMean-c.logMean) > 0.5 {
			t.Errorf("%s: %g ± %g on an effective size of %.0f, evidence %.2f; want %g ± %g, %.2f", c.name, got.Mean, got.SD, p.EffectiveSize(), logMean, c.mean, c.sd, c.logMean)
		}
	}
}
