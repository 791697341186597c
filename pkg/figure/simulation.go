package figure

import (
	"cmp"
	"slices"

	"github.com/dire-go/dire/pkg/series"
)

// Simulation draws simulated series behind the observed one, which may be empty.
// The scale follows the data and widens only by doubling, so that the picture
// holds still while a parameter moves. Label names the simulated series.
func Simulation(observed series.Series, label string, simulated ...series.Series) *Figure {
	if len(observed.Values) == 0 || len(simulated) == 0 {
		return Series(observed, simulated...)
	}
	f, with := &Figure{title: "Simulations over the data"}, pen{colour: hue(0), width: 1.8}
	if len(simulated) > 1 {
		with = pen{colour: faded(hue(0), 0.6), width: 1}
	}
	hidden := false
	for column, values := range observed.Values[:f.atMost(mostLines, len(observed.Values), "column")] {
		lines := columnOfEach(simulated, column)
		y, reached := steadyAxis(values, slices.Concat(lines...))
		hidden = hidden || !reached
		p := columnPanel(observed, column, y, longest(lines))
		for _, line := range lines {
			p.curve(timesOf(observed, 0, len(line)), line, with)
		}
		p.observed(timesOf(observed, 0, len(values)), values)
		f.panels = append(f.panels, p)
	}
	f.grid = stacked(len(f.panels))
	f.explain("observed", observedKey(observed.Rows()))
	f.explain(cmp.Or(label, "simulated"), lineKey(with))
	if hidden {
		f.note("Much of what was simulated lies outside the picture, far from the data.")
	}
	return f
}

// steadyAxis spans the data, and is doubled up to three times until it holds
// the central 80% of the simulated values. It tells whether it does.
func steadyAxis(data, simulated []float64) (a axis, reached bool) {
	a = newAxis("", data).opened()
	span := a.high - a.low
	if a.high += span / 4; a.low >= 0 {
		a.low = max(a.low-span/4, 0)
	} else {
		a.low -= span / 4
	}
	sorted := sortedFinite(simulated)
	if len(sorted) == 0 {
		return a, true
	}
	low, high := sorted[len(sorted)/10], sorted[len(sorted)-1-len(sorted)/10]
	for range 3 {
		span = a.high - a.low
		if high > a.high {
			a.include(a.high + span)
		}
		if low < a.low && low >= 0 {
			a.include(max(a.low-span, 0))
		} else if low < a.low {
			a.include(a.low - span)
		}
	}
	return a, low >= a.low && high <= a.high
}
