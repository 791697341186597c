package modelfile

import "slices"

// parseAssignment reads `x = expression`, or `x[t] = expression`.
func parseAssignment(v value) formula {
	const example = "write it as in `x = rho * x + normal(0, 1)`"
	p := &parser{tokens: tokenize(v)}
	name := p.take()
	if name.kind != nameToken {
		name.at.fail(example, "a step must start with a name")
	}
	if target := p.named(name); target.kind == callExpression || target.kind == lagExpression && !target.arguments[0].isName("t") {
		name.at.fail("assign to "+quote(name.text)+", and look back with `[t-1]` on the right", "a step can set only the present value")
	}
	if !p.accept("=") {
		p.peek().at.fail(example, "`=` is expected after %s", quote(name.text))
	}
	return formula{name: name.text, at: name.at, expression: p.rest()}
}

// A stepper runs one program a fixed number of times in each tick.
type stepper struct {
	*simulator
	program  program
	substeps int
	// phase is the part of a substep that has passed at the time that the program sees.
	phase    float64
	usesTime bool
}

func (s *simulator) newStepper(substeps int, phase float64) *stepper {
	p := s.emit(&s.setup, s.updates)
	return &stepper{s, p, substeps, phase, p.reads(s.time)}
}

func (s *stepper) cost() int { return s.substeps * s.program.cost() }

func (s *stepper) advance(_ int, last program) {
	for i := range s.substeps {
		if s.usesTime || last != nil {
			s.setTime(float64(s.tick-1) + (float64(i)+s.phase)/float64(s.substeps))
		}
		if i == s.substeps-1 && last != nil {
			last.run(&s.random)
		} else {
			s.program.run(&s.random)
		}
	}
}

// compileSteps also lets the observations see the names that the steps introduce.
func (s *simulator) compileSteps(names, observed *scope) dynamics {
	f := s.file
	steps := names.within("a step", "")
	steps.mayDraw, steps.past = true, &s.past
	for _, step := range f.step {
		step.checkName()
		if indexOf(slices.Concat(f.parameters, f.constants, f.definitions), step.name) >= 0 {
			step.at.fail("assign to the state, or to a new name", "%s cannot change", quote(step.name))
		}
		steps.bind(step.name, steps.value(step.expression))
	}
	for i, step := range f.step {
		if indexOf(f.step, step.name) < i {
			continue
		}
		variable := s.state[step.name]
		if variable == nil {
			if s.firstRow == 0 {
				continue // it has no value in the first row
			}
			variable = s.carry()
			observed.bind(step.name, variable)
		}
		s.updates = append(s.updates, store{variable, steps.names[step.name]})
	}
	return s.newStepper(1, 1)
}
