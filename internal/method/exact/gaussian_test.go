package exact

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// An autoregression is x ← rho·x + normal(0, shock) from normal(0, start), seen as normal(x, noise).
type autoregression struct{ rho, shock, start, noise float64 }

// A smoothing is a Kalman smoother's state at each row, and the normal score of each value given those before.
type smoothing struct {
	logLikelihood           float64
	means, variances, ranks []float64
}

func (a autoregression) smooth(y []float64) (s smoothing) {
	mean, variance := 0.0, a.start*a.start
	for _, value := range y {
		mean, variance = a.rho*mean, a.rho*a.rho*variance+a.shock*a.shock
		surprise, spread := value-mean, variance+a.noise*a.noise
		if !math.IsNaN(value) {
			s.logLikelihood -= (surprise*surprise/spread + math.Log(2*math.Pi*spread)) / 2
			mean, variance = mean+variance/spread*surprise, variance*a.noise*a.noise/spread
		}
		s.means, s.variances, s.ranks = append(s.means, mean), append(s.variances, variance), append(s.ranks, math.Erfc(-surprise/math.Sqrt(2*spread))/2)
	}
	for t := len(y) - 2; t >= 0; t-- {
		ahead := a.rho*a.rho*s.variances[t] + a.shock*a.shock
		gain := a.rho * s.variances[t] / ahead
		s.means[t] += gain * (s.means[t+1] - a.rho*s.means[t])
		s.variances[t] += gain * gain * (s.variances[t+1] - ahead)
	}
	return s
}

// grid returns the midpoints of two priors' quantiles, their posterior weights, and the log evidence.
func grid(m *model.Model, side int, logLikelihood func(theta []float64) float64) (thetas [][]float64, weights []float64, evidence float64) {
	for i := range side * side {
		if theta, ok := m.At([]float64{(float64(i/side) + 0.5) / float64(side), (float64(i%side) + 0.5) / float64(side)}); ok {
			thetas, weights = append(thetas, theta), append(weights, logLikelihood(theta))
		}
	}
	return thetas, normalised(weights, 1), floats.LogSumExp(weights) - math.Log(float64(len(weights)))
}

func checkEstimates(t *testing.T, got []posterior.Estimate, thetas [][]float64, weights []float64) {
	t.Helper()
	for i, e := range got {
		values := make([]float64, len(thetas))
		for j, theta := range thetas {
			values[j] = theta[i]
		}
		mean, sd := stat.PopMeanStdDev(values, weights)
		checkEstimate(t, e, mean, sd)
	}
}

func checkEstimate(t *testing.T, e posterior.Estimate, mean, sd float64) {
	t.Helper()
	if !(math.Abs(e.Mean-mean) < 0.2*sd && math.Abs(e.SD/sd-1) < 0.15) {
		t.Errorf("%s is %.4g ± %.3g, not %.4g ± %.3g", e.Name, e.Mean, e.SD, mean, sd)
	}
}

func withGaps(s series.Series) series.Series {
	for t := range s.Rows() - 1 {
		if t%9 == 0 || t >= 30 && t < 38 {
			s.Values[0][t] = math.NaN()
		}
	}
	return s
}

