package modelfile

import (
	"cmp"
	"fmt"
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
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
	// starts and updates are the stores of the state, at the start and in a tick.
	starts, updates []store

	setup, start, observe program
	observesTime          bool
	dynamics              dynamics
	ticksPerRow, firstRow int
}

// A dynamics moves the state on by one tick.
type dynamics interface {
	// advance is told how many ticks are left, this one included.
	advance(b *model.Batch, left int)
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
	s.time, s.poison = s.input(true), s.input(true)
	s.declareState(names)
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
	return s
}

// declareState binds the state variables, and compiles their starting values.
func (s *simulator) declareState(names *scope) {
	s.state = map[string]*node{}
	starting := names.within("a starting value", "use parameters, constants and the state above it")
	starting.mayDraw = true
	starting.bind("t", s.number(0))
	for _, x := range s.file.state {
		variable, start := s.input(true), starting.value(x.expression)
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
	s.start = s.emit(&s.setup, s.starts)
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
	stores := []store{{s.poison, poison}}
	for _, column := range s.file.observe {
		s.columns = append(s.columns, observed.value(column.expression))
		// A store to itself has the value computed, and leaves it where it is.
		stores = append(stores, store{s.columns[len(s.columns)-1], s.columns[len(s.columns)-1]})
	}
	s.observe = s.emit(&s.setup, stores)
	s.observesTime = s.observe.reads(s.time)
	for _, column := range s.columns {
		s.observesTime = s.observesTime || column == s.time
	}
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

func (s *simulator) run(b *model.Batch) (err error) {
	defer catch(&err)
	s.checkWork(b.Rows)
	s.random.Random = b.Random
	for i, parameter := range s.theta {
		parameter.row[0] = b.Theta[i]
	}
	s.tick, s.poison.row[0] = 0, model.Row{}
	s.setup.run(&s.random)
	s.start.run(&s.random)
	s.record()
	last := s.ticks(b.Rows)
	for row := range b.Rows {
		for due := s.ticks(row + 1); s.tick < due; {
			s.tick++
			s.dynamics.advance(b, last-s.tick+1)
			s.record()
		}
		if s.observesTime {
			s.setTime(float64(s.tick))
		}
		s.observe.run(&s.random)
		for c, column := range s.columns {
			b.Values[row*len(s.columns)+c] = column.row[0]
		}
	}
	for l, poison := range &s.poison.row[0] {
		b.Failed[l] = b.Failed[l] || poison != 0
	}
	return nil
}

func (s *simulator) setTime(ticks float64) { k.Fill(s.time.row, float32(ticks*s.tickTime)) }
