package modelfile

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

const (
	// A lane may try leastAttempts steps in a stretch, and attemptsPerStep more for each fixed step that they replace.
	leastAttempts, attemptsPerStep = 500, 50
	// maxJumps bounds the steps in a stretch that are taken, although too rough, because none is shorter.
	maxJumps = 64
)

// A refiner takes doubtful lanes through a stretch of time with steps that follow their
// error. Each lane has its own clock and step, so none depends on another.
type refiner struct {
	*integrator
	// span is the stretch's length, longest that of a step, and allowed a step's relative error.
	span, longest, allowed *node
	elapsed, h, active     *node
	begin, attempt, end    program
	attemptWork            int
	// switches is set if the derivatives can jump with the state, and so can hold it on an edge.
	switches bool
}

// newRefiner compiles in mid-run, because most models never need one.
func (g *integrator) newRefiner() *refiner {
	r := &refiner{integrator: g}
	jumps := g.input(true)
	for _, input := range []**node{&r.span, &r.longest, &r.allowed, &r.elapsed, &r.h, &r.active} {
		*input = g.input(true)
	}
	begins := []store{{r.elapsed, g.number(0)}, {jumps, g.number(0)}, {r.h, g.length}, {r.active, g.doubtful}}
	for i, x := range g.variables {
		begins = append(begins, store{x, g.choose(g.doubtful, g.before[i], x)})
	}
	ends := []store{{g.stopped, g.choose(r.active, g.number(float64(model.Inaccurate)), g.stopped)}}
	var setup program
	r.begin, r.attempt, r.end = g.emit(&setup, begins), g.emitTight(&setup, r.compileAttempt(jumps)), g.emit(&setup, ends)
	setup.run(&g.random)
	g.setup, r.attemptWork = append(g.setup, setup...), r.attempt.cost()
	r.switches = slices.ContainsFunc(behind(g.spareSlopesAt(g.time, g.variables)...), func(n *node) bool {
		return (n.op == opLess && !n.picksExtreme || n.op == opFloor || n.op == opRound) && uses(n, g.variables)
	})
	return r
}

// compileAttempt tries one step in each active lane, takes it where it is good, and chooses the next.
func (r *refiner) compileAttempt(jumps *node) []store {
	zero, one := r.number(0), r.number(1)
	left, now := r.sub(r.span, r.elapsed), r.add(r.time, r.elapsed)
	arrives := r.less(left, r.mul(r.number(1.05), r.h))
	h := r.choose(arrives, left, r.h)
	next, errors := r.implicitStep(now, h)
	if next == nil {
		next, errors = r.explicitStep(now, h)
	}

	total := zero
	for _, x := range r.variables {
		total = r.add(total, r.abs(x))
	}
	excess, undershot, taken := zero, zero, slices.Clone(next)
	for i, x := range r.variables {
		// A variable that has only ever been zero has no size of its own yet.
		floor := r.choose(r.peaks[i], r.mul(r.number(negligible), r.peaks[i]), r.mul(r.number(1e-9), total))
		size := r.add(r.larger(r.abs(x), r.abs(next[i])), r.add(floor, r.number(1e-30)))
		below := r.undershoots(i, x, r.add(now, h), next)
		depth := r.choose(below, r.div(r.abs(next[i]), size), zero)
		excess, undershot = r.add(excess, r.apply(opMulAdd, next[i], zero, r.div(r.abs(errors[i]), size))), r.add(undershot, depth)
		taken[i] = r.choose(below, zero, next[i])
	}
	excess = r.div(r.add(excess, undershot), r.allowed)
	finite, good := r.less(excess, r.number(1e30)), r.less(excess, one)

	// The clock cannot count a shorter step. One that crosses a jump in the derivatives gets no better.
	shortest := r.addTimes(r.mul(r.number(1e-12), r.span), 5e-7, r.elapsed)
	cornered := r.mul(r.not(good), r.less(h, r.mul(r.number(1.1), shortest)))
	jumped := r.mul(r.mul(cornered, finite), r.less(jumps, r.number(maxJumps)))
	jumped = r.mul(jumped, r.less(r.mul(undershot, total), r.addTimes(r.number(1e-30), 1e3, r.sumOf(r.peaks)))) // not through a pole
	takes := r.mul(r.active, r.add(good, jumped))
	spent := r.add(r.spent, r.active)
	hopeless := r.mul(r.active, r.add(r.sub(cornered, jumped), r.less(r.number(maxWork/float64(100*len(r.variables))), spent)))

	factor := r.div(r.number(0.9), r.apply(opSqrt, r.apply(opSqrt, excess)))
	factor = r.choose(finite, r.larger(r.smaller(factor, r.number(5)), r.number(0.2)), r.number(0.2))
	stores := []store{
		{r.elapsed, r.choose(takes, r.add(r.elapsed, h), r.elapsed)},
		{r.h, r.larger(r.smaller(r.mul(h, factor), r.longest), shortest)},
		{jumps, r.add(jumps, jumped)},
		{r.spent, spent},
		{r.stopped, r.choose(hopeless, r.number(float64(model.Inaccurate)), r.stopped)},
		{r.active, r.mul(r.mul(r.active, r.not(hopeless)), r.not(r.mul(takes, arrives)))},
	}
	for i, x := range r.variables {
		stores = append(stores, store{x, r.choose(takes, taken[i], x)})
	}
	return stores
}

func (r *refiner) sumOf(terms []*node) *node {
	total := r.number(0)
	for _, term := range terms {
		total = r.add(total, term)
	}
	return total
}

// refine redoes a stretch of some fixed steps of length h in the doubtful lanes.
func (g *integrator) refine(from, h float64, steps int, tolerance float64) {
	if g.refiner == nil {
		g.refiner = g.newRefiner()
	}
	r, span := g.refiner, h*float64(steps)
	r.setTime(from)
	r.span.set(span)
	if r.longest.set(span); r.forced { // a long step could miss a pulse
		r.longest.set(h)
	}
	r.allowed.set(tolerance / 10)
	r.begin.run(&r.random)
	for attempts := 1; attempts <= leastAttempts+attemptsPerStep*steps && k.Total(&r.active.row[0]) > 0; attempts++ {
		r.attempt.run(&r.random)
		r.refinedWork += r.attemptWork
		// On an edge, the error of a step is as large as the step, but does not add up.
		if beyond := float64(attempts-2*steps) / 50; r.switches && beyond > 2 {
			r.allowed.set(tolerance / 10 * math.Pow(beyond-1, 4))
			r.longest.set(h)
		}
	}
	r.end.run(&r.random)
}