func TestLinearModelsAgreeWithAKalmanFilter(t *testing.T) {
	const rows, horizon = 80, 16
	const hidden = "state: {x: 0}\nstep:\n  - x = a * x + normal(0, b)\n"
	for name, c := range map[string]struct {
		text  string
		theta []float64
		at    func(a, b float64) autoregression
	}{
		"seen through noise": {
			"parameters:\n  a: uniform(-1, 1)\n  b: loguniform(0.1, 3)\n" + hidden + "observe:\n  y: normal(x, 0.5)", []float64{0.85, 0.6},
			func(a, b float64) autoregression { return autoregression{a, b, 0, 0.5} },
		},
		"seen exactly": {
			"parameters:\n  a: uniform(-1, 1)\n  b: loguniform(0.1, 3)\n" + hidden + "observe:\n  y: x", []float64{0.7, 1},
			func(a, b float64) autoregression { return autoregression{a, b, 0, 0} },
		},
		"a level whose noise may be tiny": {
			"parameters:\n  a: loguniform(0.001, 2)\n  b: uniform(0.2, 2)\nstate:\n  x: normal(0, 10)\nstep:\n  - x = x + normal(0, b)\nobserve:\n  y: normal(x, a)", []float64{0.3, 1},
			func(a, b float64) autoregression { return autoregression{1, b, 10, a} },
		},
		"a slow level": {
			"parameters:\n  a: uniform(0.3, 2)\n  b: loguniform(0.02, 1)\nstate:\n  x: normal(0, 3)\nstep:\n  - x = x + normal(0, b)\nobserve:\n  y: normal(x, a)", []float64{1, 0.15},
			func(a, b float64) autoregression { return autoregression{1, b, 3, a} },
		},
		"a random effect": {
			"parameters:\n  a: uniform(0.3, 2)\n  b: uniform(1, 9)\nstate:\n  x: normal(0, b)\nobserve:\n  y: normal(x, a)", []float64{1, 5},
			func(a, b float64) autoregression { return autoregression{1, 0, b, a} },
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := must(modelfile.Parse(c.text))
			observed := withGaps(must(m.Simulate(c.theta, rows, seed)))
			result := must(infer(m, observed))

			y := observed.Values[0]
			for range horizon {
				y = append(y, math.NaN())
			}
			var all []smoothing
			thetas, weights, evidence := grid(m, 60, func(theta []float64) float64 {
				all = append(all, c.at(theta[0], theta[1]).smooth(y))
				return all[len(all)-1].logLikelihood
			})
			checkEstimates(t, result.Parameters, thetas, weights)
			if !(math.Abs(*result.LogEvidence-evidence) < 0.2) {
				t.Errorf("the log evidence is %.2f ± %.2f, not %.2f", *result.LogEvidence, result.LogEvidenceError, evidence)
			}

			var worstError, worstRatio float64
			for _, track := range []posterior.Track{result.Course.States[0], result.Course.Forecast[0]} {
				if want := map[int]int{0: rows, rows: horizon}[track.First]; len(track.Mean) != want {
					t.Fatalf("%s has %d rows from %d", track.Name, len(track.Mean), track.First)
				}
				for i := range track.Mean {
					row, mean, squares := track.First+i, 0.0, 0.0
					for j, s := range all {
						mean, squares = mean+weights[j]*s.means[row], squares+weights[j]*(s.means[row]*s.means[row]+s.variances[row])
						if row >= rows {
							squares += weights[j] * math.Pow(c.at(thetas[j][0], thetas[j][1]).noise, 2)
						}
					}
					sd := math.Sqrt(max(squares-mean*mean, 0)) + 1e-4
					worstError, worstRatio = max(worstError, math.Abs(track.Mean[i]-mean)/sd), max(worstRatio, math.Abs((track.SD[i]+1e-4)/sd-1))
				}
			}
			t.Logf("log evidence off by %.3f; worst row by %.2f SD, and %.0f%% in width", *result.LogEvidence-evidence, worstError, 100*worstRatio)
			if !(worstError < 0.25 && worstRatio < 0.2) {
				t.Error("the states or the forecast are off")
			}

			residuals := result.Course.Residuals[0]
			if len(residuals.Rows) != rows-observed.GapCount() {
				t.Errorf("there are %d residuals", len(residuals.Rows))
			}
			for i, row := range residuals.Rows {
				rank := 0.0
				for j, s := range all {
					rank += weights[j] * s.ranks[row]
				}
				if want := math.Sqrt2 * math.Erfinv(2*rank-1); !(math.Abs(residuals.Values[i]-want) < 0.15+0.05*want*want) {
					t.Errorf("row %d has the residual %.2f, not %.2f", row, residuals.Values[i], want)
				}
			}
		})
	}
}

// Uniform steps cannot be steered, so filters starve where the noise is small, which is most of the posterior.
func TestAStarvedFilterGivesNoAnswer(t *testing.T) {
	m := must(modelfile.Parse("parameters:\n  a: loguniform(1e-7, 2)\nstate: {x: 0}\nstep:\n  - x = x + uniform(-1, 1)\nobserve:\n  y: normal(x, a)"))
	var failure *Unresolved
	if result, err := infer(m, must(m.Simulate([]float64{0.01}, 12, seed))); !errors.As(err, &failure) {
		t.Errorf("got %v and %v", result.Parameters, err)
	}
}
