package modelfile

import "math"

// compileDerivatives unrolls one classical Runge-Kutta step, followed by an
// Euler-Maruyama step of the noise, whose size is taken at the step's start.
func (s *simulator) compileDerivatives(names *scope, substeps int) dynamics {
	f, h := s.file, s.tickTime/float64(substeps)
	next := map[*node]*node{}
	slopes := make([]*node, len(f.derivatives))
	for _, stage := range [...]struct{ ahead, weight float64 }{{0, 1. / 6}, {0.5, 1. / 3}, {0.5, 1. / 3}, {1, 1. / 6}} {
		trial := names.within("a derivative", "give the size of the noise under `noise`")
		trial.bind("t", s.add(s.time, s.number(stage.ahead*h)))
		for i, d := range f.derivatives {
			trial.bind(d.name, s.addTimes(s.stateVariable(d.name, d.at), stage.ahead*h, slopes[i]))
		}
		for i, d := range f.derivatives {
			x := s.state[d.name]
			if slopes[i] = trial.value(d.expression); next[x] == nil {
				next[x] = s.number(0)
			}
			// The change is summed apart from the state, which rounds less.
			next[x] = s.addTimes(next[x], stage.weight*h, slopes[i])
		}
	}
	sizes := names.within("the size of the noise", "give just its SD for one unit of time, as in `x: sigma`")
	for _, noise := range f.noise {
		x := s.stateVariable(noise.name, noise.at)
		if next[x] == nil {
			next[x] = s.number(0)
		}
		size := s.mul(s.number(math.Sqrt(h)), sizes.value(noise.expression))
		next[x] = s.add(s.mul(size, s.apply(opNormal)), next[x])
	}
	for _, start := range s.starts {
		if change := next[start.input]; change != nil {
			s.updates = append(s.updates, store{start.input, s.add(start.input, change)})
		}
	}
	return s.newStepper(substeps, 0)
}
