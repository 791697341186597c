package modelfile

import (
	"fmt"
	"math"
	"slices"
)

// A guided step draws its normal noise from near what the next observation
// allows, and weighs the run to make up for that. For a linear model with normal
// noise this is the best proposal there is; for any other it is a guess that
// cannot bias the weights.

const (
	// A normal draw below strayBelow leaves a run unguided, which bounds the weights.
	strayBelow = -1.5
	// mostGuidedDraws and mostGuideNodes bound the work of guiding one column, and all of them.
	mostGuidedDraws, mostGuideNodes = 4, 3000
)

// misfit returns by about how many SDs a solved column misses its value, or nil
// for a distribution that has no such measure. Counts are taken on their link's
// scale, and as less telling than they are: small ones have long tails there.
func (a *survey) misfit(s *solution) *node {
	if len(s.draws) != 1 {
		return nil
	}
	draw, value, one := s.draws[0], s.values[s.draws[0]], a.number(1)
	telling := func(count *node) *node { return a.extreme(true, a.addTimes(a.number(-1.5), 0.7, count), a.number(0)) }
	scaled := func(ratio, variance *node) *node { return a.div(a.log(ratio), a.apply(opSqrt, variance)) }
	switch call := a.compound[draw]; {
	case call.function == "negative_binomial":
		return scaled(a.div(call.arguments[0], value), a.add(a.div(one, telling(value)), a.div(one, telling(call.arguments[1]))))
	case draw.op == opNormal:
		return value
	case draw.op == opPoisson:
		return scaled(a.div(draw.a, value), a.div(one, telling(value)))
	case draw.op == opBinomial:
		rest := a.sub(draw.a, value)
		return scaled(a.div(a.mul(draw.b, rest), a.mul(a.sub(one, draw.b), value)), a.add(a.div(one, telling(value)), a.div(one, telling(rest))))
	}
	return nil
}

// guidedStep returns the variant of the last step that heads for these columns, or nil.
func (p *process) guidedStep(columns []int) *weighing {
	key := fmt.Sprint("guided", columns)
	if w, ok := p.variants[key]; ok || len(p.variants) >= mostVariants/2 {
		return w
	}
	w, stores, first := &weighing{}, slices.Clone(p.updates), len(p.nodes)
	var values, misfits []*node
	for _, s := range stores {
		values = append(values, s.value)
	}
	free := slices.DeleteFunc(behind(values...), func(n *node) bool { return n.op != opNormal })
	compose := p.survey.rewriter(func(n *node) *node { return p.beforeMove(n, p.updates, inLastStep, w) })
	for _, c := range columns {
		misfits = append(misfits, compose(p.misfits[c]))
	}
	logWeight := p.number(0)
	for i := 0; i < len(misfits) && len(p.nodes) < first+mostGuideNodes; i++ {
		draws := slices.DeleteFunc(behind(misfits[i]), func(n *node) bool { return !slices.Contains(free, n) })
		if !canGuide(misfits[i], draws) {
			continue
		}
		guided, weight := p.survey.guide(misfits[i], draws)
		rewrite := p.survey.rewriter(func(n *node) *node { return guided[n] })
		logWeight = p.add(rewrite(logWeight), weight)
		for j := range misfits {
			misfits[j] = rewrite(misfits[j])
		}
		for j := range stores {
			stores[j].value = rewrite(stores[j].value)
		}
	}
	if p.variants[key] = nil; !logWeight.isNumber() {
		p.variants[key] = p.finish(w, logWeight, stores)
	}
	return p.variants[key]
}

// canGuide is false where the draws only set the observation's spread, or reach it through further chance.
func canGuide(misfit *node, draws []*node) bool {
	if len(draws) == 0 || len(draws) > mostGuidedDraws || misfit.op == opDiv && !uses(misfit.a, draws) {
		return false
	}
	return !slices.ContainsFunc(behind(misfit), func(n *node) bool { return n.isRandom() && n.op != opNormal && uses(n, draws) })
}

// A line is a misfit of intercept + Σ slopes·draws, and precision is 1 + Σ slopes².
type line struct {
	intercept, precision *node
	slopes               []*node
}

// secant returns the line through the misfit at some values of the draws, and a step from there along each.
func (a *survey) secant(misfit *node, draws, at []*node, step *node) line {
	value := func(moved int) *node {
		return a.rewriter(func(n *node) *node {
			switch i := slices.Index(draws, n); {
			case i < 0:
				return nil
			case i == moved:
				return a.add(at[i], step)
			default:
				return at[i]
			}
		})(misfit)
	}
	centre := value(-1)
	l := line{intercept: centre, precision: a.number(1)}
	for i := range draws {
		slope := a.div(a.sub(value(i), centre), step)
		l.intercept, l.precision, l.slopes = a.sub(l.intercept, a.mul(slope, at[i])), a.add(a.mul(slope, slope), l.precision), append(l.slopes, slope)
	}
	return l
}

// guide returns what takes each draw's place, and the log weight that makes up for it.
func (a *survey) guide(misfit *node, draws []*node) (guided map[*node]*node, logWeight *node) {
	zero, one := a.number(0), a.number(1)
	at := slices.Repeat([]*node{zero}, len(draws))
	l := a.secant(misfit, draws, at, one)
	if !every(draws, func(draw *node) bool {
		return (&inversion{survey: a}).slope(misfit, draw, map[*node]*node{draw: one}) != nil
	}) { // a curve: look again from where the first line points
		for i, slope := range l.slopes {
			at[i] = a.negate(a.div(a.mul(slope, l.intercept), l.precision))
		}
		l = a.secant(misfit, draws, at, a.div(one, a.apply(opSqrt, l.precision)))
	}
	// Where the line is undefined, it is made flat.
	defined := a.less(a.add(a.mul(l.intercept, l.intercept), l.precision), a.number(1e30))
	intercept, precision, along := a.choose(defined, l.intercept, zero), a.choose(defined, l.precision, one), zero
	for i, draw := range draws {
		l.slopes[i] = a.choose(defined, l.slopes[i], zero)
		along = a.add(a.mul(l.slopes[i], draw), along)
	}
	// The draws shrink along the slopes, to the SD that the observation leaves them.
	root := a.apply(opSqrt, precision)
	pull := a.add(a.div(intercept, precision), a.div(along, a.add(precision, root)))
	strays := a.less(a.apply(opNormal), a.number(strayBelow))
	guided = map[*node]*node{}
	for i, draw := range draws {
		guided[draw] = a.sub(draw, a.mul(l.slopes[i], a.choose(strays, zero, pull)))
	}
	miss := a.choose(strays, a.add(intercept, along), a.add(a.div(intercept, precision), a.div(along, root)))
	exponent := a.mul(a.number(0.5), a.sub(a.div(a.mul(intercept, intercept), precision), a.mul(miss, miss)))
	strayShare := math.Erfc(-strayBelow/math.Sqrt2) / 2
	return guided, a.negate(a.log(a.addTimes(a.number(strayShare), 1-strayShare, a.mul(root, a.exp(exponent)))))
}
