package figure

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

func tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// gaussian returns a posterior whose parameters all have one mean and SD, and correlation 0.6.
func gaussian(parameters int, mean, sd float64) *posterior.Posterior {
	grid := tabulate(61, func(i int) float64 { return -1 + float64(i)/30 })
	z := func(i int) float64 { return (grid[i] - mean) / sd }
	p := &posterior.Posterior{}
	for k := range parameters {
		p.Parameters = append(p.Parameters, posterior.Estimate{Name: fmt.Sprint("theta", k+1), Mean: mean, SD: sd, Lower: mean - 1.96*sd, Upper: mean + 1.96*sd})
		p.Marginals = append(p.Marginals, posterior.Marginal{Values: grid, Density: tabulate(61, func(i int) float64 { return math.Exp(-z(i)*z(i)/2) / sd / 2.5066 })})
		for first := range k {
			p.Pairs = append(p.Pairs, posterior.Pair{First: first, Second: k, X: grid, Y: grid, Density: tabulate(61, func(i int) []float64 {
				return tabulate(61, func(j int) float64 { return math.Exp(-(z(i)*z(i) - 1.2*z(i)*z(j) + z(j)*z(j)) / 1.28) })
			})})
		}
	}
	return p
}

// gallery returns one ordinary figure of each kind.
func gallery() map[string]*Figure {
	r := rand.New(rand.NewPCG(1, 2))
	noise := func(n int) []float64 { return tabulate(n, func(int) float64 { return r.NormFloat64() }) }
	band := func(n int) diagnose.Band {
		level := func(v float64) []float64 { return tabulate(n, func(int) float64 { return v + 0.1*r.NormFloat64() }) }
		return diagnose.Band{Lower: level(-2), LowerQuartile: level(-0.7), Median: level(0), UpperQuartile: level(0.7), Upper: level(2)}
	}
	cloud := func(n int, mean, sd float64) [][]float64 {
		return tabulate(n, func(int) []float64 { return []float64{mean + sd*r.NormFloat64(), mean + sd*r.NormFloat64()} })
	}
	gappy := noise(100)
	for _, i := range []int{20, 21, 22, 24, 25, 60} {
		gappy[i] = math.NaN()
	}
	one := series.Series{Columns: []string{"return"}, Values: [][]float64{gappy}}
	overlay := func(n int) Overlay {
		return Overlay{
			Posteriors: []Labelled{{"pooled", gaussian(n, 0.3, 0.2)}, {"manual", gaussian(n, 0.1, 0.3)}},
			Exact:      gaussian(n, 0.33, 0.17), Truth: tabulate(n, func(int) float64 { return 0.4 }),
		}
	}
	grid := tabulate(30, func(i int) float64 { return -1.5 + float64(i)/10 })
	at := tabulate(21, func(i int) float64 { return float64(i) / 20 })
	around := func(width float64) []float64 {
		return tabulate(21, func(i int) float64 { return at[i] + width*math.Sqrt(at[i]*(1-at[i])) })
	}
	parameter := diagnose.ParameterCalibration{Name: "theta1", ECDF: around(0.05), Coverage: tabulate(21, func(i int) diagnose.Coverage {
		return diagnose.Coverage{Level: at[i], Observed: around(-0.05)[i], Lower: around(-0.1)[i], Upper: around(0.1)[i]}
	})}
	calibration := diagnose.Calibration{
		Parameters: []diagnose.ParameterCalibration{parameter, parameter},
		Envelope:   diagnose.Envelope{At: at, Lower: around(-0.13), Upper: around(0.13)},
	}
	truths := cloud(300, 0, 1)
	figures := map[string]*Figure{
		"series": Series(one),
		"long":   Series(series.Series{Columns: []string{"prey", "predators"}, Values: [][]float64{noise(10000), noise(10000)}}),
		"heat": Series(series.Series{Values: tabulate(40, func(k int) []float64 {
			return tabulate(160, func(t int) float64 { return 8 * math.Sin(float64(k)+float64(t)/9) })
		})}),
		"predictive": Predictive(one, diagnose.Predictive{Bands: []diagnose.Band{band(100)}, Forecast: []diagnose.Band{band(20)}, Examples: [][][]float64{{noise(100)}, {noise(100)}}}),
		"marginals":  Marginals(overlay(3)),
		"joint":      Joint(overlay(2)),
		"corner":     Joint(overlay(3)),
		"corner8":    Joint(Overlay{Posteriors: overlay(8).Posteriors[:1]}),
		"cloud": Predictions([]string{"θ1", "θ2"}, Cloud{
			Theta: []float64{0.3, 0.3}, Observed: []float64{0.1, 0.4}, AtTheta: cloud(1000, 0.3, 0.1), Marginal: cloud(1000, 0, 0.4), X: grid, Y: grid,
			Score: tabulate(30, func(i int) []float64 {
				return tabulate(30, func(j int) float64 { return 0.27 - math.Hypot(grid[i]-0.3, grid[j]-0.3) })
			}),
		}),
		"cloud1":      Predictions([]string{"rate"}, Cloud{Theta: []float64{0.3}, Observed: []float64{0.2}, AtTheta: cloud(1000, 0.3, 0.1), Marginal: cloud(1000, 0, 0.4)}),
		"loss":        Loss("step", Curve{"training", counting(1, 50), tabulate(50, func(i int) float64 { return 1 + 5/float64(i+1) })}),
		"differences": Differences("95% interval of the mean", Difference{"Δ theta1", noise(500), -0.3, -0.1}, Difference{"Δ theta2", noise(500), 0.1, 0.2}),
		"recovery": Recovery([]string{"a", "b"}, truths, Means{"DireNet", tabulate(300, func(i int) []float64 {
			return []float64{truths[i][0] + 0.2*r.NormFloat64(), truths[i][1] / 2}
		})}),
		"ranks":    Ranks(calibration),
		"coverage": Coverage(calibration),
		"intervals": Intervals(tabulate(6, func(i int) Labelled {
			return Labelled{fmt.Sprintf("a rather long name of the file of site %d.csv", i+1), gaussian(2, float64(i)/10, 0.1)}
		})),
	}
	maps.Copy(figures, courseGallery())
	return figures
}
