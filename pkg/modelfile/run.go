package modelfile

import (
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// A run is plan, setTheta and start, and then advance and observe for each
// row. Between two rows, save and load move the lanes out and in, so that one
// simulator can serve any number of them.

// setTheta gives each lane its θ, and computes what depends on θ alone. It draws nothing.
func (s *simulator) setTheta(theta []model.Row) {
	for i, parameter := range s.theta {
		parameter.row[0] = theta[i]
	}
	s.setup.run(&s.random)
}

// start gives each lane its starting state, by s.starting or a variant of it.
func (s *simulator) start(starting program) {
	for _, row := range s.carried {
		*row = model.Row{}
	}
	s.tick = 0
	s.setTime(s.origin)
	s.setInputs(0)
	starting.run(&s.random)
	s.record()
}

// advance moves the lanes from the row before, or for row 0 from the start, to
// a row, and shows it. Where the row endsWithStep, last, unless nil, runs in
// place of the final run of the program that makes s.updates.
func (s *simulator) advance(row int, last program) {
	s.setInputs(max(row-1, 0))
	s.remember.run(&s.random)
	if row > 0 && len(s.afterRow) > 0 {
		s.show(row - 1)
		s.afterRow.run(&s.random)
		s.record()
	}
	for s.leg = s.legsBefore(row); s.leg < s.stops[row].legs; s.leg++ {
		l := &s.legs[s.leg]
		s.tick = l.tick
		s.fire(l)
		for part := range l.count {
			if l.endsTick {
				s.tick++
			}
			if part < l.count-1 || s.leg < s.stops[row].legs-1 {
				if s.dynamics.advance(l, part, nil); l.endsTick {
					s.record()
				}
				continue
			}
			if s.stepped { // a step belongs to the time at which it ends
				s.setInputs(row)
			}
			s.dynamics.advance(l, part, last)
		}
	}
	if s.show(row); row < s.given {
		s.takeGiven(row)
	}
	s.record()
	s.inspect.run(&s.random)
}

// legsBefore returns the number of legs before the way to a row.
func (s *simulator) legsBefore(row int) int {
	if row == 0 {
		return 0
	}
	return s.stops[row-1].legs
}

// fire runs the events at the start of a leg.
func (s *simulator) fire(l *leg) {
	for _, o := range l.events {
		s.setTime(l.from)
		o.run(&s.random)
	}
	if len(l.events) > 0 && l.from == s.timeOf(l.tick) {
		s.record()
	}
}

// show sets the time, the inputs and the lags' clock as a row's observations see them.
func (s *simulator) show(row int) {
	s.tick = s.stops[row].tick
	s.setTime(s.stops[row].time)
	s.setInputs(row)
}

func (s *simulator) setTime(time float64) {
	if s.timeIsRead {
		k.Fill(s.time.row, float32(time))
	}
}

func (s *simulator) setInputs(row int) {
	for i, input := range s.inputs {
		k.Fill(input.row, float32(s.design.Inputs[i][row]))
	}
}

// atStart tells whether a row sees the starting state itself.
func (s *simulator) atStart(row int) bool {
	return s.stops[row].legs == 0 && (row == 0 || len(s.afterRow) == 0)
}

// endsWithStep tells whether the way to a row ends with a step, or with the noise of derivatives.
func (s *simulator) endsWithStep(row int) bool {
	return len(s.file.step)+len(s.file.noise) > 0 && s.stops[row].legs > s.legsBefore(row)
}

// failure returns why a lane has failed so far, or 0.
func (s *simulator) failure(lane int) model.Failure {
	if cause := s.stopped.row[0][lane]; cause != 0 || s.poison.row[0][lane] == 0 {
		return model.Failure(cause)
	}
	return model.Undefined
}

// save copies all that the lanes carry, but for θ, to len(s.carried) rows.
func (s *simulator) save(to []model.Row) {
	for i, row := range s.carried {
		to[i] = *row
	}
}

// load undoes save.
func (s *simulator) load(from []model.Row) {
	for i, row := range s.carried {
		*row = from[i]
	}
}

func (s *simulator) run(b *model.Batch) error {
	design := b.Design
	design.Rows = b.Rows
	if err := s.plan(design); err != nil {
		return err
	}
	s.random.Random, s.horizon = b.Random, b.Rows
	s.setTheta(b.Theta)
	s.start(s.starting)
	for row := range b.Rows {
		s.advance(row, nil)
		s.observe.run(&s.random)
		values := b.Values[row*len(s.columns):]
		for c, column := range s.columns {
			values[c] = column.row[0]
		}
	}
	for l := range b.Failed {
		b.Causes[l] = s.failure(l)
		b.Failed[l] = b.Causes[l] != 0
	}
	return nil
}
