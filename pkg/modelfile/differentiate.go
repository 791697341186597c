package modelfile

import "cmp"

// differentiator returns the function that gives a node's derivative by x, or nil where that is zero.
func (g *graph) differentiator(x *node) func(*node) *node {
	known := map[*node]*node{nil: nil, x: g.number(1)}
	var of func(n *node) *node
	of = func(n *node) *node {
		d, ok := known[n]
		if !ok && n.varies {
			d = g.chainRule(n, of(n.a), of(n.b), of(n.c))
			known[n] = d
		}
		return d
	}
	return of
}

// chainRule returns a node's derivative, given those of its operands.
func (g *graph) chainRule(n, da, db, dc *node) *node {
	if da == nil && db == nil && dc == nil {
		return nil
	}
	zero, one := g.number(0), g.number(1)
	switch a, b := n.a, n.b; n.op {
	case opAdd:
		return g.plus(da, db)
	case opSub:
		return g.minus(da, db)
	case opMul, opMulAdd:
		return g.plus(g.plus(g.times(da, b), g.times(a, db)), dc)
	case opDiv:
		return g.div(g.minus(da, g.times(n, db)), b)
	case opSqrt:
		return g.div(da, g.add(n, n))
	case opAbs:
		return g.choose(g.less(a, zero), g.negate(da), da)
	case opExp:
		return g.mul(n, da)
	case opLog:
		return g.div(da, a)
	case opLog1p:
		return g.div(da, g.add(one, a))
	case opPow:
		return g.plus(g.times(da, g.mul(b, g.apply(opPow, a, g.sub(b, one)))), g.times(db, g.mul(n, g.log(a))))
	case opSin:
		return g.mul(g.apply(opCos, a), da)
	case opCos:
		return g.negate(g.mul(g.apply(opSin, a), da))
	case opTanh:
		return g.mul(g.sub(one, g.mul(n, n)), da)
	case opSelect:
		if db != nil || dc != nil {
			return g.choose(a, cmp.Or(db, zero), cmp.Or(dc, zero))
		}
	}
	return nil // it changes only by jumps
}

// plus, minus and times take and give nil for zero.

func (g *graph) plus(a, b *node) *node {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return g.add(a, b)
}

func (g *graph) minus(a, b *node) *node {
	if b == nil {
		return a
	}
	return g.sub(cmp.Or(a, g.number(0)), b)
}

func (g *graph) times(a, b *node) *node {
	if a == nil || b == nil {
		return nil
	}
	return g.mul(a, b)
}
