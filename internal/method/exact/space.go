package exact

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/model"
)

// An axis is an unbounded coordinate z for one parameter. Axes keep a normal
// prior's straight ridges straight, and cut off no tail.
type axis struct {
	// at returns the parameter's value and the prior's log density of z.
	at func(z float64) (value, logDensity float64)
	// of returns the coordinate of a value.
	of func(value float64) float64
	// draw returns a coordinate from the prior.
	draw func(*rand.Rand) float64
}

func newAxis(p model.Prior) axis {
	var a axis
	a.draw = func(random *rand.Rand) float64 { return a.of(p.Quantile(random.Float64())) }
	low, high := p.Support()
	switch median := p.Quantile(0.5); {
	case p.Bounded():
		return quantileAxis(p)
	case p == model.Prior{Family: model.Gamma, A: p.A, B: p.B}:
		return gammaAxis(p.A, p.B, false)
	case p == model.Prior{Family: model.InverseGamma, A: p.A, B: p.B}:
		return gammaAxis(p.A, p.B, true)
	case !math.IsInf(low, 0) && !math.IsInf(high, 0):
		a.of = func(x float64) float64 { return math.Log((x - low) / (high - x)) }
		a.at = func(z float64) (float64, float64) {
			x := low + (high-low)/(1+math.Exp(-z))
			return x, p.LogDensity(x) + math.Log((x-low)*(high-x)/(high-low))
		}
	case !math.IsInf(low, 0) || !math.IsInf(high, 0):
		bound, side := low, 1.0
		if math.IsInf(low, 0) {
			bound, side = high, -1
		}
		a.of = func(x float64) float64 { return math.Log(side * (x - bound)) }
		a.at = func(z float64) (float64, float64) {
			x := bound + side*math.Exp(z)
			return x, p.LogDensity(x) + z
		}
	case p.Quantile(0.999)-median > 20*(p.Quantile(0.75)-median): // tails too heavy for a covariance
		scale := p.Quantile(0.75) - median
		a.of = func(x float64) float64 { return math.Asinh((x - median) / scale) }
		a.at = func(z float64) (float64, float64) {
			x := median + scale*math.Sinh(z)
			return x, p.LogDensity(x) + math.Log(scale*math.Cosh(z))
		}
	default:
		a.of = func(x float64) float64 { return x }
		a.at = func(z float64) (float64, float64) { return z, p.LogDensity(z) }
	}
	return a
}

// quantileAxis makes the prior a standard normal. Each whole number gets a stretch of it.
func quantileAxis(p model.Prior) axis {
	return axis{
		at:   func(z float64) (float64, float64) { return p.FromNormal(z), -z*z/2 - logRootTwoPi },
		of:   p.ToNormal,
		draw: (*rand.Rand).NormFloat64,
	}
}

// gammaAxis is the logarithm, worked out without the value: under a vague gamma
// prior, most values are too small for any floating-point number.
func gammaAxis(shape, rate float64, inverse bool) axis {
	logGamma, _ := math.Lgamma(shape)
	constant, sign := shape*math.Log(rate)-logGamma, 1.0
	if inverse {
		sign = -1
	}
	return axis{
		at: func(z float64) (float64, float64) {
			return min(max(math.Exp(sign*z), 1e-30), 1e30), constant + shape*z - rate*math.Exp(z)
		},
		of: func(x float64) float64 { return sign * math.Log(x) },
		draw: func(random *rand.Rand) float64 {
			return math.Log(distuv.Gamma{Alpha: shape + 1, Beta: rate, Src: random}.Rand()) - random.ExpFloat64()/shape
		},
	}
}

const logRootTwoPi = 0.9189385332046728

// A point is one θ, with what is known of it.
type point struct {
	z, theta []float64
	// logPrior is the density of z, or −Inf outside the constraints.
	logPrior float64
	estimate
}

func (p point) logPosterior(power float64) float64 { return p.logPrior + power*p.LogLikelihood }

// A space holds the axes of a model's parameters.
type space struct {
	axes      []axis
	allows    func(theta, constants []float64) bool
	constants []float64
}

func newSpace(m *model.Model) space {
	s := space{allows: m.Allows, constants: m.ConstantValues()}
	for _, p := range m.Parameters {
		s.axes = append(s.axes, newAxis(p.Prior))
	}
	return s
}

// place returns the point at the coordinates that fill writes.
func (s space) place(fill func(z []float64)) point {
	d := len(s.axes)
	both := make([]float64, 2*d)
	p := point{z: both[:d], theta: both[d:], estimate: estimate{LogLikelihood: impossible}}
	fill(p.z)
	for i, a := range s.axes {
		value, logDensity := a.at(p.z[i])
		p.theta[i], p.logPrior = value, p.logPrior+logDensity
	}
	if !isFinite(p.logPrior) || s.allows != nil && !s.allows(p.theta, s.constants) {
		p.logPrior = impossible
	}
	return p
}

// draw returns a point from the priors, which the constraints may rule out.
func (s space) draw(random *rand.Rand) point {
	return s.place(func(z []float64) {
		for i, a := range s.axes {
			z[i] = a.draw(random)
		}
	})
}

func (s space) locate(theta []float64) point {
	return s.place(func(z []float64) {
		for i, a := range s.axes {
			z[i] = a.of(theta[i])
		}
	})
}

// allowedShare returns the priors' mass inside the constraints, and its relative error.
func (s space) allowedShare(random *rand.Rand) (share, relativeError float64) {
	if s.allows == nil {
		return 1, 0
	}
	const enough = 2000
	tries := 0
	for allowed := 0; allowed < enough; tries++ {
		if s.draw(random).logPrior != impossible {
			allowed++
		}
	}
	share = enough / float64(tries)
	return share, math.Sqrt((1 - share) / enough)
}
