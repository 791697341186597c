package exact

import (
	k "github.com/dire-go/dire/internal/kernel"
)

// A climb is Newton's method on the log posterior of the random effects, in all
// lanes at once. Its differences are taken one standard deviation apart, by the
// last iteration's measure, which keeps them clear of rounding at any scale.
type climb struct {
	*runner
	*proposal
	// height is the log posterior at the centre, and step the move to try next.
	height [k.Lanes]float64
	step   []k.Row
	// moving is 1 in the lanes that have not arrived.
	moving k.Row
	// slope and curvature are in the coordinates e.
	slope, curvature []k.Row
}

// approximate returns Laplace's approximation at each lane's θ. A lane where it
// fails keeps a poorer proposal, which costs precision but leaves no bias.
// The climb begins at start, if there is one, and otherwise at the prior.
func (r *runner) approximate(rough bool, start outline) *proposal {
	const mostIterations = 12
	n := r.Effects
	c := climb{runner: r, proposal: newProposal(n), step: make([]k.Row, n), slope: make([]k.Row, n), curvature: make([]k.Row, n*n)}
	c.begin(start)
	for l := range c.height {
		c.height[l] = impossible
	}
	for iteration := range mostIterations {
		stragglers := iteration / 3 // the longer a lane takes, the less it is waited for
		if rough {
			stragglers = 2 * iteration * (iteration + 6)
		}
		if c.iterate() <= stragglers {
			for i := range n {
				replace(&c.step[i], &c.moving, &zero[0]) // it might overshoot
			}
			k.Add(c.centre, c.centre, c.step)
			break
		}
	}
	return c.proposal
}

// logPosterior is taken at the centre, moved by one along each of the given axes.
func (c *climb) logPosterior(direction float32, axes ...int) [k.Lanes]float64 {
	copy(c.u, c.centre)
	for _, j := range axes {
		for i := range j + 1 {
			k.AddScaled(c.u[i:i+1], c.u[i:], k.One(c.at(i, j)), direction)
		}
	}
	var squares k.Row
	k.Dot(&squares, c.u, c.u)
	heights := c.pass(c.u)
	for l, s := range &squares {
		heights[l] -= float64(s) / 2
	}
	return heights
}

// rise is the log posterior along some axes, less that at the centre.
func (c *climb) rise(direction float32, axes ...int) (rise [1]k.Row) {
	for l, height := range c.logPosterior(direction, axes...) {
		rise[0][l] = float32(height - c.height[l])
	}
	return rise
}

// iterate tries each lane's step and works out the next. It returns the number of lanes still moving.
func (c *climb) iterate() (moving int) {
	n, before := len(c.centre), append([]k.Row(nil), c.centre...)
	k.Add(c.centre, c.centre, c.step)
	var overshot, usable k.Row
	for l, height := range c.logPosterior(0) {
		if height > c.height[l]-0.5 {
			c.height[l] = height
		} else {
			overshot[l] = 1
		}
	}
	for i := range n {
		replace(&c.centre[i], &overshot, &before[i])
	}
	c.differentiate()
	factor, step := c.newton()
	for l := range k.Lanes {
		var length, change float32
		for i := range n {
			pivot := c.curvature[i*n+i][l]
			length, change = length+c.slope[i][l]*c.slope[i][l], max(change, pivot, 1/pivot)
		}
		if overshot[l] == 0 && isFinite(float64(length+change)) {
			usable[l] = 1
		} else if overshot[l] == 0 { // a neighbour is impossible: look closer
			for i := range c.factor {
				c.factor[i][l] /= 2
			}
			for i := range c.step {
				c.step[i][l] = 0
			}
		}
		if c.moving[l] = 0; isFinite(c.height[l]) && !(usable[l] == 1 && length < 1 && change < 1.6) {
			c.moving[l] = 1
			moving++
		}
	}
	k.Scale(c.step, c.step, 0.3, 0)
	for i := range factor {
		replace(&c.factor[i], &usable, &factor[i])
	}
	for i := range step {
		replace(&c.step[i], &usable, &step[i])
	}
	return moving
}

// differentiate sets the slope, and the lower triangle of the negative Hessian.
func (c *climb) differentiate() {
	n := len(c.centre)
	ahead := c.e
	for i := range n {
		ahead[i] = c.rise(1, i)[0]
		behind := c.rise(-1, i)
		k.Sub(c.slope[i:i+1], ahead[i:], behind[:])
		k.Add(behind[:], behind[:], ahead[i:])
		k.Scale(c.curvature[i*n+i:][:1], behind[:], -1, 0)
		for j := range i {
			both, entry := c.rise(1, i, j), c.curvature[i*n+j:][:1]
			k.Add(entry, ahead[i:], ahead[j:])
			k.Sub(entry, entry, both[:])
		}
	}
	k.Scale(c.slope, c.slope, 0.5, 0)
}

// newton returns the next factor and step. It leaves the curvature's Cholesky
// factor in its place, and in the slope the step in the next coordinates.
func (c *climb) newton() (factor, step []k.Row) {
	n := len(c.centre)
	lower := func(i, j int) *k.Row { return &c.curvature[i*n+j] }
	factor, step = append(factor, c.factor...), make([]k.Row, n)
	var least, flat [1]k.Row
	fill(&least[0], 0.1)
	for i := range n {
		for j := range i + 1 {
			for m := range j {
				subtractProduct(lower(i, j), lower(i, m), lower(j, m))
			}
			if j < i {
				divide(lower(i, j), lower(j, j))
			}
		}
		// Where the posterior is not concave, the pivot's size still gives a step uphill.
		pivot := k.One(lower(i, i))
		k.Abs(pivot, pivot)
		k.Less(flat[:], pivot, least[:])
		replace(&pivot[0], &flat[0], &least[0])
		k.Sqrt(pivot, pivot)
		for j := range i {
			subtractProduct(&c.slope[i], lower(i, j), &c.slope[j])
		}
		divide(&c.slope[i], lower(i, i))
		for row := range i + 1 {
			for j := row; j < i; j++ {
				subtractProduct(&factor[row*n+i], &factor[row*n+j], lower(i, j))
			}
			divide(&factor[row*n+i], lower(i, i))
			addProduct(&step[row], &factor[row*n+i], &c.slope[i])
		}
	}
	return factor, step
}
