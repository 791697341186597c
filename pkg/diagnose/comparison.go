package diagnose

import (
	"math"
	"slices"
)

// A comparison sets an observed value against simulated ones.
type comparison struct {
	observed float64
	// least and most are the extremes of the simulated values.
	least, most float64
	// logChance is the logarithm of the probability of a value at least as far
	// out on the observed one's side.
	logChance float64
}

// compare sorts simulated. Resolution is the least difference that means
// anything for a value in the units of the series.
func compare(observed float64, simulated []float64, s scale, resolution float64) comparison {
	slices.Sort(simulated)
	n := len(simulated)
	c := comparison{observed: observed, least: simulated[0], most: simulated[n-1]}
	if math.IsNaN(observed) || math.IsInf(observed, 0) {
		c.logChance = math.Inf(-1)
		return c
	}
	if observed >= c.least && observed <= c.most {
		below, _ := slices.BinarySearch(simulated, observed)
		upTo, _ := slices.BinarySearch(simulated, math.Nextafter(observed, math.Inf(1)))
		c.logChance = math.Log(float64(min(upTo, n-below)+1) / float64(n+1))
		return c
	}

	tail := max(n/10, 1)
	extreme, inner := c.most, simulated[n-1-tail]
	if observed < c.least {
		extreme, inner = c.least, simulated[tail]
	}
	if s == inUnits {
		// Counts that tie at their extreme still leave room for the next number.
		inner -= math.Copysign(resolution, observed-extreme)
	}
	mapped := s.mapping(simulated, resolution)
	const leastWidth = 0.02 // for a feature that hardly varies, on the mapped scale
	excess := math.Abs(mapped(observed)-mapped(extreme)) / max(math.Abs(mapped(extreme)-mapped(inner)), leastWidth)
	c.logChance = logChanceBeyond(min(excess, 1e6), tail, n)
	return c
}

// onlyHigh excuses a value that lies below the simulations.
func (c comparison) onlyHigh() comparison {
	if c.observed < c.least {
		c.logChance = 0
	}
	return c
}

// logChanceBeyond gives the probability that a further draw passes the most
// extreme of n by more than excess times that one's distance from the draw that
// lies k places further in. For an exponential tail, the spacings of the order
// statistics are independent, and it is exactly
//
//	1/(n+1) · ∏ j/(j + excess) over j = 2…k+1.
//
// For a lighter tail, such as the normal's, it is less.
func logChanceBeyond(excess float64, k, n int) float64 {
	logChance := -math.Log(float64(n + 1))
	for j := 2; j <= k+1; j++ {
		logChance -= math.Log1p(excess / float64(j))
	}
	return logChance
}

// mapping returns a rising function that turns tails which fall off as a power
// into exponential ones.
func (s scale) mapping(sorted []float64, resolution float64) func(float64) float64 {
	switch s {
	case positive:
		return func(v float64) float64 { return math.Log(max(v, math.SmallestNonzeroFloat64)) }
	case standard:
		return func(v float64) float64 { return v }
	case correlation:
		return func(v float64) float64 { return math.Atanh(0.999 * min(max(v, -1), 1)) }
	default:
		median := quantile(sorted, 0.5)
		// The last term allows for simulations in single precision and for rounded files.
		width := quantile(sorted, 0.9) - quantile(sorted, 0.1) + resolution + 1e-2*math.Abs(median)
		return func(v float64) float64 { return math.Asinh((v - median) / width) }
	}
}
