package modelfile

import (
	"slices"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A simulator is a file compiled for one goroutine and one set of constants.
type simulator struct {
	file *file
	*graph
	past
	clock
	random sampler

	theta, inputs, columns []*node
	time                   *node
	// poison turns NaN in the lanes whose state has not always been finite, and
	// stopped holds the model.Failure of those that hit a limit.
	poison, stopped *node
	// carried lists the rows in which a lane keeps anything from one row to the next, the state first.
	carried []*model.Row
	// given is the number of first rows that are taken as known, and cells those of their values that the file uses.
	given int
	cells []cell
	// observed is the scope of the observations, and observesTemporary a name in them that only a step sets.
	observed          *scope
	observesTemporary string

	// starts, updates and jumps are the stores of the state at the start, in a step and in events.
	// drifts fill the inputs that the updates of noisy derivatives read.
	starts, updates, jumps, drifts []store

	setup, starting, remember, afterRow, inspect, observe program
	dynamics                                              dynamics
	happenings                                            []happening

	design series.Design
	timeline
	// leg is the one under way. horizon is the number of rows through which the lanes will stay in place, or 0.
	leg, horizon int
	// refinedWork sums the work of all refined steps so far, which no plan foresees.
	refinedWork int
}

// A dynamics moves the state through time.
type dynamics interface {
	// advance covers one part of a leg. last is as for simulator.advance.
	advance(l *leg, part int, last program)
	// workOf is the least work of one part.
	workOf(l *leg) int
}

func (f *file) compile(constants []float64) *simulator {
	s := &simulator{file: f, graph: &graph{}, given: f.givenRows()}
	names := newScope(f, s.graph)
	names.bindConstants(func(i int) *node { return s.number(constants[i]) })
	settings := names.within("a setting", "use numbers and constants")
	s.setClock(settings)
	s.theta, s.time = names.bindParameters(), s.input(true)
	s.state, s.watched, names.cells = map[string]*node{}, map[string]*node{}, &s.cells
	for _, input := range f.inputs {
		s.watched[input.name] = s.input(true)
		s.inputs = append(s.inputs, s.watched[input.name])
		names.bind(input.name, s.watched[input.name])
	}
	s.declareState(names)
	s.poison, s.stopped = s.carry(), s.carry()
	names.bind("t", s.time)

	s.observed = names.within("an observation", "")
	s.observed.mayDraw, s.observed.past = true, &s.past
	switch {
	case len(f.reactions) > 0:
		s.dynamics = s.compileReactions(names, settings)
	case len(f.derivatives) > 0:
		s.dynamics = s.compileDerivatives(names, settings)
	default:
		s.dynamics = s.compileSteps(names)
	}
	s.compileEvents(names, settings)
	s.compileObservations()
	s.remember = s.emit(&s.setup, s.previous)
	for _, p := range s.previous {
		s.carried = append(s.carried, &p.input.row[0])
	}
	for _, h := range s.histories {
		for i := range h.ring {
			s.carried = append(s.carried, &h.ring[i])
		}
	}
	return s
}

// carry returns a new input that is part of a lane's state.
func (s *simulator) carry() *node {
	n := s.input(true)
	s.carried = append(s.carried, &n.row[0])
	return n
}

// declareState binds the state variables, and compiles their starting values.
func (s *simulator) declareState(names *scope) {
	starting := names.within("a starting value", "use parameters, constants, inputs and the state above it")
	starting.mayDraw = true
	if starting.bind("t", s.number(s.origin)); s.startsAtFirst {
		starting.bind("t", s.time)
	}
	for _, x := range s.file.state {
		variable, start := s.carry(), starting.value(x.expression)
		if variable.nonNegative = s.file.reacts(x.name); variable.nonNegative && start.isNumber() && start.number < 0 {
			x.expression.at.fail("what reacts is a count", "%s starts at %v", quote(x.name), start.number)
		}
		start = s.asState(x.name, start)
		starting.bind(x.name, start)
		names.bind(x.name, variable)
		s.state[x.name], s.watched[x.name], s.starts = variable, variable, append(s.starts, store{variable, start})
	}
	s.starting = s.emit(&s.setup, s.starts)
}

// asState returns a value as a state variable takes it: what reacts is a count.
func (s *simulator) asState(name string, value *node) *node {
	if s.file.reacts(name) {
		return s.apply(opRound, s.nanIfNegative(value))
	}
	return value
}

// stateVariable returns the variable that the dynamics name at some place.
func (s *simulator) stateVariable(name string, at place) *node {
	if s.state[name] == nil {
		at.fail(suggest(name, namesOf(s.file.state), "give it a starting value under `state`"), "%s is not part of the state", quote(name))
	}
	return s.state[name]
}

func (s *simulator) compileObservations() {
	poison := s.poison
	for _, start := range s.starts {
		poison = s.apply(opMulAdd, start.input, s.number(0), poison)
	}
	s.inspect = s.emit(&s.setup, []store{{s.poison, poison}})
	var stores []store
	for _, column := range s.file.observe {
		s.columns = append(s.columns, s.observed.value(column.expression))
		// A store to itself has the value computed, and leaves it where it is.
		stores = append(stores, store{s.columns[len(s.columns)-1], s.columns[len(s.columns)-1]})
	}
	s.observe = s.emit(&s.setup, stores)
	for _, step := range s.file.step {
		if n := s.observed.names[step.name]; n != nil && s.state[step.name] == nil && (s.observe.reads(n) || slices.Contains(s.columns, n)) {
			s.observesTemporary = step.name
		}
	}
	for i := range s.file.definitions { // unused ones hold mistakes too
		s.observed.definition(i)
	}
}
