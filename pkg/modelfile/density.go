package modelfile

import "math"

// The log densities of the draws, as nodes. Those with factorials take Loader's
// saddle-point form, in which no large terms cancel, so single precision serves
// counts of any size. A value that a draw cannot give comes to −Inf or NaN.

// A distribution is the density of a draw, given its arguments.
type distribution struct {
	logDensity func(g *graph, x *node, arguments []*node) *node
	counts     bool
}

// primitives are the draws that are one operation. The normal, the log-normal
// and the uniform are arithmetic on them, which is undone like any other.
var primitives = map[opcode]distribution{
	opNormal: {logDensity: func(g *graph, z *node, _ []*node) *node {
		return g.addTimes(g.number(-logRootTwoPi), -0.5, g.mul(z, z))
	}},
	opUniform: {logDensity: func(g *graph, u *node, _ []*node) *node {
		return g.provided(g.mul(g.atMost(g.number(0), u), g.atMost(u, g.number(1))), g.number(0))
	}},
	opPoisson: {counts: true, logDensity: func(g *graph, count *node, x []*node) *node { return g.logPoisson(count, x[0]) }},
	opBinomial: {counts: true, logDensity: func(g *graph, count *node, x []*node) *node {
		trials := g.apply(opFloor, g.add(x[0], g.number(0.5)))
		return g.logBinomial(count, g.sub(trials, count), x[1], g.sub(g.number(1), x[1]))
	}},
}

// compounds are the draws that take several random operations, or one that cannot be undone.
var compounds = map[string]distribution{
	"exponential": {logDensity: func(g *graph, wait *node, x []*node) *node {
		return g.sub(g.log(x[0]), g.mul(x[0], g.nanIfNegative(wait)))
	}},
	"gamma": {logDensity: func(g *graph, value *node, x []*node) *node {
		return g.add(g.logPoisson(x[0], g.mul(g.nanIfNegative(x[1]), value)), g.sub(g.log(x[0]), g.log(value)))
	}},
	"beta": {logDensity: func(g *graph, share *node, x []*node) *node {
		rest := g.sub(g.number(1), share)
		factor := g.div(g.mul(x[0], x[1]), g.add(x[0], x[1]))
		return g.add(g.logBinomial(x[0], x[1], share, rest), g.sub(g.log(factor), g.log(g.mul(share, rest))))
	}},
	"student_t": {logDensity: func(g *graph, value *node, x []*node) *node {
		half := g.mul(g.number(0.5), x[0])
		above := g.add(half, g.number(0.5))
		peak := g.mul(g.sub(half, g.number(0.5)), g.logOnePlus(g.div(g.number(1), x[0])))
		peak = g.add(g.add(peak, g.sub(g.logPoissonPeak(half), g.logPoissonPeak(above))), g.number(-0.5-logRootTwoPi))
		return g.sub(peak, g.mul(above, g.logOnePlus(g.div(g.mul(value, value), x[0]))))
	}},
	"negative_binomial": {counts: true, logDensity: func(g *graph, count *node, x []*node) *node {
		mean, size := x[0], x[1]
		both := g.add(size, mean)
		return g.add(g.logBinomial(size, count, g.div(size, both), g.div(mean, both)), g.log(g.div(size, g.add(size, count))))
	}},
}

// provided returns a log density where a condition holds, and −Inf elsewhere.
func (g *graph) provided(condition, logDensity *node) *node {
	return g.choose(condition, logDensity, g.number(math.Inf(-1)))
}

// logPoisson is the log probability of a count, which need not be whole.
func (g *graph) logPoisson(count, mean *node) *node {
	ratio := g.div(mean, count)
	deviance := g.mul(count, g.sub(g.sub(ratio, g.number(1)), g.log(ratio)))
	return g.sub(g.logPoissonPeak(count), g.choose(count, deviance, g.nanIfNegative(mean)))
}

// logBinomial is the log probability of some successes and failures, whose chances are p and q.
func (g *graph) logBinomial(successes, failures, p, q *node) *node {
	trials := g.add(successes, failures)
	return g.sub(g.add(g.logPoisson(successes, g.mul(trials, p)), g.logPoisson(failures, g.mul(trials, q))), g.logPoissonPeak(trials))
}

// logPoissonPeak is x·log x − x − log x!, the log probability of x at a mean of x.
// Stirling's series gives it from 4 on, and the factorial's recurrence below that.
func (g *graph) logPoissonPeak(x *node) *node {
	const shift = 4
	small := g.less(x, g.number(shift))
	y := g.addTimes(x, shift, small)
	inverse := g.div(g.number(1), y)
	square, logY := g.mul(inverse, inverse), g.log(y)
	series := g.add(g.mul(g.addTimes(g.number(1./360), -1./1260, square), square), g.number(-1./12))
	stirling := g.add(g.mul(series, inverse), g.addTimes(g.number(-logRootTwoPi), -0.5, logY))

	// (x+1)(x+4) and (x+2)(x+3) differ by 2.
	outer := g.mul(g.add(x, g.number(1)), y)
	rising := g.log(g.mul(outer, g.add(outer, g.number(2))))
	recurrence := g.add(g.sub(g.mul(x, g.log(x)), g.mul(y, logY)), g.add(rising, g.number(shift)))
	return g.choose(x, g.add(stirling, g.choose(small, recurrence, g.number(0))), g.number(0))
}

// logOnePlus is log(1 + x) by the kernels, with the sum's rounding divided out.
func (g *graph) logOnePlus(x *node) *node {
	sum := g.add(g.number(1), x)
	kept := g.sub(sum, g.number(1))
	return g.choose(kept, g.mul(g.log(sum), g.div(x, kept)), x)
}

// logSize is log |x|.
func (g *graph) logSize(x *node) *node {
	switch {
	case x.op == opExp:
		return x.a
	case x.nonNegative:
		return g.log(x)
	}
	return g.log(g.apply(opAbs, x))
}

// matches is 1 where a computed value is an observed one, up to rounding, and never for another whole number.
func (g *graph) matches(computed, observed *node) *node {
	slack := g.extreme(false, g.addTimes(g.number(1e-30), 1e-5, g.apply(opAbs, observed)), g.number(0.25))
	return g.less(g.apply(opAbs, g.sub(computed, observed)), slack)
}
