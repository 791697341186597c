package modelfile

import (
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A run is plan, setTheta and start, and then advance and observe for each
// row. Between two rows, save and load move the lanes out and in, so that one
// simulator can serve any number of them.

// plan prepares for series of a design, or says why the model cannot follow it.
func (s *simulator) plan(design series.Design) (err error) {
	defer catch(&err)
	s.checkWork(design.Rows)
	s.design = design
	return nil
}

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
	starting.run(&s.random)
	s.record()
}

// advance moves the lanes from the row before, or for row 0 from the start, to
// a row, and shows it. Where the row endsWithStep, last, unless nil, runs in
// place of the final run of the program that makes s.updates.
func (s *simulator) advance(row int, last program) {
	s.tick = 0
	if row > 0 {
		s.tick = s.ticks(row)
	}
	ahead := s.ticks(max(s.horizon, row+1))
	for due := s.ticks(row + 1); s.tick < due; {
		var final program
		if s.tick++; s.tick == due {
			final = last
		}
		s.dynamics.advance(ahead-s.tick+1, final)
		s.record()
	}
	s.show(row)
	s.inspect.run(&s.random)
}

// show sets the time, the inputs and the lags' clock as a row's observations see them.
func (s *simulator) show(row int) {
	s.tick = s.ticks(row + 1)
	s.setTime(float64(s.tick))
}

// atStart tells whether a row sees the starting state itself.
func (s *simulator) atStart(row int) bool { return s.ticks(row+1) == 0 }

// endsWithStep tells whether the way to a row ends with a step, or with the noise of derivatives.
func (s *simulator) endsWithStep(row int) bool {
	return len(s.file.step)+len(s.file.noise) > 0 && !s.atStart(row)
}

// failed tells whether a lane's state has ever been undefined or hit a limit.
func (s *simulator) failed(lane int) bool {
	return s.poison.row[0][lane] != 0 || s.stopped.row[0][lane] != 0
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
		for c, column := range s.columns {
			b.Values[row*len(s.columns)+c] = column.row[0]
		}
	}
	for l := range b.Failed {
		b.Failed[l] = b.Failed[l] || s.failed(l)
	}
	return nil
}
