package exact

import (
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

// filterAt runs a filter, and on the filtered route draws paths from it. Paths of
// one filter share their early rows; those of different θ are independent.
func (c *tracer) filterAt(theta []float64, predicts bool) {
	f := &c.filter
	c.setTheta(theta)
	f.begin(c.runner, c.Particles, c.Careful)
	traces := c.Route == filtered
	if traces {
		c.history = k.Resize(c.history, c.rows()*len(f.states))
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
		c.traceBack(theta)
	}
}

func (c *tracer) remember(t int, renewed bool) {
	f := &c.filter
	if c.ancestry[t] = c.ancestry[t][:0]; renewed {
		c.ancestry[t] = append(c.ancestry[t], f.parents...)
	}
	copy(c.history[t*len(f.states):], f.states)
}

// traceBack picks particles by their last weights, and adds their ancestors to the paths.
func (c *tracer) traceBack(theta []float64) {
	f, size, picks := &c.filter, len(c.state), make([]int32, c.Paths)
	resample(picks, k.Flat(f.weights), c.dice.phase())
	c.paths = k.Resize(c.paths, c.rows()*size)
	for t := c.rows() - 1; t >= 0; t-- {
		for p, pick := range picks {
			for i := range size {
				c.paths[t*size+i][len(c.pathThetas)+p] = c.history[t*len(f.states)+int(pick)/k.Lanes*size+i][pick%k.Lanes]
			}
			if len(c.ancestry[t]) > 0 {
				picks[p] = c.ancestry[t][pick]
			}
		}
	}
	if c.pathThetas = append(c.pathThetas, slices.Repeat([][]float64{theta}, c.Paths)...); len(c.pathThetas)+c.Paths > k.Lanes {
		c.keepPaths()
	}
}

// keepPaths observes and forecasts the paths traced so far, all in one batch.
func (c *tracer) keepPaths() {
	if len(c.pathThetas) == 0 {
		return
	}
	c.setTheta(c.pathThetas...)
	for t := range c.rows() {
		copy(c.state, c.paths[t*len(c.state):])
		c.keep(t, len(c.pathThetas))
	}
	c.forecast(len(c.pathThetas))
	c.pathThetas = c.pathThetas[:0]
}
