package modelfile

import (
	"cmp"
	"fmt"
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A simulator is a file compiled for one goroutine and one set of constants.
type simulator struct {
	file *file
	*graph
	past
	random sampler

	theta, columns []*node
	time           *node
	// poison turns NaN in the lanes whose state has not always been finite.
	poison *node
	// stopped is not 0 in the lanes that hit a limit.
	stopped *node
	// observed is the scope of the observations.
	observed *scope
	// starts and updates are the stores of the state, at the start and in a tick.
	starts, updates []store

	setup, starting, inspect, observe program
	design                            series.Design
	// horizon is the number of rows through which the lanes will stay in place, or 0.
	horizon int
	// carried lists the rows in which a lane keeps anything from one row to the next, the state first.
	carried               []*model.Row
	dynamics              dynamics
	ticksPerRow, firstRow int
	// given is the number of first rows that are taken as known.
	given int
}

// A dynamics moves the state on by one tick.
type dynamics interface {
	// advance is told how many ticks it may run ahead, this one included.
	advance(left int, last program)
	// cost is the least work of a tick.
	cost() int
}

func (f *file) compile(constants []float64) *simulator {
	s := &simulator{file: f, graph: &graph{}, ticksPerRow: 1}
	names := newScope(f, s.graph)
	names.bindConstants(func(i int) *node { return s.number(constants[i]) })
	settings := names.within("a setting", "use numbers and constants")
	s.firstRow = settings.whole(f.firstRow, "first_row", 1, 0, model.MaxRows)
	s.theta = names.bindParameters()
	s.time = s.input(true)
	s.declareState(names)
	s.poison, s.stopped = s.carry(), s.carry()
	names.bind("t", s.time)

	observed := names.within("an observation", "")
	observed.mayDraw, observed.past = true, &s.past
	if len(f.reactions)+len(f.derivatives) == 0 {
		s.tickTime, s.ticksPerRow = 1, settings.whole(f.interval, "interval", 1, 1, maxSubsteps)
		s.dynamics = s.compileSteps(names, observed)
	} else {
		s.tickTime = settings.duration(f.interval, "interval", 1)
		if len(f.reactions) > 0 {
			s.dynamics = s.compileReactions(names, settings)
		} else {
			s.dynamics = s.compileDerivatives(names, s.substeps(settings))
		}
	}
	s.compileObservations(observed)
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
	s.state = map[string]*node{}
	starting := names.within("a starting value", "use parameters, constants and the state above it")
	starting.mayDraw = true
	starting.bind("t", s.number(0))
	for _, x := range s.file.state {
		variable, start := s.carry(), starting.value(x.expression)
		if s.file.reacts(x.name) {
			if start.isNumber() && start.number < 0 {
				x.expression.at.fail("what reacts is a count", "%s starts at %v", quote(x.name), start.number)
			}
			variable.nonNegative, start = true, s.apply(opRound, s.nanIfNegative(start))
		}
		starting.bind(x.name, start)
		names.bind(x.name, variable)
		s.state[x.name], s.starts = variable, append(s.starts, store{variable, start})
	}
	s.starting = s.emit(&s.setup, s.starts)
}

// stateVariable returns the variable that the dynamics name at some place.
func (s *simulator) stateVariable(name string, at place) *node {
	if s.state[name] == nil {
		at.fail(suggest(name, namesOf(s.file.state), "give it a starting value under `state`"), "%s is not part of the state", quote(name))
	}
	return s.state[name]
}

func (s *simulator) compileObservations(observed *scope) {
	poison := s.poison
	for _, start := range s.starts {
		poison = s.apply(opMulAdd, start.input, s.number(0), poison)
	}
	s.observed, s.inspect = observed, s.emit(&s.setup, []store{{s.poison, poison}})
	var stores []store
	for _, column := range s.file.observe {
		s.columns = append(s.columns, observed.value(column.expression))
		// A store to itself has the value computed, and leaves it where it is.
		stores = append(stores, store{s.columns[len(s.columns)-1], s.columns[len(s.columns)-1]})
	}
	s.observe = s.emit(&s.setup, stores)
	for i := range s.file.definitions { // unused ones hold mistakes too
		observed.definition(i)
	}
}

// substeps returns the number of equal parts of an interval that are no longer than dt.
func (s *simulator) substeps(settings *scope) int {
	dt := settings.duration(s.file.dt, "dt", s.tickTime/10)
	parts := math.Ceil(s.tickTime / dt * (1 - 1e-9))
	if parts > maxSubsteps {
		s.file.dt.at.fail(fmt.Sprintf("make it %.3g at least", s.tickTime/maxSubsteps), "`dt` cuts an interval into more than %d steps", maxSubsteps)
	}
	return int(parts)
}

func (s *simulator) ticks(rows int) int { return (s.firstRow + rows - 1) * s.ticksPerRow }

func (s *simulator) checkWork(rows int) {
	work := float64(s.ticks(rows))*float64(s.dynamics.cost()+len(s.histories)+1) + float64(rows*s.observe.cost())
	if work > maxWork {
		f, at := s.file, s.file.keys["observe"]
		if setting := cmp.Or(f.dt, f.firstRow, f.interval, f.rows); setting != nil {
			at = setting.at
		}
		at.fail("take longer steps, fewer rows or a simpler model", "a series of %d rows takes %.0f million operations, and the limit is %d million", rows, math.Ceil(work/1e6), maxWork/1_000_000)
	}
}

func (s *simulator) setTime(ticks float64) { k.Fill(s.time.row, float32(ticks*s.tickTime)) }
