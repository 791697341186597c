package figure

import "math"

// largest bounds the values on an axis, so that their differences are finite.
const largest = 1e300

// An axis maps a range of values to one side of a panel.
type axis struct {
	label     string
	low, high float64
	// parameter is the index of the parameter shown, or -1.
	parameter int
	// whole asks for ticks at whole numbers only, and bare for none.
	whole, bare bool
	// names, when set, label the values 0, 1, 2 and so on.
	names []string
	// calendar, when set, gives at most so many ticks at round dates.
	calendar func(low, high float64, most int) []tick
}

// newAxis returns an axis that spans the finite ones among the values.
func newAxis(label string, values ...[]float64) axis {
	a := axis{label: label, low: math.Inf(1), high: math.Inf(-1), parameter: -1}
	for _, list := range values {
		a.include(list...)
	}
	return a
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (a *axis) include(values ...float64) {
	for _, v := range values {
		if finite(v) {
			v = min(max(v, -largest), largest)
			a.low, a.high = min(a.low, v), max(a.high, v)
		}
	}
}

// opened returns the axis with a range that is wide enough to divide by.
func (a axis) opened() axis {
	size := max(math.Abs(a.low), math.Abs(a.high))
	switch {
	case a.low > a.high:
		a.low, a.high = 0, 1
	case size < 1/largest:
		a.low, a.high = -1, 1
	case a.high-a.low < 1e-12*size:
		a.low, a.high = a.low-size/10, a.high+size/10
	}
	return a
}

// padded returns the axis with a little room at both ends.
func (a axis) padded() axis {
	a = a.opened()
	room := 0.04 * (a.high - a.low)
	a.low, a.high = a.low-room, a.high+room
	return a
}

// share returns how far along the axis a value lies. Values far outside are
// drawn in, which keeps clipping exact enough.
func (a axis) share(v float64) float64 {
	return min(max((v-a.low)/(a.high-a.low), -1e4), 1e4)
}

func (a axis) value(share float64) float64 { return a.low + share*(a.high-a.low) }

// namedAxis has a place for each name, at its index.
func namedAxis(label string, names []string) axis {
	a := newAxis(label, []float64{-0.6, float64(len(names)) - 0.4})
	a.names = names
	return a
}

// wholeAxis spans cells around the numbers from 1 to count.
func wholeAxis(label string, count int) axis {
	a := newAxis(label, []float64{0.5, float64(count) + 0.5})
	a.whole = true
	return a
}
