package modelfile

import "slices"

// invertLine solves a node that uses a draw more than once, but is a straight line in it.
func (v *inversion) invertLine(n, target *node) *solution {
	nodes := behind(n)
	v.tries -= len(nodes) / 16
	// The workings of a compound draw are not draws of their own.
	var inner []*node
	for _, m := range nodes {
		if call, ok := v.compound[m]; ok {
			outer := behind(call.arguments...)
			inner = append(inner, slices.DeleteFunc(behind(m), func(w *node) bool { return w == m || slices.Contains(outer, w) })...)
		}
	}
	for _, draw := range slices.Backward(nodes) {
		d, arguments, isDraw := v.distributionOf(draw)
		if !isDraw || d.counts || slices.Contains(inner, draw) {
			continue
		}
		if slope := v.slope(n, draw, map[*node]*node{draw: v.number(1)}); slope != nil && !slope.is(0) {
			intercept := v.rewriter(func(m *node) *node { return map[*node]*node{draw: v.number(0)}[m] })(n)
			s := v.weigh(draw, v.div(v.sub(target, intercept), slope), d, arguments)
			s.logDensity = v.sub(s.logDensity, v.logSize(slope))
			return s
		}
	}
	return nil
}

// slope returns the derivative of n by a draw, or nil unless that is free of the draw.
func (v *inversion) slope(n, draw *node, slopes map[*node]*node) *node {
	return remember(slopes, n, func() *node {
		zero := v.number(0)
		of := [3]*node{zero, zero, zero}
		for i, operand := range n.operands() {
			if of[i] = v.slope(operand, draw, slopes); of[i] == nil {
				return nil
			}
		}
		times := func(slope, factor *node) *node {
			if slope == zero {
				return zero
			}
			return v.mul(slope, factor)
		}
		switch {
		case of == [3]*node{zero, zero, zero}:
			return zero
		case n.op == opAdd:
			return v.add(of[0], of[1])
		case n.op == opSub:
			return v.sub(of[0], of[1])
		case (n.op == opMul || n.op == opMulAdd) && (of[0] == zero || of[1] == zero):
			return v.add(v.add(times(of[0], n.b), times(of[1], n.a)), of[2])
		case n.op == opDiv && of[1] == zero:
			return v.div(of[0], n.b)
		}
		return nil
	})
}
