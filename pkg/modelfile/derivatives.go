package modelfile

import k "github.com/dire-go/dire/internal/kernel"

const (
	// usualTolerance bounds a cautious estimate of the relative error from one row to the next.
	usualTolerance = 1e-3
	// A variable is followed down to this share of the largest size that it has had.
	negligible = 1e-6
	// fastDrift is the change of a disturbance in one substep from which the noise allows for it.
	fastDrift = 0.05
)

// An integrator takes fixed Runge-Kutta steps through a stretch of time while it
// sums their error. The lanes where that is too large go through the stretch
// again with a refiner. A stretch is a leg or, with noise, one substep.
type integrator struct {
	system
	// tolerance is 0 where the steps go unchecked.
	tolerance float64
	length    *node
	// before holds the variables at the stretch's start, peaks their largest sizes so far, and doubtful is 1 in the lanes to refine.
	before, peaks []*node
	doubtful      *node

	open, step, judge program
	// With noise, close takes the stretch's change out of the variables, and kick adds it again with the noise.
	close, kick program
	changes     []*node
	work        int
	// spent counts each lane's attempts at a refined step.
	spent   *node
	refiner *refiner
}

func (s *simulator) compileDerivatives(names, settings *scope) dynamics {
	f := s.file
	g := &integrator{system: system{simulator: s, names: names}, tolerance: settings.tolerance(), length: s.substepLength(), doubtful: s.input(true), spent: s.carry()}
	for _, d := range f.derivatives {
		g.variables, g.before, g.peaks = append(g.variables, s.stateVariable(d.name, d.at)), append(g.before, s.input(true)), append(g.peaks, s.carry())
	}
	slopes, change := g.rungeKutta(s.time, g.length, g.slopesAt)
	var opens, steps []store
	for i, x := range g.variables {
		opens, steps = append(opens, store{g.before[i], x}), append(steps, store{x, s.add(x, change[i])})
	}
	plain := s.emit(&s.setup, steps)
	if g.work = plain.cost(); len(f.noise) == 0 {
		s.updates = steps[:len(steps):len(steps)]
	} else {
		opens, steps = g.compileNoise(slopes[0], change, opens, steps)
	}
	if g.tolerance > 0 {
		opens, steps = g.compileCheck(slopes, plain.reads(s.time), opens, steps)
	}
	g.open, g.step = s.emit(&s.setup, opens), s.emit(&s.setup, steps)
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
	if x < 1e-5 || x > 0.1 {
		e.at.fail("single precision allows no less", "`tolerance` must be from 1e-5 to 0.1, or `off`, not %v", x)
	}
	return x
}

// compileCheck adds the error's bookkeeping to the stores at a stretch's start and in each step.
func (g *integrator) compileCheck(slopes [][]*node, forced bool, opens, steps []store) (_, _ []store) {
	var forcing []*node
	if forced {
		forcing = g.forcingMiss(g.time, g.length, slopes)
	}
	// undefined is not 0 where nothing would help.
	undefined, atOpening, excess := g.input(true), g.stopped, g.number(0)
	for i, x := range g.variables {
		// A step's first slope is the true one at the end of the step before.
		ending, miss := g.input(true), g.input(true)
		missed := g.add(miss, g.abs(g.sub(ending, slopes[0][i])))
		opens = append(opens, store{ending, slopes[0][i]}, store{miss, g.number(0)}, store{g.peaks[i], g.larger(g.peaks[i], g.abs(x))})
		if steps = append(steps, store{ending, slopes[3][i]}); forced {
			steps = append(steps, store{miss, g.add(missed, g.abs(forcing[i]))})
		} else {
			steps = append(steps, store{miss, missed})
		}
		atOpening = g.apply(opMulAdd, g.add(x, slopes[0][i]), g.number(0), atOpening)
		size := g.addTimes(g.add(g.larger(g.abs(g.before[i]), g.abs(x)), g.number(1e-30)), negligible, g.peaks[i])
		// Adding x·0 makes an overflow doubtful too.
		excess = g.add(excess, g.apply(opMulAdd, x, g.number(0), g.div(missed, size)))
		if len(g.file.noise) == 0 {
			excess = g.addTimes(excess, 1e30, g.undershoots(i, g.before[i], g.time, g.variables))
		}
	}
	sound := g.less(g.mul(excess, g.length), g.number(6*g.tolerance))
	g.judge = g.emit(&g.setup, []store{{g.doubtful, g.mul(g.not(sound), g.not(undefined))}})
	return append(opens, store{undefined, atOpening}), steps
}

