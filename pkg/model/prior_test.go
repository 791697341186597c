package model

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func prior(family Family, arguments ...float64) Prior {
	arguments = append(arguments, 0, 0)
	return Prior{Family: family, A: arguments[0], B: arguments[1], C: arguments[2]}
}

type distribution interface {
	CDF(float64) float64
	LogProb(float64) float64
}

// part is a distribution between two bounds.
type part struct {
	distribution
	low, high float64
}

func (p part) mass() float64 { return p.distribution.CDF(p.high) - p.distribution.CDF(p.low) }
func (p part) CDF(x float64) float64 {
	return (p.distribution.CDF(x) - p.distribution.CDF(p.low)) / p.mass()
}
func (p part) LogProb(x float64) float64 { return p.distribution.LogProb(x) - math.Log(p.mass()) }

var infinity = math.Inf(1)

func gonumTwins() map[Prior]distribution {
	return map[Prior]distribution{
		prior(Uniform, -1, 3):      distuv.Uniform{Min: -1, Max: 3},
		prior(Normal, 1, 2):        distuv.Normal{Mu: 1, Sigma: 2},
		prior(LogNormal, 0, 0.5):   distuv.LogNormal{Sigma: 0.5},
		prior(Gamma, 2, 3):         distuv.Gamma{Alpha: 2, Beta: 3},
		prior(Gamma, 0.2, 3):       distuv.Gamma{Alpha: 0.2, Beta: 3},
		prior(Gamma, 5000, 1):      distuv.Gamma{Alpha: 5000, Beta: 1},
		prior(Beta, 2, 5):          distuv.Beta{Alpha: 2, Beta: 5},
		prior(Beta, 0.3, 0.7):      distuv.Beta{Alpha: 0.3, Beta: 0.7},
		prior(Beta, 3, 9000):       distuv.Beta{Alpha: 3, Beta: 9000},
		prior(HalfNormal, 2):       part{distuv.Normal{Sigma: 2}, 0, infinity},
		prior(Cauchy, 1, 2):        distuv.StudentsT{Mu: 1, Sigma: 2, Nu: 1},
		prior(HalfCauchy, 2):       part{distuv.StudentsT{Sigma: 2, Nu: 1}, 0, infinity},
		prior(StudentT, 3, 1, 2):   distuv.StudentsT{Mu: 1, Sigma: 2, Nu: 3},
		prior(StudentT, 200, 0, 1): distuv.StudentsT{Sigma: 1, Nu: 200},
		prior(Laplace, 1, 2):       distuv.Laplace{Mu: 1, Scale: 2},
		prior(Exponential, 4):      distuv.Exponential{Rate: 4},
		prior(InverseGamma, 3, 2):  distuv.InverseGamma{Alpha: 3, Beta: 2},

		must(prior(Normal, 1, 2).Truncated(0, infinity)):       part{distuv.Normal{Mu: 1, Sigma: 2}, 0, infinity},
		must(prior(Gamma, 2, 3).Truncated(1, 2)):               part{distuv.Gamma{Alpha: 2, Beta: 3}, 1, 2},
		must(prior(StudentT, 3, 0, 1).Truncated(-infinity, 0)): part{distuv.StudentsT{Sigma: 1, Nu: 3}, -infinity, 0},
		must(prior(Uniform, 0, 9).Truncated(-1, 2)):            distuv.Uniform{Max: 2},
	}
}

func TestPriorsMatchGonum(t *testing.T) {
	for p, twin := range gonumTwins() {
		if err := p.Check(); err != nil {
			t.Error(err)
		}
		for _, u := range []float64{1e-4, 0.01, 0.3, 0.5, 0.55, 0.9, 0.9999} {
			x := p.Quantile(u)
			if !(math.Abs(twin.CDF(x)-u) < 1e-8 && math.Abs(p.CDF(x)-u) < 1e-9 && math.Abs(p.LogDensity(x)-twin.LogProb(x)) < 1e-8) {
				t.Errorf("%v at %v: %v has CDF %v and %v, log density %v and %v", p, u, x, p.CDF(x), twin.CDF(x), p.LogDensity(x), twin.LogProb(x))
			}
		}
	}
}

