package modelfile

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// A solution says what some draws must have been for a node to take a value.
type solution struct {
	// logDensity is that of the value, given all other draws.
	logDensity *node
	draws      []*node
	// values holds what the draws, and the nodes between them and the solved one, then are.
	values map[*node]*node
	// atoms are not 0 when the value is one with a probability of its own, such as
	// the bound of a censored draw. The solution does not hold there.
	atoms []*node
}

// An inversion solves one column for a draw.
type inversion struct {
	*survey
	// counts is set when the column takes separate values, so it has probabilities and no Jacobians.
	counts bool
	// tries bounds the search, as the paths through a graph can be exponentially many.
	tries int
}

// solve returns nil unless the column is an invertible function of a draw.
func (a *survey) solve(column, observed *node) *solution {
	v := inversion{a, a.isDiscrete(column), 2000}
	return v.invert(column, observed)
}

func (v *inversion) invert(n, target *node) (s *solution) {
	if v.tries--; v.tries < 0 || v.latestDraw(n) < 0 {
		return nil
	}
	if d, arguments, isDraw := v.distributionOf(n); isDraw {
		return v.weigh(n, target, d, arguments)
	}
	if n.op == opSelect {
		s = v.invertChoice(n, target)
	} else {
		s = v.invertOperation(n, target)
	}
	if s == nil && !v.counts {
		s = v.invertLine(n, target)
	}
	if s != nil {
		s.values[n] = target
	}
	return s
}

func (v *inversion) weigh(draw, value *node, d distribution, arguments []*node) *solution {
	if d.counts != v.counts {
		return nil
	}
	possible := v.number(1)
	if d.counts {
		// The slack allows for a share that was written with few digits.
		count := v.apply(opRound, value)
		possible = v.less(v.apply(opAbs, v.sub(value, count)), v.addTimes(v.number(0.02), 1e-6, count))
		value = count
	}
	return &solution{logDensity: v.provided(possible, d.logDensity(v.graph, value, arguments)), draws: []*node{draw}, values: map[*node]*node{draw: value}}
}

// invertOperation tries the operand with the latest draw first, which is the nearest to the observation.
func (v *inversion) invertOperation(n, target *node) *solution {
	operands := n.operands()
	if n.op == opMul && n.a == n.b {
		operands = operands[:1]
	}
	order := []int{0, 1, 2}[:len(operands)]
	slices.SortStableFunc(order, func(i, j int) int { return v.latestDraw(operands[j]) - v.latestDraw(operands[i]) })
	for _, i := range order {
		if v.latestDraw(operands[i]) < 0 {
			continue
		}
		value, logSlope := v.undo(n, i, target)
		if value == nil {
			continue
		}
		s := v.invert(operands[i], value)
		if s == nil || slices.ContainsFunc(slices.Concat(operands[:i], operands[i+1:]), func(other *node) bool { return uses(other, s.draws) }) {
			continue
		}
		if !v.counts {
			s.logDensity = v.sub(s.logDensity, logSlope)
		}
		if n.op == opMul && len(operands) == 2 && v.isKnown(target) && v.switchesOff(operands[1-i], operands[i]) {
			s.atoms = append(s.atoms, v.not(target))
		}
		return s
	}
	return nil
}

// switchesOff tells whether a factor gives a product a probability of being exactly zero.
func (v *inversion) switchesOff(factor, drawn *node) bool {
	if factor.op == opSub && factor.a.is(1) {
		factor = factor.b
	}
	isSwitch := factor.op == opBinomial || factor.op == opLess || factor.op == opEqual
	return isSwitch || !factor.isNumber() && v.isDiscrete(factor) && (v.counts || drawn.nonNegative)
}

