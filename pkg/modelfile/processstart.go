package modelfile

import "slices"

// smoothStart returns a start in which each gamma draw, as also inside a beta or
// a Student's t, is a smooth function of one normal draw, with a weight that makes
// up the difference; or nil if it has none. Rejection sampling would hide a random
// effect from Laplace's approximation.
func (p *process) smoothStart() *weighing {
	var logWeight *node
	var rewrite func(*node) *node
	rewrite = p.survey.rewriter(func(n *node) *node {
		if n.op != opLogGamma {
			return nil
		}
		value, weight := p.smoothLogGamma(rewrite(n.a))
		if logWeight != nil {
			weight = p.add(logWeight, weight)
		}
		logWeight = weight
		return value
	})
	stores := slices.Clone(p.starts)
	for i := range stores {
		stores[i].value = rewrite(stores[i].value)
	}
	if logWeight == nil {
		return nil
	}
	return p.finish(&weighing{}, logWeight, stores)
}

// smoothLogGamma draws log a + z/√a − min(z, 0)²/2a. Both its tails are heavier
// than those of a gamma's logarithm, so the weight is bounded.
func (g *graph) smoothLogGamma(shape *node) (value, logWeight *node) {
	one, z := g.number(1), g.apply(opNormal)
	spread := g.div(one, g.apply(opSqrt, shape))
	above := g.mul(z, spread)
	below := g.extreme(false, above, g.number(0))
	away := g.addTimes(above, -0.5, g.mul(below, below))
	// The logarithm of the rounded ratio cancels its rounding, for a large shape.
	ratio := g.exp(away)
	deviance := g.sub(g.sub(ratio, one), g.choose(ratio, g.log(ratio), away))
	logDensity := g.sub(g.add(g.logPoissonPeak(shape), g.log(shape)), g.mul(shape, deviance))
	logSlope := g.log(g.mul(spread, g.sub(one, below)))
	return g.add(g.log(shape), away), g.sub(g.add(logDensity, logSlope), primitives[opNormal].logDensity(g, z, nil))
}
