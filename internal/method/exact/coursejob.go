package exact

import (
	"context"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
)

// A courseJob follows one series at some θ from the posterior. Its record's
// design goes on through the rows to forecast.
type courseJob struct {
	Model  job.Model
	Record record
	Thetas [][]float64
	// Paths is the number of paths to draw at each θ, and States the number of variables to keep of each.
	Paths, States int
	// Predicts is the number of first θ at which each row is predicted from those before.
	Predicts int
	// Particles is their number in a filter, and Draws that of the random effects behind a likelihood.
	Particles, Draws int
	Careful          bool
	Key              uint64
}

type courseOutput struct {
	// Cells has, for each row, the draws of each variable and then of each column.
	Cells [][]float32
	// Predictions has an entry for each observed row's each column.
	Predictions []prediction
	// Scores has, for each observed row, its log density given the rows before, at some θ.
	Scores [][]float32
}

func (courseOutput) JobOutput() {}

// A tracer is a course job under way.
type tracer struct {
	courseJob
	*runner
	filter filter
	out    courseOutput
	gap    []float64
	// ahead and values are scratch for a state and for a row.
	ahead, values []k.Row
	// before is the state that was last kept.
	before []k.Row
	// noisy marks the columns that have been drawn away from the series, and sizes holds their mean sizes.
	noisy []bool
	sizes []float64
	// history has each row's blocks of a filter, and ancestry the parents of each row that has new ones.
	history  []k.Row
	ancestry [][]int32
	// paths has each row's state on the paths traced so far, one in each lane, and pathThetas their θ.
	paths      []k.Row
	pathThetas [][]float64
}

// Run implements job.Job.
func (j courseJob) Run(ctx context.Context) (job.Output, error) {
	r, err := newRunner(j.Model.Model, &j.Record)
	if err != nil {
		return nil, err
	}
	r.restart(j.Key, 0)
	c := tracer{courseJob: j, runner: r, gap: slices.Repeat([]float64{math.NaN()}, r.Columns)}
	c.ahead, c.values = make([]k.Row, len(r.state)), make([]k.Row, r.Columns)
	c.before, c.noisy, c.sizes = make([]k.Row, len(r.state)), make([]bool, r.Columns), make([]float64, r.Columns)
	for i, y := range r.Values {
		if !math.IsNaN(y) {
			c.sizes[i%r.Columns] += math.Abs(y) / float64(r.rows())
		}
	}
	c.out = courseOutput{make([][]float32, r.Design.Rows*c.width()), make([]prediction, len(r.Values)), make([][]float32, r.rows())}
	for i := range c.out.Cells {
		c.out.Cells[i] = make([]float32, 0, j.Paths*len(j.Thetas))
	}
	for first := 0; first < len(j.Thetas) && ctx.Err() == nil; first += k.Lanes {
		thetas, predicts := j.Thetas[first:min(first+k.Lanes, len(j.Thetas))], j.Predicts-first
		if r.Route == filtered {
			for i := 0; i < len(thetas) && ctx.Err() == nil; i++ {
				c.filterAt(thetas[i], i < predicts)
			}
		} else {
			c.inLanes(thetas, predicts)
		}
	}
	c.keepPaths()
	return c.out, ctx.Err()
}

func (c *tracer) width() int { return c.States + c.Columns }

// inLanes follows a series that leaves no chance after its start, with a θ in each lane.
func (c *tracer) inLanes(thetas [][]float64, predicts int) {
	c.setTheta(thetas...)
	if c.Route == direct {
		c.follow(len(thetas), nil)
		return
	}
	all := c.approximate(false, nil)
	effects := c.sampleEffects(all, 2*c.Draws)
	for range c.Paths {
		c.follow(len(thetas), effects.pick(&c.dice))
	}
	for l, theta := range thetas[:min(max(predicts, 0), len(thetas))] {
		c.filter.effects = all.ofLane(l)
		c.filterAt(theta, true)
	}
}

func (c *tracer) follow(lanes int, effects []k.Row) {
	var logWeight, weights k.Row
	for l := range lanes {
		weights[l] = 1
	}
	c.dice.loaded = effects
	for t := range c.rows() {
		if c.Route == direct {
			c.predict(c.state, t, &weights, 3)
		}
		c.advance(c.state, t, c.row(t), &logWeight)
		if c.keep(t, lanes); c.Route == direct {
			c.out.Scores[t] = append(c.out.Scores[t], logWeight[:lanes]...)
		}
	}
	c.forecast(lanes)
}

// keep adds the first lanes of the state, and an observation of each, to a row's
// draws. A column with no noise of its own would only repeat the series, so it
// is drawn from the state of the row before.
func (c *tracer) keep(t, lanes int) {
	cells, repeats := c.out.Cells[t*c.width():], false
	for i := range c.States {
		cells[i] = append(cells[i], c.state[i][:lanes]...)
	}
	c.process.Draw(c.state, t, &c.dice, c.values)
	observed, cells := c.gap, cells[c.States:]
	if t < c.rows() {
		observed = c.row(t)
	}
	for i, y := range observed {
		c.noisy[i] = c.noisy[i] || slices.ContainsFunc(c.values[i][:lanes], func(x float32) bool { return math.Abs(float64(x)-y) > 1e-4*math.Abs(y)+1e-5*c.sizes[i] })
		cells[i], repeats = append(cells[i], c.values[i][:lanes]...), repeats || !c.noisy[i] && !math.IsNaN(y)
	}
	if repeats {
		c.advance(c.before, t, c.gap, &c.scratch[1])
		c.process.Draw(c.before, t, &c.dice, c.values)
		for i, y := range observed {
			if !c.noisy[i] && !math.IsNaN(y) {
				copy(cells[i][len(cells[i])-lanes:], c.values[i][:lanes])
			}
		}
	}
	copy(c.before, c.state)
}

func (c *tracer) forecast(lanes int) {
	for t := c.rows(); t < c.Design.Rows; t++ {
		c.advance(c.state, t, c.gap, &c.scratch[1])
		c.keep(t, lanes)
	}
}

// predict compares a row with some draws of it from each lane of a weighted state.
func (c *tracer) predict(state []k.Row, t int, weights *k.Row, draws int) {
	for random := true; draws > 0 && !isGap(c.row(t)); draws-- {
		if before := c.dice.work(); random {
			copy(c.ahead, state)
			c.advance(c.ahead, t, c.gap, &c.scratch[1])
			random = c.dice.work() > before
		}
		c.process.Draw(c.ahead, t, &c.dice, c.values)
		for i, observed := range c.row(t) {
			c.out.Predictions[t*c.Columns+i].add(observed, &c.values[i], weights)
		}
	}
}