// undo returns the value of one operand at which n comes to y, and the log slope of n there; or nil.
func (v *inversion) undo(n *node, operand int, y *node) (value, logSlope *node) {
	zero, one := v.number(0), v.number(1)
	other := n.b
	if operand == 1 {
		other = n.a
	}
	switch first := operand == 0; {
	case n.op == opAdd:
		return v.sub(y, other), zero
	case n.op == opSub && first:
		return v.add(y, n.b), zero
	case n.op == opSub:
		return v.sub(n.a, y), zero
	case n.op == opMul && n.a == n.b:
		root := v.apply(opSqrt, y)
		return v.eitherSign(n.a, root, v.log(v.add(root, root)))
	case n.op == opMul:
		return v.div(y, other), v.logSize(other)
	case n.op == opMulAdd && operand == 2:
		return v.sub(y, v.mul(n.a, n.b)), zero
	case n.op == opMulAdd:
		return v.div(v.sub(y, n.c), other), v.logSize(other)
	case n.op == opDiv && first:
		return v.mul(y, n.b), v.negate(v.logSize(n.b))
	case n.op == opDiv:
		return v.div(n.a, y), v.addTimes(v.negate(v.logSize(n.a)), 2, v.logSize(y))
	case n.op == opExp:
		return v.log(y), v.log(y)
	case n.op == opLog:
		return v.exp(y), v.negate(y)
	case n.op == opLog1p:
		return v.sub(v.exp(y), one), v.negate(y)
	case n.op == opSqrt:
		y = v.nanIfNegative(y)
		return v.mul(y, y), v.negate(v.log(v.add(y, y)))
	case n.op == opAbs:
		return v.eitherSign(n.a, v.nanIfNegative(y), zero)
	case n.op == opTanh:
		above, below := v.logOnePlus(y), v.logOnePlus(v.negate(y))
		return v.mul(v.number(0.5), v.sub(above, below)), v.add(above, below)
	case n.op == opPow && first && n.a.nonNegative:
		logBase := v.div(v.log(y), n.b)
		return v.exp(logBase), v.add(v.logSize(n.b), v.sub(v.log(y), logBase))
	case n.op == opPow && !first:
		return v.div(v.log(y), v.log(n.a)), v.add(v.log(y), v.logSize(v.log(n.a)))
	}
	return nil, nil
}

// eitherSign picks one of two roots at random, and doubles its weight to make up for the other.
func (v *inversion) eitherSign(operand, root, logSlope *node) (value, halvedLogSlope *node) {
	switch {
	case operand.nonNegative:
		return root, logSlope
	case v.counts:
		return nil, nil
	}
	return v.choose(v.less(v.apply(opUniform), v.number(0.5)), root, v.negate(root)), v.sub(logSlope, v.number(math.Ln2))
}

// invertChoice solves an `if`, a `min` or a `max`.
func (v *inversion) invertChoice(n, target *node) *solution {
	condition, live, fixed := n.a, n.b, n.c
	if live.isNumber() {
		condition, live, fixed = v.not(n.a), n.c, n.b
	}
	if fixed.isNumber() {
		s := v.invert(live, target)
		if s == nil || !math.IsNaN(fixed.number) && !v.isKnown(target) {
			return nil
		}
		if s.logDensity = v.provided(condition, s.logDensity); !math.IsNaN(fixed.number) {
			s.atoms = append(s.atoms, v.matches(fixed, target))
		}
		return s
	}
	yes, no := v.invert(n.b, target), v.invert(n.c, target)
	if yes == nil || no == nil || uses(n.a, yes.draws) || uses(n.a, no.draws) || uses(yes.logDensity, no.draws) || uses(no.logDensity, yes.draws) {
		return nil
	}
	s := &solution{v.choose(n.a, yes.logDensity, no.logDensity), slices.Concat(yes.draws, no.draws), map[*node]*node{}, slices.Concat(yes.atoms, no.atoms)}
	// What the branch not taken draws stays free, under a new identity.
	solved := slices.Concat(slices.Collect(maps.Keys(yes.values)), slices.Collect(maps.Keys(no.values)))
	slices.SortFunc(solved, func(a, b *node) int { return a.id - b.id })
	for _, m := range slices.Compact(solved) {
		free := v.remake(m, m.a, m.b, m.c)
		s.values[m] = v.choose(n.a, cmp.Or(yes.values[m], free), cmp.Or(no.values[m], free))
	}
	return s
}
