package modelfile

import "slices"

// parseAssignment reads `x = expression`, or `x[t] = expression`.
func parseAssignment(v value) formula {
	p := &parser{tokens: tokenize(v)}
	assignment := p.target("write it as in `x = rho * x + normal(0, 1)`")
	assignment.expression = p.rest()
	return assignment
}

// target reads the left side of an assignment, and its `=`, `~` or `<-`.
func (p *parser) target(example string) formula {
	name := p.take()
	if name.kind != nameToken {
		name.at.fail(example, "this line must start with a name")
	}
	target, assignment := p.named(name), formula{name: name.text, at: name.at}
	indices := target.arguments
	if len(indices) > 0 && indices[len(indices)-1].isName("t") {
		indices = indices[:len(indices)-1]
	}
	if target.kind == callExpression || len(indices) > 1 || len(indices) == 1 && indices[0].mentions("t") {
		name.at.fail(presentHint(name.text), "only the present value can be set")
	} else if len(indices) == 1 {
		assignment.index = indices[0]
	}
	if at := p.peek().at; !p.accept("=") && !p.accept("~") && (!p.accept("<") || !p.accept("-")) {
		at.fail(example, "`=` is expected after %s", quote(name.text))
	}
	return assignment
}

func presentHint(name string) string {
	return "assign to " + quote(name) + ", and look back with `[t-1]` on the right"
}

// A stepper runs one program for each substep.
type stepper struct {
	*simulator
	program program
	work    int
	// phase is the part of a substep that has passed at the time that the program sees.
	phase float64
	// length is that of a substep.
	length *node
}

func (s *simulator) newStepper(length *node, phase float64) *stepper {
	p := s.emit(&s.setup, s.updates)
	return &stepper{s, p, p.cost(), phase, length}
}

// substepLength returns a number where all substeps are alike, and otherwise an input.
func (s *simulator) substepLength() *node {
	if s.file.timed() || len(s.file.events) > 0 {
		return s.input(true)
	}
	return s.number(s.tickTime / parts(s.tickTime, s.longestStep))
}

func (s *stepper) workOf(l *leg) int { return l.substeps * s.work }

func (s *stepper) advance(l *leg, part int, last program) {
	s.length.set(l.length / float64(l.substeps))
	for i := range l.substeps {
		s.setTime(l.from + (float64(part)+(float64(i)+s.phase)/float64(l.substeps))*l.length)
		if i == l.substeps-1 && last != nil {
			last.run(&s.random)
		} else {
			s.program.run(&s.random)
		}
	}
}

// compileSteps also lets the observations see the names that the steps introduce.
func (s *simulator) compileSteps(names *scope) dynamics {
	f := s.file
	steps := names.within("a step", "")
	steps.mayDraw, steps.past = true, &s.past
	var waiting []*node // the elements of a vector change all at once
	for i, step := range f.step {
		if indexOf(slices.Concat(f.parameters, f.constants, f.definitions, f.inputs, f.derived), step.name) >= 0 {
			step.at.fail("assign to the state, or to a new name", "%s cannot change", quote(step.name))
		}
		if waiting = append(waiting, steps.value(step.expression)); !step.withNext {
			for j, value := range waiting {
				steps.bind(f.step[i+1-len(waiting)+j].name, value)
			}
			waiting = nil
		}
	}
	for i, step := range f.step {
		if indexOf(f.step, step.name) < i {
			continue
		}
		variable := s.state[step.name]
		if variable == nil {
			if s.firstRow == 0 || s.startsAtFirst {
				continue // it has no value in the first row
			}
			variable = s.carry()
			s.observed.bind(step.name, variable)
		}
		s.updates = append(s.updates, store{variable, steps.names[step.name]})
	}
	return s.newStepper(s.number(s.tickTime), 1)
}
