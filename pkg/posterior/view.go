package posterior

import (
	"math"
	"slices"
)

// A view is one quantity's nodes and the stretch of it that is drawn.
type view struct {
	values    []float64
	whole     bool
	low, high float64
	// spread is the width of the bulk, or of its separate modes.
	spread float64
	// blur is the width of kernel that joins a grid's nodes, or 0 if they lie on none.
	blur float64
}

func newView(values, weights []float64, whole bool) view {
	d := newDistribution(values, weights)
	_, sd := moments(values, weights)
	v := view{values: values, whole: whole, spread: min(sd, (d.quantile(0.75)-d.quantile(0.25))/1.349)}
	// A heavy tail is cut short, or it would leave the bulk a sliver.
	lower, upper := d.quantile(0.025), d.quantile(0.975)
	v.low, v.high = max(d.quantile(0.001), lower-(upper-lower)/2), min(d.quantile(0.999), upper+(upper-lower)/2)
	if v.blur = 0.55 * gridStep(values); whole {
		v.blur = 0.3
	}
	return v
}

// gridStep returns the spacing of values that lie on a grid, and else 0.
func gridStep(values []float64) float64 {
	const mostLines = 400
	var lines []float64
	for _, v := range values {
		if i, known := slices.BinarySearch(lines, v); !known {
			if lines = slices.Insert(lines, i, v); len(lines) > mostLines {
				return 0
			}
		}
	}
	step := math.Inf(1)
	for i := 1; i < len(lines); i++ {
		step = min(step, lines[i]-lines[i-1])
	}
	for _, line := range lines {
		if steps := (line - lines[0]) / step; len(lines) < 2 || steps > 4*mostLines || math.Abs(steps-math.Round(steps)) > 1e-3 {
			return 0
		}
	}
	return step
}

// showModes takes in every mode, and smooths by their own widths.
func (v *view) showModes(modes []Mode, parameter int) {
	within := 0.0
	for _, mode := range modes {
		e := mode.Parameters[parameter]
		v.low, v.high, within = min(v.low, e.Lower), max(v.high, e.Upper), within+mode.Mass*e.SD
	}
	if within > 0 {
		v.spread = min(v.spread, within)
	}
}

// frame adds a margin, within the given bounds unless they leave no room.
func (v *view) frame(from, to float64) {
	size := max(math.Abs(v.low), math.Abs(v.high))
	margin := max(0.12*(v.high-v.low)+2*v.blur, 1e-12*size, 1e-290)
	if v.low == v.high {
		margin = max(margin, 1e-6*size, 1e-12)
	}
	if to-from < 1e-12*size || from == to {
		from, to = math.Inf(-1), math.Inf(1)
	}
	v.low, v.high = max(v.low-margin, from), min(v.high+margin, to)
}

// kernel returns the width to smooth by, given its share of the spread.
func (v view) kernel(share float64) float64 {
	if v.blur > 0 && !v.whole {
		return v.blur
	}
	return max(share*v.spread, v.blur)
}

// place returns the point of n below a value, and the share of its weight that goes to the next.
func (v view) place(value float64, n int) (below int, share float64, inside bool) {
	at := (value - v.low) / (v.high - v.low) * float64(n-1)
	if !(at >= 0 && at <= float64(n-1)) {
		return 0, 0, false
	}
	below = min(int(at), n-2)
	return below, at - float64(below), true
}