// compileNoise makes the updates an Euler-Maruyama step, whose size is taken at the step's start.
func (g *integrator) compileNoise(slopes, change []*node, opens, steps []store) (_, _ []store) {
	total := map[*node]*node{}
	var closes []store
	for i, x := range g.variables {
		total[x] = g.input(true)
		steps, g.drifts = append(steps, store{total[x], change[i]}), append(g.drifts, store{total[x], change[i]})
		closes = append(closes, store{x, g.before[i]})
		g.changes = append(g.changes, total[x])
	}
	sizes := g.names.within("the size of the noise", "give just its SD for one unit of time, as in `x: sigma`")
	for _, noise := range g.file.noise {
		x, size := g.stateVariable(noise.name, noise.at), g.mul(g.apply(opSqrt, g.length), sizes.value(noise.expression))
		if i := indexOf(g.file.derivatives, noise.name); i < 0 {
			total[x] = g.number(0)
		} else if pull := g.differentiator(x)(slopes[i]); pull != nil && g.tolerance > 0 {
			size = g.mul(size, g.damping(g.mul(pull, g.length)))
		}
		if size.varies {
			kept := store{g.input(true), size}
			opens, g.drifts, size = append(opens, kept), append(g.drifts, kept), kept.input
		}
		total[x] = g.add(g.mul(size, g.apply(opNormal)), total[x])
	}
	for _, start := range g.starts {
		if change := total[start.input]; change != nil {
			g.updates = append(g.updates, store{start.input, g.add(start.input, change)})
		}
	}
	g.close, g.kick = g.emit(&g.setup, closes), g.emit(&g.setup, g.updates)
	g.work += g.kick.cost() - 2*len(g.variables)
	return opens, steps
}

// damping returns the factor by which a drift that multiplies disturbances by
// e^z in a substep changes the SD of that substep's noise. It is exact for a linear drift.
func (g *integrator) damping(z *node) *node {
	twice := g.mul(g.number(2), g.extreme(false, z, g.number(1)))
	factor := g.apply(opSqrt, g.div(g.sub(g.exp(twice), g.number(1)), twice))
	return g.choose(g.less(g.number(fastDrift), g.abs(z)), factor, g.number(1))
}

func (g *integrator) workOf(l *leg) int { return l.substeps * g.work }

func (g *integrator) advance(l *leg, _ int, last program) {
	h := l.length / float64(l.substeps)
	g.length.set(h)
	if len(g.kick) == 0 {
		g.cover(l.from, h, l.substeps)
		return
	}
	for i := range l.substeps {
		g.cover(l.from+float64(i)*h, h, 1)
		if g.close.run(&g.random); i == l.substeps-1 && last != nil {
			last.run(&g.random)
		} else {
			g.kick.run(&g.random)
		}
	}
}

// cover takes the variables through a stretch of some steps of length h.
func (g *integrator) cover(from, h float64, steps int) {
	g.setTime(from)
	g.open.run(&g.random)
	for i := range steps {
		g.step.run(&g.random)
		g.setTime(from + float64(i+1)*h)
	}
	if g.judge.run(&g.random); k.Total(&g.doubtful.row[0]) == 0 {
		return
	}
	if g.refiner == nil {
		g.refiner = g.newRefiner()
	}
	g.setTime(from)
	g.refiner.cover(h, steps)
}
