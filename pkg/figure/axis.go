package figure

import (
	"math"
	"strconv"
	"strings"
)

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

type tick struct {
	value float64
	text  string
}

// ticks returns round values whose labels do not touch on an axis of the given
// length. The room that one label takes is given by extent.
func (a axis) ticks(length float64, extent func(text string) float64) []tick {
	var ticks []tick
	if a.bare {
		return nil
	}
	if a.names != nil {
		for i, name := range a.names {
			ticks = append(ticks, tick{float64(i), name})
		}
		return ticks
	}
	span := a.high - a.low
	first := int(math.Floor(math.Log10(span / 12)))
	if a.whole {
		first = max(first, 0)
	}
	for exponent := first; ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			step := digit * math.Pow10(exponent)
			coarser := a.multiples(step, exponent)
			if len(coarser) == 0 || step > 2*span {
				return ticks[:min(len(ticks), 1)]
			}
			ticks = coarser
			room := 0.0
			for _, t := range ticks {
				room = max(room, extent(t.text))
			}
			if len(ticks) <= 10 && step/span*length >= room {
				return ticks
			}
		}
	}
}

// multiples returns the multiples of step, whose last digit is worth 10^exponent.
func (a axis) multiples(step float64, exponent int) []tick {
	var ticks []tick
	size := max(math.Abs(a.low), math.Abs(a.high))
	for k := math.Ceil(a.low/step - 1e-9); k <= a.high/step+1e-9; k++ {
		text := "0"
		switch {
		case k == 0:
		case size >= 1e6 || size < 1e-3:
			text = strconv.FormatFloat(k*step, 'g', int(math.Floor(math.Log10(size)))-exponent+1, 64)
		default:
			text = strconv.FormatFloat(k*step, 'f', max(0, -exponent), 64)
		}
		ticks = append(ticks, tick{k * step, strings.ReplaceAll(text, "-", "−")})
	}
	return ticks
}

// wholeAxis spans cells around the numbers from 1 to count.
func wholeAxis(label string, count int) axis {
	a := newAxis(label, []float64{0.5, float64(count) + 0.5})
	a.whole = true
	return a
}
