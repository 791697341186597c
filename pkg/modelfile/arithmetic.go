package modelfile

import "math"

// The language's arithmetic, in terms of the few operations on rows.

func (g *graph) add(a, b *node) *node {
	// A product that depends on θ alone is better left to be computed once.
	fuses := func(product, other *node) bool { return product.op == opMul && (product.varies || !other.varies) }
	switch {
	case a.is(0):
		return b
	case b.is(0):
		return a
	case fuses(a, b):
		return g.apply(opMulAdd, a.a, a.b, b)
	case fuses(b, a):
		return g.apply(opMulAdd, b.a, b.b, a)
	}
	return g.apply(opAdd, a, b)
}

func (g *graph) sub(a, b *node) *node {
	switch {
	case b.is(0):
		return a
	case b.op == opMul && b.varies && !b.a.varies:
		return g.add(g.mul(g.negate(b.a), b.b), a)
	}
	return g.apply(opSub, a, b)
}

func (g *graph) mul(a, b *node) *node {
	switch {
	case a.is(1):
		return b
	case b.is(1):
		return a
	}
	return g.apply(opMul, a, b)
}

func (g *graph) div(a, b *node) *node {
	if b.is(1) {
		return a
	}
	return g.apply(opDiv, a, b)
}

// addTimes returns a + factor·b.
func (g *graph) addTimes(a *node, factor float64, b *node) *node {
	if factor == 0 {
		return a
	}
	return g.add(g.mul(g.number(factor), b), a)
}

func (g *graph) negate(a *node) *node   { return g.apply(opSub, g.number(0), a) }
func (g *graph) exp(a *node) *node      { return g.apply(opExp, a) }
func (g *graph) abs(a *node) *node      { return g.apply(opAbs, a) }
func (g *graph) log(a *node) *node      { return g.apply(opLog, a) }
func (g *graph) less(a, b *node) *node  { return g.apply(opLess, a, b) }
func (g *graph) equal(a, b *node) *node { return g.apply(opEqual, a, b) }
func (g *graph) not(a *node) *node      { return g.equal(a, g.number(0)) }

func (g *graph) atMost(a, b *node) *node { return g.add(g.less(a, b), g.equal(a, b)) }

func (g *graph) truth(a *node) *node {
	if a.op == opLess || a.op == opEqual {
		return a
	}
	return g.not(g.not(a))
}

func (g *graph) choose(condition, yes, no *node) *node {
	switch {
	case condition.is(0):
		return no
	case condition.isNumber():
		return yes
	}
	return g.apply(opSelect, condition, yes, no)
}

// extreme returns the larger or the smaller of a and b, and NaN if either is.
func (g *graph) extreme(larger bool, a, b *node) *node {
	if a.isNumber() {
		a, b = b, a
	}
	takeB := g.less(b, a)
	if larger {
		takeB = g.less(a, b)
	}
	takeB.picksExtreme = true
	result := g.choose(g.equal(b, b), g.choose(takeB, b, a), b)
	result.nonNegative = result.nonNegative || larger && (a.nonNegative || b.nonNegative)
	return result
}

// larger and smaller are quicker than extreme, and give a if either is NaN.
func (g *graph) larger(a, b *node) *node  { return g.choose(g.less(a, b), b, a) }
func (g *graph) smaller(a, b *node) *node { return g.choose(g.less(b, a), b, a) }

func (g *graph) mod(a, b *node) *node { return g.sub(a, g.mul(b, g.apply(opFloor, g.div(a, b)))) }

func (g *graph) pow(a, b *node) *node {
	switch {
	case a.isNumber():
	case b.is(0.5):
		return g.apply(opSqrt, a)
	case b.is(1):
		return a
	case b.is(2), b.is(4), b.is(6), b.is(8):
		root := g.pow(a, g.number(b.number/2))
		return g.mul(root, root)
	case b.is(3), b.is(5), b.is(7):
		return g.mul(g.pow(a, g.number(b.number-1)), a)
	}
	return g.apply(opPow, a, b)
}

func (g *graph) logistic(a *node) *node {
	return g.div(g.number(1), g.add(g.number(1), g.exp(g.negate(a))))
}

// nanIfNegative returns a, or NaN where it is negative, which fails the run.
func (g *graph) nanIfNegative(a *node) *node {
	if a.nonNegative {
		return a
	}
	checked := g.choose(g.less(a, g.number(0)), g.number(math.NaN()), a)
	checked.nonNegative = true
	return checked
}
