package model

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// tails are the probabilities on the two sides of a value. They sum to 1, but
// the smaller keeps digits that 1 minus the other would lose.
type tails struct{ below, above float64 }

func (t tails) mirrored() tails { return tails{t.above, t.below} }

// symmetric returns the tails at z of a distribution that has a given probability beyond |z|.
func symmetric(z, beyond float64) tails {
	if z < 0 {
		return tails{beyond, 1 - beyond}
	}
	return tails{1 - beyond, beyond}
}

// signed gives a distance from the centre the sign of the side that the tails are on.
func (t tails) signed(distance float64) float64 { return math.Copysign(distance, t.below-t.above) }

func (t tails) smaller() float64 { return min(t.below, t.above) }

func normalTails(z float64) tails { return symmetric(z, math.Erfc(math.Abs(z)/math.Sqrt2)/2) }

func (t tails) normal() float64 { return t.signed(mathext.NormalQuantile(t.smaller())) }

// familyTails returns the tails at x, before truncation.
func (p Prior) familyTails(x float64) tails {
	switch p.Family {
	case Uniform:
		return tails{(x - p.A) / (p.B - p.A), (p.B - x) / (p.B - p.A)}
	case LogUniform:
		return tails{math.Log(x/p.A) / math.Log(p.B/p.A), math.Log(p.B/x) / math.Log(p.B/p.A)}
	case Integer:
		return tails{(math.Floor(x) - p.A + 1) / (p.B - p.A + 1), (p.B - math.Floor(x)) / (p.B - p.A + 1)}
	case Normal:
		return normalTails((x - p.A) / p.B)
	case LogNormal:
		return normalTails((math.Log(x) - p.A) / p.B)
	case Gamma:
		return gammaTails(p.A, p.B*x)
	case InverseGamma:
		return gammaTails(p.A, p.B/x).mirrored()
	case Beta:
		return betaTails(p.A, p.B, x, 1-x)
	case HalfNormal:
		return tails{math.Erf(x / p.A / math.Sqrt2), math.Erfc(x / p.A / math.Sqrt2)}
	case Cauchy:
		return symmetric(x-p.A, math.Atan2(p.B, math.Abs(x-p.A))/math.Pi)
	case HalfCauchy:
		return tails{math.Atan2(x, p.A) * 2 / math.Pi, math.Atan2(p.A, x) * 2 / math.Pi}
	case StudentT:
		odds := (x - p.B) / p.C * (x - p.B) / p.C / p.A
		return symmetric(x-p.B, betaTails(p.A/2, 0.5, 1/(1+odds), 1/(1+1/odds)).below/2)
	case Laplace:
		return symmetric(x-p.A, math.Exp(-math.Abs(x-p.A)/p.B)/2)
	default:
		return tails{-math.Expm1(-p.A * x), math.Exp(-p.A * x)}
	}
}

// familyValue is the inverse of familyTails.
func (p Prior) familyValue(t tails) float64 {
	switch p.Family {
	case Uniform:
		return p.A*t.above + p.B*t.below
	case LogUniform:
		return p.A * math.Pow(p.B/p.A, t.below)
	case Integer:
		return p.A + math.Ceil(t.below*(p.B-p.A+1)*(1-0x1p-50)) - 1
	case Normal:
		return p.A + p.B*t.normal()
	case LogNormal:
		return math.Exp(p.A + p.B*t.normal())
	case Gamma:
		return math.Exp(logGammaValue(p.A, t)) / p.B
	case InverseGamma:
		return p.B * math.Exp(-logGammaValue(p.A, t.mirrored()))
	case Beta:
		return 1 / (1 + math.Exp(-logitBetaValue(p.A, p.B, t)))
	case HalfNormal:
		if t.below < 0.5 {
			return p.A * math.Sqrt2 * math.Erfinv(t.below)
		}
		return -p.A * mathext.NormalQuantile(t.above/2)
	case Cauchy:
		return p.A + p.B*t.signed(halfCauchyValue(t.folded()))
	case HalfCauchy:
		return p.A * halfCauchyValue(t)
	case StudentT:
		return p.B + p.C*t.signed(math.Sqrt(p.A)*math.Exp(-logitBetaValue(p.A/2, 0.5, t.folded().mirrored())/2))
	case Laplace:
		return p.A + p.B*t.signed(math.Log(2*t.smaller()))
	default:
		if t.below < 0.5 {
			return -math.Log1p(-t.below) / p.A
		}
		return -math.Log(t.above) / p.A
	}
}

// folded returns the tails of the distance from the centre of a symmetric distribution.
func (t tails) folded() tails { return tails{math.Abs(t.above - t.below), min(2*t.smaller(), 1)} }

func halfCauchyValue(t tails) float64 {
	if t.below < 0.5 {
		return math.Tan(math.Pi / 2 * t.below)
	}
	return 1 / math.Tan(math.Pi/2*t.above)
}

func gammaTails(shape, x float64) tails {
	if x < shape {
		if below := mathext.GammaIncReg(shape, x); below < 0.999 {
			return tails{below, 1 - below}
		}
	}
	above := mathext.GammaIncRegComp(shape, x)
	return tails{1 - above, above}
}

// betaTails takes x and 1 − x.
func betaTails(a, b, x, rest float64) tails {
	if x > (a+1)/(a+b+2) {
		above := mathext.RegIncBeta(b, a, rest)
		return tails{1 - above, above}
	}
	below := mathext.RegIncBeta(a, b, x)
	return tails{below, 1 - below}
}
