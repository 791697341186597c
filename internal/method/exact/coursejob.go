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
	// history has each block's cells at each row, and ancestry the parents of each row that has new ones.
	history  []k.Row
	ancestry [][]int32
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
	return c.out, ctx.Err()
}

func (c *tracer) width() int { return c.States + c.Columns }

// inLanes follows one path at each θ.
func (c *tracer) inLanes(thetas [][]float64, predicts int) {
	c.setTheta(thetas...)
	var effects []k.Row
	if c.Route == integrated {
		effects = c.sampleEffects(2 * c.Draws).pick(&c.dice)
	}
	var logWeight, weights k.Row
	for l := range thetas {
		weights[l] = 1
	}
	for t := range c.rows() {
		if c.Route == direct && predicts > 0 {
			c.predict(c.state, t, &weights, 4)
		}
		if t == 0 {
			c.dice.loaded = effects
		}
		c.advance(c.state, t, c.row(t), &logWeight)
		if c.keep(t, len(thetas)); c.Route == direct {
			c.out.Scores[t] = append(c.out.Scores[t], logWeight[:len(thetas)]...)
		}
	}
	c.forecast(len(thetas))
	if c.Route == integrated && predicts > 0 {
		all := c.approximate()
		for l, theta := range thetas[:min(predicts, len(thetas))] {
			c.filter.effects = all.ofLane(l)
			c.filterAt(theta, true)
		}
	}
}

// keep adds the first lanes of the state, and an observation of each, to a row's draws.
func (c *tracer) keep(t, lanes int) {
	c.process.Draw(c.state, t, &c.dice, c.values)
	cells := c.out.Cells[t*c.width():]
	for i := range c.States {
		cells[i] = append(cells[i], c.state[i][:lanes]...)
	}
	for i := range c.values {
		cells[c.States+i] = append(cells[c.States+i], c.values[i][:lanes]...)
	}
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

// filterAt runs a filter, and on the filtered route draws paths from it. Paths of
// one filter share their early rows; those of different θ are independent.
func (c *tracer) filterAt(theta []float64, predicts bool) {
	f := &c.filter
	c.setTheta(theta)
	f.begin(c.runner, c.Particles)
	traces := c.Route == filtered
	if traces {
		c.history = k.Resize(c.history, c.rows()*f.blocks*c.width())
		c.ancestry = slices.Grow(c.ancestry[:0], c.rows())[:c.rows()]
	}
	for t := range c.rows() {
		renewed := f.renew()
		if predicts {
			if renewed || t == 0 {
				k.Fill(f.weights, 1)
			}
			k.Scale(f.weights, f.weights, float32(float64(f.count())/f.total), 0)
			for b := range f.blocks {
				c.predict(f.block(b), t, &f.weights[b], 1)
			}
		}
		before := f.estimate().LogLikelihood
		if !f.step(t) {
			return
		}
		c.out.Scores[t] = append(c.out.Scores[t], float32(f.estimate().LogLikelihood-before))
		if traces {
			c.remember(t, renewed)
		}
	}
	if traces {
		c.traceBack()
	}
}

func (c *tracer) remember(t int, renewed bool) {
	f := &c.filter
	if c.ancestry[t] = c.ancestry[t][:0]; renewed {
		c.ancestry[t] = append(c.ancestry[t], f.parents...)
	}
	for b := range f.blocks {
		cells := c.history[(t*f.blocks+b)*c.width():][:c.width()]
		copy(cells, f.block(b)[:c.States])
		c.process.Draw(f.block(b), t, &c.dice, cells[c.States:])
	}
}

// traceBack picks particles by their last weights, and keeps their futures and their ancestors.
func (c *tracer) traceBack() {
	f, all := &c.filter, make([]int32, k.Lanes)
	picks := all[:c.Paths]
	resample(picks, k.Flat(f.weights), c.dice.phase())
	gather(c.state, f.states, all)
	c.forecast(c.Paths)
	for t := c.rows() - 1; t >= 0; t-- {
		for p, pick := range picks {
			cells := c.history[(t*f.blocks+int(pick)/k.Lanes)*c.width():]
			for i := range c.width() {
				c.out.Cells[t*c.width()+i] = append(c.out.Cells[t*c.width()+i], cells[i][pick%k.Lanes])
			}
			if len(c.ancestry[t]) > 0 {
				picks[p] = c.ancestry[t][pick]
			}
		}
	}
}
