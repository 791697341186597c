package model

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Family is a kind of prior.
type Family string

// The families, with the meaning of a Prior's A and B.
const (
	Uniform    Family = "uniform"    // low, high
	LogUniform Family = "loguniform" // low, high
	Normal     Family = "normal"     // mean, SD
	LogNormal  Family = "lognormal"  // mean and SD of the logarithm
	Gamma      Family = "gamma"      // shape, rate
	Beta       Family = "beta"       // the two shapes
	Integer    Family = "integer"    // low, high
)

// A Prior is the distribution of one parameter.
type Prior struct {
	Family Family
	A, B   float64
}

// String writes the prior as a model file does.
func (p Prior) String() string { return fmt.Sprintf("%s(%.6g, %.6g)", p.Family, p.A, p.B) }

// Check reports arguments that make no distribution.
func (p Prior) Check() error {
	var ok bool
	var need string
	switch p.Family {
	case Uniform:
		ok, need = p.B-p.A > 1e-6*math.Abs(p.A), "low below high, by a millionth at least"
	case LogUniform:
		ok, need = 0 < p.A && p.B-p.A > 1e-6*p.A, "0 < low < high"
	case Normal, LogNormal:
		ok, need = p.B > 0, "a positive SD"
	case Gamma:
		ok, need = p.A >= 0.05 && p.A <= 1e6 && p.B > 0, "a shape from 0.05 to a million and a positive rate"
	case Beta:
		ok, need = min(p.A, p.B) >= 0.05 && max(p.A, p.B) <= 1e6, "shapes from 0.05 to a million"
	default:
		return fmt.Errorf("unknown prior %q: use uniform, loguniform, normal, lognormal, gamma or beta", p.Family)
	}
	if !ok || math.IsNaN(p.A+p.B) || math.IsInf(p.A+p.B, 0) {
		return fmt.Errorf("%v needs %s", p, need)
	}
	if low, high := p.Range(); !(math.Abs(low) < 1e15 && math.Abs(high) < 1e15 && high-low > 1e-30) {
		return fmt.Errorf("%v reaches beyond ±1e15 or has no width: change the units", p)
	}
	return nil
}

// Quantile returns the value with probability u below it. An unbounded prior
// is cut off where a billionth is left, so the value is always finite.
func (p Prior) Quantile(u float64) float64 {
	inner := min(max(u, 1e-9), 1-1e-9)
	switch p.Family {
	case Uniform:
		return min(max(p.A*(1-u)+p.B*u, p.A), p.B)
	case LogUniform:
		return min(max(p.A*math.Pow(p.B/p.A, u), p.A), p.B)
	case Normal:
		return p.A + p.B*distuv.UnitNormal.Quantile(inner)
	case LogNormal:
		return math.Exp(p.A + p.B*distuv.UnitNormal.Quantile(inner))
	case Gamma:
		return distuv.Gamma{Alpha: p.A, Beta: p.B}.Quantile(inner)
	default:
		return distuv.Beta{Alpha: p.A, Beta: p.B}.Quantile(inner)
	}
}

// CDF returns the probability of a value at most x.
func (p Prior) CDF(x float64) float64 {
	switch low, high := p.Support(); {
	case x <= low:
		return 0
	case x >= high:
		return 1
	}
	switch p.Family {
	case Uniform:
		return (x - p.A) / (p.B - p.A)
	case LogUniform:
		return math.Log(x/p.A) / math.Log(p.B/p.A)
	case Normal:
		return distuv.Normal{Mu: p.A, Sigma: p.B}.CDF(x)
	case LogNormal:
		return distuv.LogNormal{Mu: p.A, Sigma: p.B}.CDF(x)
	case Gamma:
		return distuv.Gamma{Alpha: p.A, Beta: p.B}.CDF(x)
	default:
		return distuv.Beta{Alpha: p.A, Beta: p.B}.CDF(x)
	}
}

// LogDensity returns the logarithm of the density at x.
func (p Prior) LogDensity(x float64) float64 {
	if low, high := p.Support(); x < low || x > high {
		return math.Inf(-1)
	}
	switch p.Family {
	case Uniform:
		return -math.Log(p.B - p.A)
	case LogUniform:
		return -math.Log(x * math.Log(p.B/p.A))
	case Normal:
		return distuv.Normal{Mu: p.A, Sigma: p.B}.LogProb(x)
	case LogNormal:
		return distuv.LogNormal{Mu: p.A, Sigma: p.B}.LogProb(max(x, math.SmallestNonzeroFloat64))
	case Gamma:
		return distuv.Gamma{Alpha: p.A, Beta: p.B}.LogProb(x)
	default:
		return distuv.Beta{Alpha: p.A, Beta: p.B}.LogProb(x)
	}
}

// Whole tells whether the prior gives whole numbers only.
func (p Prior) Whole() bool { return p.Family == Integer }

// Support returns the prior's bounds, which may be infinite.
func (p Prior) Support() (low, high float64) {
	switch p.Family {
	case Uniform, LogUniform:
		return p.A, p.B
	case Normal:
		return math.Inf(-1), math.Inf(1)
	case Beta:
		return 0, 1
	default:
		return 0, math.Inf(1)
	}
}

// Range returns the ends of a grid or an axis: the bounds of a uniform or
// log-uniform prior, and the central 99.8% of any other.
func (p Prior) Range() (low, high float64) {
	if p.Family == Uniform || p.Family == LogUniform {
		return p.A, p.B
	}
	return p.Quantile(0.001), p.Quantile(0.999)
}
