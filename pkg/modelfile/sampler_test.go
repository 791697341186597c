package modelfile

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// checkDistribution is Kolmogorov's test at the level 1e-4, looking at 200 of the draws.
func checkDistribution(t *testing.T, name string, draws []float64, cdf func(float64) float64) {
	t.Helper()
	slices.Sort(draws)
	n := float64(len(draws))
	for i := len(draws) / 400; i < len(draws); i += len(draws) / 200 {
		atMost, _ := slices.BinarySearch(draws, math.Nextafter(draws[i], math.Inf(1)))
		if got, want := float64(atMost)/n, cdf(draws[i]); !(math.Abs(got-want) < 2.23/math.Sqrt(n)) {
			t.Errorf("%s: %v are at most %v, want %v", name, got, draws[i], want)
			return
		}
	}
}

func negativeBinomial(mean, size float64) func(float64) float64 {
	return func(k float64) float64 { return mathext.RegIncBeta(size, k+1, size/(size+mean)) }
}

func TestDrawsFollowTheirDistributions(t *testing.T) {
	for text, cdf := range map[string]func(float64) float64{
		"normal(1, 2)":                distuv.Normal{Mu: 1, Sigma: 2}.CDF,
		"normal(0, 3) - normal(0, 4)": distuv.Normal{Sigma: 5}.CDF,
		"normal(0, 1) - normal(0, 1)": distuv.Normal{Sigma: math.Sqrt2}.CDF,
		"lognormal(1, a)":             distuv.LogNormal{Mu: 1, Sigma: 0.5}.CDF,
		"uniform(-1, 3)":              distuv.Uniform{Min: -1, Max: 3}.CDF,
		"exponential(4)":              distuv.Exponential{Rate: 4}.CDF,
		"gamma(0.1, 2)":               distuv.Gamma{Alpha: 0.1, Beta: 2}.CDF,
		"gamma(1, a)":                 distuv.Gamma{Alpha: 1, Beta: 0.5}.CDF,
		"gamma(7.5, 3)":               distuv.Gamma{Alpha: 7.5, Beta: 3}.CDF,
		"gamma(9000, 1)":              distuv.Gamma{Alpha: 9000, Beta: 1}.CDF,
		"gamma(1e6, 1e6)":             distuv.Normal{Mu: 1, Sigma: 1e-3}.CDF,
		"beta(2, 5)":                  distuv.Beta{Alpha: 2, Beta: 5}.CDF,
		"beta(0.2, a)":                distuv.Beta{Alpha: 0.2, Beta: 0.5}.CDF,
		"student_t(1)":                distuv.StudentsT{Sigma: 1, Nu: 1}.CDF,
		"student_t(4.5)":              distuv.StudentsT{Sigma: 1, Nu: 4.5}.CDF,
		"poisson(3)":                  distuv.Poisson{Lambda: 3}.CDF,
		"poisson(300)":                distuv.Poisson{Lambda: 300}.CDF,
		"binomial(1, 0.3)":            distuv.Binomial{N: 1, P: 0.3}.CDF,
		"binomial(29.6, 0.9)":         distuv.Binomial{N: 30, P: 0.9}.CDF,
		"binomial(41, a)":             distuv.Binomial{N: 41, P: 0.5}.CDF,
		"binomial(300, 0.07)":         distuv.Binomial{N: 300, P: 0.07}.CDF,
		"binomial(20000, 0.7)":        distuv.Binomial{N: 20000, P: 0.7}.CDF,
		"binomial(1e9, 5e-9)":         distuv.Poisson{Lambda: 5}.CDF,
		"binomial(1e12, 3e-11)":       distuv.Poisson{Lambda: 30}.CDF,
		"binomial(8, 1)":              func(k float64) float64 { return either(k == 8, 1, 0) },
		"negative_binomial(4, a)":     negativeBinomial(4, 0.5),
		"negative_binomial(200, 12)":  negativeBinomial(200, 12),
		// Lanes of one batch take different paths through the samplers.
		"gamma(if(uniform(0, 1) < a, 0.3, 5), 1)": func(x float64) float64 {
			return (distuv.Gamma{Alpha: 0.3, Beta: 1}.CDF(x) + distuv.Gamma{Alpha: 5, Beta: 1}.CDF(x)) / 2
		},
		"binomial(poisson(100), 0.2)": distuv.Poisson{Lambda: 20}.CDF,
	} {
		draws, failed := lastRows(must(Parse(oneParameter+"observe:\n  y: "+text)), 1, 1500, 0.5)
		if failed > 0 {
			t.Fatalf("%s: %v fail", text, failed)
		}
		checkDistribution(t, text, draws[0], cdf)
	}
}
