package model

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A Family is a kind of prior.
type Family string

// The families, with the meaning of a Prior's A, B and C.
const (
	Uniform      Family = "uniform"       // low, high
	LogUniform   Family = "loguniform"    // low, high
	Normal       Family = "normal"        // mean, SD
	LogNormal    Family = "lognormal"     // mean and SD of the logarithm
	Gamma        Family = "gamma"         // shape, rate
	Beta         Family = "beta"          // the two shapes
	HalfNormal   Family = "halfnormal"    // SD before folding
	Cauchy       Family = "cauchy"        // centre, scale
	HalfCauchy   Family = "halfcauchy"    // scale
	StudentT     Family = "student_t"     // degrees of freedom, centre, scale
	Laplace      Family = "laplace"       // centre, scale
	Exponential  Family = "exponential"   // rate
	InverseGamma Family = "inverse_gamma" // shape, scale
	Integer      Family = "integer"       // low, high
)

// Families lists the kinds of prior.
func Families() []Family {
	return []Family{Uniform, LogUniform, Normal, LogNormal, Gamma, Beta, HalfNormal, Cauchy, HalfCauchy, StudentT, Laplace, Exponential, InverseGamma, Integer}
}

// Arguments names a family's arguments. It is nil for an unknown family.
func (f Family) Arguments() []string {
	switch f {
	case Uniform, LogUniform, Integer:
		return []string{"low", "high"}
	case Normal:
		return []string{"mean", "sd"}
	case LogNormal:
		return []string{"meanlog", "sdlog"}
	case Gamma:
		return []string{"shape", "rate"}
	case Beta:
		return []string{"a", "b"}
	case HalfNormal:
		return []string{"sd"}
	case Cauchy, Laplace:
		return []string{"centre", "scale"}
	case HalfCauchy:
		return []string{"scale"}
	case StudentT:
		return []string{"df", "centre", "scale"}
	case Exponential:
		return []string{"rate"}
	case InverseGamma:
		return []string{"shape", "scale"}
	}
	return nil
}

func (p Prior) meetsNeeds() (ok bool, need string) {
	isShape := func(x float64) bool { return x >= 1e-6 && x <= 1e6 }
	switch p.Family {
	case Uniform:
		return p.A < p.B, "low below high"
	case LogUniform:
		return 0 < p.A && p.A < p.B, "0 < low < high"
	case Integer:
		return p.A < p.B && p.A == math.Trunc(p.A) && p.B == math.Trunc(p.B) && max(-p.A, p.B) <= 1<<24,
			"whole numbers, low below high, within the ±16,777,216 that single precision counts"
	case Normal, LogNormal:
		return p.B > 0, "a positive SD"
	case Gamma, InverseGamma:
		return isShape(p.A) && p.B > 0, "a shape from a millionth to a million and a positive " + p.Family.Arguments()[1]
	case Beta:
		return isShape(p.A) && isShape(p.B), "shapes from a millionth to a million"
	case Cauchy, Laplace:
		return p.B > 0, "a positive scale"
	case StudentT:
		return p.A >= 0.5 && p.A <= 1e6 && p.C > 0, "from 0.5 to a million degrees of freedom and a positive scale"
	default:
		return p.A > 0, "a positive " + p.Family.Arguments()[0]
	}
}

const logRootOfTwoPi = 0.9189385332046728

// familyLogDensity is the log density before truncation, at an x within the support.
func (p Prior) familyLogDensity(x float64) float64 {
	normal := func(z float64) float64 { return -z*z/2 - logRootOfTwoPi }
	cauchy := func(z float64) float64 { return -math.Log(math.Pi * (1 + z*z)) }
	switch p.Family {
	case Uniform:
		return -math.Log(p.B - p.A)
	case LogUniform:
		return -math.Log(x * math.Log(p.B/p.A))
	case Integer:
		return -math.Log(p.B - p.A + 1)
	case Normal:
		return normal((x-p.A)/p.B) - math.Log(p.B)
	case LogNormal:
		y := math.Log(max(x, math.SmallestNonzeroFloat64))
		return normal((y-p.A)/p.B) - math.Log(p.B) - y
	case Gamma:
		return p.A*math.Log(p.B) - logGamma(p.A) + logPower(x, p.A-1) - p.B*x
	case InverseGamma:
		x = max(x, math.SmallestNonzeroFloat64)
		return p.A*math.Log(p.B) - logGamma(p.A) - (p.A+1)*math.Log(x) - p.B/x
	case Beta:
		return logPower(x, p.A-1) + logPower(1-x, p.B-1) - mathext.Lbeta(p.A, p.B)
	case HalfNormal:
		return normal(x/p.A) - math.Log(p.A/2)
	case Cauchy:
		return cauchy((x-p.A)/p.B) - math.Log(p.B)
	case HalfCauchy:
		return cauchy(x/p.A) - math.Log(p.A/2)
	case StudentT:
		z := (x - p.B) / p.C
		return -(p.A+1)/2*math.Log1p(z*z/p.A) - mathext.Lbeta(p.A/2, 0.5) - math.Log(p.C*math.Sqrt(p.A))
	case Laplace:
		return -math.Abs(x-p.A)/p.B - math.Log(2*p.B)
	default:
		return math.Log(p.A) - p.A*x
	}
}

// logPower is log(x^power), with 0^0 = 1.
func logPower(x, power float64) float64 {
	if power == 0 {
		return 0
	}
	return power * math.Log(x)
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}
