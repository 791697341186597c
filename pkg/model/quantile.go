package model

import "math"

// No value of a prior is further from zero than largest, and no value of a
// positive one nearer than tiniest: simulations would overflow. A vague prior has
// most of its mass beyond them, and then gives the limit itself.
const (
	tiniest = 1e-30
	largest = 1e30
	// farthest is the normal deviate whose tail, 6e-300, is about the least that a float64 holds.
	farthest = 37
)

// Quantile returns the value with probability u below it. An unbounded prior
// is cut off where a billionth is left, so the value is always finite.
// FromNormal reaches further.
func (p Prior) Quantile(u float64) float64 {
	if !p.Bounded() {
		u = min(max(u, 1e-9), 1-1e-9)
	}
	return p.value(tails{u, 1 - u})
}

// CDF returns the probability of a value at most x.
func (p Prior) CDF(x float64) float64 { return p.tails(x).below }

// FromNormal returns the value whose quantile is that of z in the standard
// normal distribution. It keeps its accuracy far out in both tails.
func (p Prior) FromNormal(z float64) float64 {
	switch {
	case p.truncated():
	case p.Family == Normal:
		return p.within(p.A + p.B*z)
	case p.Family == LogNormal:
		return p.within(math.Exp(p.A + p.B*z))
	}
	return p.value(normalTails(min(max(z, -farthest), farthest)))
}

// ToNormal is the inverse of FromNormal, and finite at the prior's bounds too. A
// whole number is given the middle of its share.
func (p Prior) ToNormal(x float64) float64 {
	t := p.tails(x)
	switch {
	case p.Whole():
		before := p.tails(x - 1)
		t = tails{(t.below + before.below) / 2, (t.above + before.above) / 2}
	case p.Family == Normal && !p.truncated():
		return (x - p.A) / p.B
	}
	return min(max(t.normal(), -farthest), farthest)
}

// LogDensity returns the logarithm of the density at x, or of a whole number's probability.
func (p Prior) LogDensity(x float64) float64 {
	switch low, high := p.Support(); {
	case x < low || x > high:
		return math.Inf(-1)
	case p.truncated():
		return p.familyLogDensity(x) - math.Log(p.cut().mass)
	}
	return p.familyLogDensity(x)
}

// A cut is what truncation does to a distribution.
type cut struct {
	low, high tails
	mass      float64
}

func (p Prior) cut() cut {
	whole := p
	whole.Low, whole.High = 0, 0
	low, high := p.Support()
	c := cut{low: whole.tails(low), high: whole.tails(high)}
	c.mass = between(c.low, c.high)
	return c
}

func between(low, high tails) float64 {
	if low.below < 0.5 {
		return max(high.below-low.below, 0)
	}
	return max(low.above-high.above, 0)
}

func (p Prior) tails(x float64) tails {
	switch low, high := p.Support(); {
	case math.IsNaN(x):
		return tails{x, x}
	case x < low || x == low && !p.Whole():
		return tails{0, 1}
	case x >= high:
		return tails{1, 0}
	}
	t := p.familyTails(x)
	if p.truncated() {
		c := p.cut()
		return tails{min(between(c.low, t)/c.mass, 1), min(between(t, c.high)/c.mass, 1)}
	}
	return t
}

func (p Prior) value(t tails) float64 {
	if math.IsNaN(t.below) {
		return t.below
	}
	if p.truncated() {
		c := p.cut()
		t = tails{min(c.low.below+t.below*c.mass, 1), min(c.high.above+t.above*c.mass, 1)}
	}
	return p.within(p.familyValue(t))
}

// within moves a value that rounding or overflow has put outside the prior back in.
func (p Prior) within(x float64) float64 {
	low, high := p.Support()
	if low == 0 && !p.Bounded() {
		low = tiniest
	}
	if p.Family == Beta {
		high = min(high, 1-0x1p-53) // where the density is finite
	}
	return min(max(x, low, -largest), high, largest)
}
