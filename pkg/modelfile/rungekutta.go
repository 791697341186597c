package modelfile

// A system is a file's derivatives, as functions of the time and the state.
type system struct {
	*simulator
	names *scope
	// variables are those that have a derivative.
	variables []*node
}

// slopesAt returns the derivatives at a time and a state.
func (s system) slopesAt(time *node, state []*node) []*node {
	trial, slopes := s.scopeAt(time, state), make([]*node, len(state))
	for i, d := range s.file.derivatives {
		slopes[i] = trial.value(d.expression)
	}
	return slopes
}

func (s system) scopeAt(time *node, state []*node) *scope {
	trial := s.names.within("a derivative", "give the size of the noise under `noise`")
	trial.bind("t", time)
	for i, d := range s.file.derivatives {
		trial.bind(d.name, state[i])
	}
	return trial
}

// spareSlopesAt is slopesAt for what DIRE adds, which does not count towards the file's limit of terms.
func (s system) spareSlopesAt(time *node, state []*node) []*node {
	defer s.uncounted()()
	return s.slopesAt(time, state)
}

func (s system) uncounted() (resume func()) {
	visits := s.visits
	s.visits = 0
	return func() { s.visits = visits }
}

// undershoots is 1 where variable i has gone from before to below zero, although
// its derivative at zero does not point down. It can then never be negative.
func (s system) undershoots(i int, before, time *node, state []*node) *node {
	defer s.uncounted()()
	trial, zero := s.scopeAt(time, state), s.number(0)
	trial.bind(s.file.derivatives[i].name, zero)
	trial.unreached = true
	crossed := s.mul(s.less(state[i], zero), s.not(s.less(before, zero)))
	return s.mul(crossed, s.atMost(zero, trial.lower(s.file.derivatives[i].expression)))
}

// combine returns base + unit · Σ weights[j] · terms[j], for each variable.
func (s system) combine(base []*node, unit *node, terms [][]*node, weights ...float64) []*node {
	sums := make([]*node, len(s.variables))
	for i := range sums {
		if sums[i] = s.number(0); base != nil {
			sums[i] = base[i]
		}
		for j, weight := range weights {
			if weight != 0 {
				sums[i] = s.add(s.mul(s.mul(s.number(weight), unit), terms[j][i]), sums[i])
			}
		}
	}
	return sums
}

func (s system) later(time *node, share float64, h *node) *node {
	return s.add(time, s.mul(s.number(share), h))
}

// rungeKutta returns the four slopes of a classical step of length h, and the
// change that they make. That is summed apart from the state, which rounds less.
func (s system) rungeKutta(time, h *node, slopesAt func(*node, []*node) []*node) (slopes [][]*node, change []*node) {
	slopes = [][]*node{slopesAt(time, s.variables)}
	for j, ahead := range [...]float64{0.5, 0.5, 1} {
		slopes = append(slopes, slopesAt(s.later(time, ahead, h), s.combine(s.variables, h, slopes[j:], ahead)))
	}
	return slopes, s.combine(nil, h, slopes, 1./6, 1./3, 1./3, 1./6)
}

// A step differs from one of third order by h/6 times the gap between its last
// slope and the true one at its end. That is blind to what depends on the time alone.

// forcingMiss returns a gap of like size that is not, from Zonneveld's fifth slope.
func (s system) forcingMiss(time, h *node, slopes [][]*node) []*node {
	fifth := s.spareSlopesAt(s.later(time, 0.75, h), s.combine(s.variables, h, slopes, 5./32, 7./32, 13./32, -1./32))
	return s.combine(nil, s.number(2), append(slopes[:4:4], fifth), 2./3, -2, -2, -2, 16./3)
}

// explicitStep returns the state after a step, and its error.
func (s system) explicitStep(time, h *node) (next, errors []*node) {
	slopes, change := s.rungeKutta(time, h, s.spareSlopesAt)
	next = s.combine(s.variables, s.number(1), [][]*node{change}, 1)
	ending, errors := s.spareSlopesAt(s.add(time, h), next), s.forcingMiss(time, h, slopes)
	for i, forcing := range errors {
		errors[i] = s.mul(s.div(h, s.number(6)), s.add(s.abs(forcing), s.abs(s.sub(slopes[3][i], ending[i]))))
	}
	return next, errors
}
