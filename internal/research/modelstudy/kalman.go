package modelstudy

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

// NoisyAR1 returns the exact means and SDs for the gallery's noisy-ar1: a Kalman
// filter, and the midpoint rule on the priors' quantiles.
func NoisyAR1(m *model.Model, y []float64) []posterior.Estimate {
	sides := [2]int{400, 100}
	var thetas [2][]float64
	var weights []float64
	for i := range sides[0] * sides[1] {
		theta, _ := m.At([]float64{(float64(i/sides[1]) + 0.5) / float64(sides[0]), (float64(i%sides[1]) + 0.5) / float64(sides[1])})
		thetas[0], thetas[1] = append(thetas[0], theta[0]), append(thetas[1], theta[1])
		weights = append(weights, kalmanLogLikelihood(theta[0], theta[1], m.Constants[0].Value, y))
	}
	top := floats.Max(weights)
	for i, logWeight := range weights {
		weights[i] = math.Exp(logWeight - top)
	}
	estimates := make([]posterior.Estimate, len(thetas))
	for i := range estimates {
		estimates[i].Mean, estimates[i].SD = stat.PopMeanStdDev(thetas[i], weights)
	}
	return estimates
}

// kalmanLogLikelihood is that of x ← ρx + normal(0, σ) from x = 0, with y ~ normal(x, noise).
func kalmanLogLikelihood(rho, sigma, noise float64, y []float64) (total float64) {
	var mean, variance float64
	for _, value := range y {
		mean, variance = rho*mean, rho*rho*variance+sigma*sigma
		surprise, spread := value-mean, variance+noise*noise
		total -= (surprise*surprise/spread + math.Log(2*math.Pi*spread)) / 2
		mean, variance = mean+variance/spread*surprise, variance*noise*noise/spread
	}
	return total
}
