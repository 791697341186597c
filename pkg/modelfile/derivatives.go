package modelfile

import (
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	// usualTolerance bounds a cautious estimate of the relative error from one row to the next.
	usualTolerance = 1e-3
	// Errors add up, so the tolerance shrinks in a series of more legs, down to what single precision allows.
	manyLegs, leastTolerance = 100, 1e-5
	// A variable is followed down to this share of the largest size that it has had.
	negligible = 1e-6
)

// An integrator takes fixed Runge-Kutta steps through a leg while it sums their
// error. The lanes where that is too large go through the leg again with a refiner.
type integrator struct {
	system
	// tolerance is 0 where the steps go unchecked.
	tolerance float64
	// length is that of a step, and mostExcess what the tolerance allows the sum of the slopes' relative misses.
	length, mostExcess *node
	// forced is set if the derivatives use the time.
	forced bool
	// before holds the variables at the leg's start, peaks their largest sizes so far, and doubtful is 1 in the lanes to refine.
	before, peaks []*node
	doubtful      *node

	open, step, judge program
	work              int
	// spent counts each lane's attempts at a refined step.
	spent   *node
	refiner *refiner
}

func (s *simulator) compileDerivatives(names, settings *scope) dynamics {
	f := s.file
	g := &integrator{system: system{simulator: s, names: names}, tolerance: settings.tolerance(), length: s.substepLength(), doubtful: s.input(true), spent: s.carry()}
	g.mostExcess = s.input(true)
	for _, d := range f.derivatives {
		g.variables, g.before, g.peaks = append(g.variables, s.stateVariable(d.name, d.at)), append(g.before, s.input(true)), append(g.peaks, s.carry())
	}
	slopes, change := g.rungeKutta(s.time, g.length, g.slopesAt)
	var steps []store
	for i, x := range g.variables {
		steps = append(steps, store{x, s.add(x, change[i])})
	}
	g.step = s.emit(&s.setup, steps)
	if g.work, g.forced = g.step.cost(), g.step.reads(s.time); len(f.noise) > 0 {
		return g.withNoise(slopes, change)
	}
	if s.updates = steps; g.tolerance > 0 {
		g.compileCheck(slopes)
	}
	return g
}

func (s *scope) tolerance() float64 {
	e := s.file.tolerance
	if e == nil {
		return usualTolerance
	}
	if e.isName("off") {
		return 0
	}
	x := s.number(e)
	if x < leastTolerance || x > 0.1 {
		e.at.fail("single precision allows no less", "`tolerance` must be from 1e-5 to 0.1, or `off`, not %v", x)
	}
	return x
}

// compileCheck adds the error's bookkeeping to the steps.
func (g *integrator) compileCheck(slopes [][]*node) {
	var forcing []*node
	if g.forced {
		forcing = g.forcingMiss(g.time, g.length, slopes)
	}
	hopeless, excess := g.input(true), g.number(0)
	opens, steps := []store{{hopeless, g.hopeless(slopes[0])}}, slices.Clone(g.updates)
	for i, x := range g.variables {
		// A step's first slope is the true one at the end of the step before.
		ending, miss := g.input(true), g.input(true)
		missed := g.add(miss, g.abs(g.sub(ending, slopes[0][i])))
		opens = append(opens, store{g.before[i], x}, store{g.peaks[i], g.larger(g.peaks[i], g.abs(x))}, store{ending, slopes[0][i]}, store{miss, g.number(0)})
		if steps = append(steps, store{ending, slopes[3][i]}, store{miss, missed}); g.forced {
			steps[len(steps)-1].value = g.add(missed, g.abs(forcing[i]))
		}
		size := g.addTimes(g.add(g.larger(g.abs(g.before[i]), g.abs(x)), g.number(1e-30)), negligible, g.peaks[i])
		// Adding x·0 makes an overflow doubtful too.
		excess = g.add(excess, g.apply(opMulAdd, x, g.number(0), g.div(missed, size)))
		excess = g.addTimes(excess, 1e30, g.undershoots(i, g.before[i], g.time, g.variables))
	}
	sound := g.less(excess, g.mostExcess)
	g.open, g.step = g.emitTight(&g.setup, opens), g.emitTight(&g.setup, steps)
	g.judge = g.emitTight(&g.setup, []store{{g.doubtful, g.not(g.add(sound, hopeless))}})
}

// hopeless is not 0 in the lanes that have failed, or whose slopes are undefined before any step.
func (g *integrator) hopeless(slopes []*node) *node {
	sum := g.stopped
	for i, x := range g.variables {
		sum = g.apply(opMulAdd, g.add(x, slopes[i]), g.number(0), sum)
	}
	return sum
}

func (g *integrator) workOf(l *leg) int { return l.substeps * g.work }

func (g *integrator) advance(l *leg, _ int, _ program) {
	h := l.length / float64(l.substeps)
	g.length.set(h)
	g.mostExcess.set(6 * g.legTolerance() / h)
	g.setTime(l.from)
	g.open.run(&g.random)
	for i := range l.substeps {
		g.step.run(&g.random)
		g.setTime(l.from + float64(i+1)*h)
	}
	if g.judge.run(&g.random); g.inDoubt() {
		g.refine(l.from, h, l.substeps, g.legTolerance())
	}
}

func (g *integrator) legTolerance() float64 {
	return max(g.tolerance*min(manyLegs/float64(len(g.legs)), 1), leastTolerance)
}

func (g *integrator) inDoubt() bool { return k.Total(&g.doubtful.row[0]) > 0 }
