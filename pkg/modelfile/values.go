package modelfile

import (
	"math"
	"slices"
)

// A property says whether a node has some quality, given which earlier nodes have it.
type property func(n *node, has func(*node) bool) bool

// observesOnly tells whether every column has a property.
func (s *simulator) observesOnly(p property) bool {
	has := s.holds(p)
	return !slices.ContainsFunc(s.columns, func(n *node) bool { return !has(n) })
}

// holds tells which of the nodes so far have a property. The state is taken to
// have it until a starting value or an update says otherwise.
func (s *simulator) holds(p property) func(*node) bool {
	stores := slices.Concat(s.starts, s.updates, s.jumps, s.drifts, s.previous)
	holds := make([]bool, len(s.nodes))
	has := func(n *node) bool { return holds[n.id] }
	for _, store := range stores {
		holds[store.input.id] = true
	}
	for changed := true; changed; {
		for i, n := range s.nodes {
			switch {
			case n.op == opLag:
				holds[i] = has(n.history.variable)
			case n.op == opSelect:
				holds[i] = has(n.b) && has(n.c)
			case n.isNumber() && math.IsNaN(n.number):
				holds[i] = true // the run fails there
			case n.op == opInput && n.nonNegative: // it reacts, so it is like any count
				holds[i] = p(&node{op: opPoisson}, has)
			case n.op != opInput:
				holds[i] = p(n, has)
			}
		}
		changed = false
		for _, store := range stores {
			if has(store.input) && !has(store.value) && !store.input.nonNegative {
				holds[store.input.id], changed = false, true
			}
		}
	}
	return has
}

// isCount holds for what is certainly whole and not negative.
func isCount(n *node, has func(*node) bool) bool {
	switch n.op {
	case opNumber:
		return n.number >= 0 && n.number == math.Trunc(n.number)
	case opPoisson, opBinomial, opLess, opEqual:
		return true
	case opFloor, opRound:
		return n.nonNegative
	case opAdd, opMul, opMulAdd:
		return has(n.a) && has(n.b) && (n.c == nil || has(n.c))
	default:
		return false
	}
}

// isCentred holds for what, by its form, varies around zero: sums and multiples
// of symmetric draws. It is a guess, which the file's `values` overrides.
func isCentred(n *node, has func(*node) bool) bool {
	switch n.op {
	case opNumber:
		return n.number == 0
	case opNormal:
		return true
	case opAdd, opSub:
		return has(n.a) && has(n.b)
	case opMul, opMulAdd:
		return (has(n.a) || has(n.b)) && n.a != n.b && (n.c == nil || has(n.c))
	case opDiv, opSin, opTanh:
		return has(n.a)
	default:
		return false
	}
}
