package modelfile

// fastDrift is the change of a disturbance in one substep from which the noise allows for it.
const fastDrift = 0.05

// A diffusion follows each substep of an integrator with an Euler-Maruyama step,
// whose size is taken at the substep's start. It refines one substep at a time.
type diffusion struct {
	*integrator
	// drift works out a substep, and kick takes it, with the noise. keep and restore surround a refinement.
	drift, kick, keep, restore program
}

func (g *integrator) withNoise(slopes [][]*node, change []*node) dynamics {
	total, sizes := map[*node]*node{}, map[*node]*node{}
	var keeps, restores []store
	for i, x := range g.variables {
		total[x] = g.input(true)
		g.drifts = append(g.drifts, store{total[x], change[i]})
		keeps = append(keeps, store{g.before[i], x}, store{g.peaks[i], g.abs(x)})
		restores = append(restores, store{total[x], g.choose(g.doubtful, g.sub(x, g.before[i]), total[x])}, store{x, g.before[i]})
	}
	names := g.names.within("the size of the noise", "give just its SD for one unit of time, as in `x: sigma`")
	for _, noise := range g.file.noise {
		x, size := g.stateVariable(noise.name, noise.at), g.mul(g.apply(opSqrt, g.length), names.value(noise.expression))
		if i := indexOf(g.file.derivatives, noise.name); i < 0 {
			total[x] = g.number(0)
		} else if pull := g.differentiator(x)(slopes[0][i]); pull != nil && g.tolerance > 0 {
			size = g.mul(size, g.damping(g.mul(pull, g.length)))
		}
		if sizes[x] = size; size.varies {
			size = g.input(true)
			g.drifts = append(g.drifts, store{size, sizes[x]})
		}
		total[x] = g.add(g.mul(size, g.apply(opNormal)), total[x])
	}
	for _, start := range g.starts {
		if change := total[start.input]; change != nil {
			g.updates = append(g.updates, store{start.input, g.add(start.input, change)})
		}
	}
	drifts := g.drifts[:len(g.drifts):len(g.drifts)]
	if g.tolerance > 0 {
		drifts = append(drifts, store{g.doubtful, g.tooFast(slopes, sizes)})
	}
	d := &diffusion{g, g.emitTight(&g.setup, drifts), g.emitTight(&g.setup, g.updates), g.emit(&g.setup, keeps), g.emit(&g.setup, restores)}
	g.work += g.emit(&g.setup, g.updates).cost() - 2*len(g.variables)
	return d
}

// tooFast is 1 where a substep's two middle slopes differ much, beside the
// variable and its noise. That is cheaper than an estimate of the error, and bounds it.
func (g *integrator) tooFast(slopes [][]*node, sizes map[*node]*node) *node {
	sound := g.number(1)
	for i, x := range g.variables {
		size := g.number(1e-30)
		if sizes[x] != nil {
			size = g.add(g.abs(sizes[x]), size)
		}
		gap := g.mul(g.div(g.length, g.number(20*g.tolerance)), g.abs(g.sub(slopes[1][i], slopes[2][i])))
		sound = g.mul(sound, g.less(gap, g.add(g.abs(x), size)))
	}
	return g.not(g.add(sound, g.hopeless(slopes[0])))
}

// damping returns the factor by which a drift that multiplies disturbances by
// e^z in a substep changes the SD of that substep's noise. It is exact for a linear drift.
func (g *integrator) damping(z *node) *node {
	twice := g.mul(g.number(2), g.extreme(false, z, g.number(1)))
	factor := g.apply(opSqrt, g.div(g.sub(g.exp(twice), g.number(1)), twice))
	return g.choose(g.less(g.number(fastDrift), g.abs(z)), factor, g.number(1))
}

func (d *diffusion) advance(l *leg, _ int, last program) {
	h := l.length / float64(l.substeps)
	d.length.set(h)
	for i := range l.substeps {
		from := l.from + float64(i)*h
		d.setTime(from)
		if d.drift.run(&d.random); d.inDoubt() {
			d.keep.run(&d.random)
			d.refine(from, h, 1, d.tolerance)
			d.restore.run(&d.random)
		}
		if i == l.substeps-1 && last != nil {
			last.run(&d.random)
		} else {
			d.kick.run(&d.random)
		}
	}
}