// The slope of FromNormal is the ratio of the two densities, which holds it to an independent formula.
func TestNormalScaleReachesFarIntoTheTails(t *testing.T) {
	priors := []Prior{
		prior(LogUniform, 0.1, 3), prior(Gamma, 1e-3, 1e-3), prior(Gamma, 1e-4, 1e-4), prior(Gamma, 1e6, 1), prior(InverseGamma, 1e-3, 1e-3),
		prior(Beta, 1e-3, 1e-3), prior(Beta, 1e4, 1e4), prior(Beta, 0.01, 500), must(prior(Normal, 0, 1).Truncated(12, infinity)),
	}
	for p := range gonumTwins() {
		priors = append(priors, p)
	}
	for _, p := range priors {
		low, high := p.Support()
		tried, before := 0, -infinity
		for z := -20.0; z <= 20; z += 1. / 64 {
			x := p.FromNormal(z)
			if !(x >= before-1e-14*(1+math.Abs(x)) && x >= low && x <= high) || math.IsInf(p.LogDensity(x), 1) || p.Check() != nil {
				t.Fatalf("%v at %v is %v after %v: %v", p, z, x, before, p.Check())
			}
			before = x
			if size := math.Abs(x); size <= tiniest || size >= largest || x-low < 1e-6*size || high-x < 1e-6*size || p.truncated() && size < 1e-6 {
				continue // a float64 cannot tell such values apart
			}
			const h = 1e-5
			slope := (p.FromNormal(z+h) - p.FromNormal(z-h)) / (2 * h)
			if tried++; !(math.Abs(p.ToNormal(x)-z) < 1e-6 && math.Abs(math.Log(slope)+p.LogDensity(x)-distuv.UnitNormal.LogProb(z)) < 5e-3) {
				t.Fatalf("%v at %v: %v goes back to %v, with slope %v", p, z, x, p.ToNormal(x), slope)
			}
		}
		if tried == 0 {
			t.Errorf("%v was never tried", p)
		}
	}
}

func TestWholeNumbersShareTheQuantiles(t *testing.T) {
	p, counts := must(prior(Integer, -3, 9).Truncated(-1.5, 3)), map[float64]int{}
	for i := range 500 {
		counts[p.Quantile((float64(i)+0.5)/500)]++
	}
	for x := -1.0; x <= 3; x++ {
		if counts[x] != 100 || p.Quantile(p.CDF(x)) != x || p.FromNormal(p.ToNormal(x)) != x || math.Abs(p.LogDensity(x)+math.Log(5)) > 1e-12 {
			t.Errorf("%v: %v", x, counts)
		}
	}
	if p.Quantile(0) != -1 || p.Quantile(1) != 3 {
		t.Errorf("the ends are %v and %v", p.Quantile(0), p.Quantile(1))
	}
}

func TestPriorsAreWrittenAsTheyWereTyped(t *testing.T) {
	for want, p := range map[string]Prior{
		"uniform(2459000, 2459001)":       prior(Uniform, 2459000, 2459001),
		"lognormal(-0.356675, 0.35)":      prior(LogNormal, math.Log(0.7), 0.35),
		"normal(1e+07, 20)":               prior(Normal, 1e7, 20),
		"student_t(3, 0, 2.5)":            prior(StudentT, 3, 0, 2.5),
		"truncated(normal(1, 2), 0, inf)": must(prior(Normal, 1, 2).Truncated(0, infinity)),
	} {
		var back Prior
		if err := json.Unmarshal(must(json.Marshal(p)), &back); err != nil || back != p || p.String() != want {
			t.Errorf("got %v and %v, want %s: %v", p, back, want, err)
		}
	}
	// Stored fits are named by this encoding.
	if got := string(must(json.Marshal(prior(Uniform, 0, 1)))); got != `{"Family":"uniform","A":0,"B":1}` {
		t.Errorf("got %s", got)
	}
}

func TestSenselessPriorsAreRefused(t *testing.T) {
	for want, p := range map[string]Prior{
		"single precision":  prior(Uniform, 2459000, 2459001),
		"whole numbers":     prior(Integer, 0, 2.5),
		"a positive rate":   prior(Exponential, 0),
		"unknown prior":     prior("weibull", 1, 1),
		"leaves nothing":    {Family: Normal, B: 1, Low: 50, High: 60},
		"change the units":  prior(HalfCauchy, 1e14),
		"degrees of freedo": prior(StudentT, math.NaN(), 0, 1),
	} {
		if err := p.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", p, err, want)
		}
	}
}

func BenchmarkQuantile(b *testing.B) {
	for _, p := range []Prior{prior(Normal, 0, 1), prior(Gamma, 2, 3), prior(Gamma, 0.05, 1), prior(Beta, 2, 5), prior(StudentT, 3, 0, 1)} {
		b.Run(p.String(), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				p.Quantile((float64(i%100) + 0.5) / 100)
			}
		})
	}
}
