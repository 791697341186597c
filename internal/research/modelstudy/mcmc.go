package modelstudy

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/samplemv"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// pelts is the exact posterior of the gallery's predator-prey, over log θ.
type pelts struct {
	model    *model.Model
	observed series.Series
}

func (p pelts) LogProb(logTheta []float64) (total float64) {
	theta := make([]float64, len(logTheta))
	for i, x := range logTheta {
		theta[i] = math.Exp(x)
		total += p.model.Parameters[i].Prior.LogDensity(theta[i]) + x
	}
	lynx, hares := predatorsAndPrey(theta, p.observed.Rows())
	for t := range lynx {
		total += distuv.Normal{Mu: math.Log(lynx[t]), Sigma: theta[6]}.LogProb(math.Log(p.observed.Values[0][t]))
		total += distuv.Normal{Mu: math.Log(hares[t]), Sigma: theta[6]}.LogProb(math.Log(p.observed.Values[1][t]))
	}
	if math.IsNaN(total) {
		return math.Inf(-1)
	}
	return total
}

// predatorsAndPrey solves the equations apart from the model file: on the
// populations themselves, in double precision, and with shorter steps.
func predatorsAndPrey(theta []float64, years int) (predators, prey []float64) {
	const steps = 16
	const h = 1. / steps
	slope := func(hare, lynx float64) (float64, float64) {
		return (theta[0] - theta[1]*lynx) * hare, (theta[3]*hare - theta[2]) * lynx
	}
	for hare, lynx := theta[4], theta[5]; len(prey) < years; {
		predators, prey = append(predators, lynx), append(prey, hare)
		for range steps {
			h1, l1 := slope(hare, lynx)
			h2, l2 := slope(hare+h/2*h1, lynx+h/2*l1)
			h3, l3 := slope(hare+h/2*h2, lynx+h/2*l2)
			h4, l4 := slope(hare+h*h3, lynx+h*l3)
			hare, lynx = hare+h/6*(h1+2*h2+2*h3+h4), lynx+h/6*(l1+2*l2+2*l3+l4)
		}
	}
	return predators, prey
}

// ResidualMemory returns, for lynx and hares, the lag-1 correlation of the log
// residuals at θ. The gallery's predator-prey takes it to be 0.
func ResidualMemory(theta []float64, observed series.Series) (correlations []float64) {
	lynx, hares := predatorsAndPrey(theta, observed.Rows())
	for c, path := range [][]float64{lynx, hares} {
		for t, x := range observed.Values[c] {
			path[t] = math.Log(x / path[t])
		}
		correlations = append(correlations, stat.Correlation(path[1:], path[:len(path)-1], nil))
	}
	return correlations
}

// PredatorPrey returns means and SDs for the gallery's predator-prey, by
// random-walk Metropolis on its likelihood from the model's example θ. Pilot
// runs tune the proposal. MonteCarloError comes from the means of 20 batches.
func PredatorPrey(m *model.Model, observed series.Series, draws int, source rand.Source) ([]posterior.Estimate, error) {
	const batches = 20
	d, pilot := len(m.Parameters), max(draws/10, 2000)
	at, covariance := make([]float64, d), mat.NewSymDense(d, nil)
	for i, parameter := range m.Parameters {
		at[i] = math.Log(parameter.Example)
		covariance.SetSym(i, i, 1e-3)
	}
	var chain *mat.Dense
	for _, length := range []int{pilot, pilot, pilot, draws} {
		covariance.ScaleSym(2.38*2.38/float64(d), covariance)
		proposal, ok := samplemv.NewProposalNormal(covariance, source)
		if !ok {
			return nil, errors.New("the Metropolis chain did not move")
		}
		chain = mat.NewDense(length, d, nil)
		samplemv.MetropolisHastingser{Initial: at, Target: pelts{m, observed}, Proposal: proposal, Src: source}.Sample(chain)
		at = chain.RawRowView(length - 1)
		stat.CovarianceMatrix(covariance, chain, nil)
	}
	chain.Apply(func(_, _ int, x float64) float64 { return math.Exp(x) }, chain)
	estimates := make([]posterior.Estimate, d)
	for i := range estimates {
		values, means := mat.Col(nil, i, chain), make([]float64, batches)
		for b := range means {
			means[b] = stat.Mean(values[b*len(values)/batches:(b+1)*len(values)/batches], nil)
		}
		estimates[i].Mean, estimates[i].SD = stat.MeanStdDev(values, nil)
		estimates[i].MonteCarloError = stat.StdErr(stat.StdDev(means, nil), batches)
	}
	return estimates, nil
}
