package figure

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// A ribbon is a median inside its central 50% and 95%, over a run of rows.
type ribbon struct {
	diagnose.Band
	// first is the row of the first entry.
	first int
	times []float64
}

func newRibbon(s series.Series, first int, b diagnose.Band) ribbon {
	return ribbon{b, first, timesOf(s, first, len(b.Median))}
}

func ribbonOf(s series.Series, t posterior.Track) ribbon {
	return newRibbon(s, t.First, diagnose.Band{
		Lower: t.Lower, LowerQuartile: t.LowerQuartile, Median: t.Median, UpperQuartile: t.UpperQuartile, Upper: t.Upper,
	})
}

// valueAt gives NaN beyond a list's ends.
func valueAt(values []float64, i int) float64 {
	if i < 0 || i >= len(values) {
		return math.NaN()
	}
	return values[i]
}

// mapped returns the ribbon with each of its lists replaced by what change makes
// of it and of the same list of another.
func (r ribbon) mapped(other ribbon, change func(own, others []float64) []float64) ribbon {
	r.times, r.Median = change(r.times, other.times), change(r.Median, other.Median)
	r.Lower, r.LowerQuartile = change(r.Lower, other.Lower), change(r.LowerQuartile, other.LowerQuartile)
	r.Upper, r.UpperQuartile = change(r.Upper, other.Upper), change(r.UpperQuartile, other.UpperQuartile)
	return r
}

// before returns the part of the ribbon that lies before a row.
func (r ribbon) before(row int) ribbon {
	return r.mapped(r, func(own, _ []float64) []float64 { return own[:min(max(row-r.first, 0), len(own))] })
}

// joinedTo returns the ribbon begun at the last entry of an earlier one.
func (r ribbon) joinedTo(earlier ribbon) ribbon {
	if len(r.times) == 0 || len(earlier.times) == 0 {
		return r
	}
	r.first--
	return r.mapped(earlier, func(own, others []float64) []float64 {
		return slices.Insert(slices.Clone(own), 0, valueAt(others, len(earlier.times)-1))
	})
}

// middleAt returns the median at a row, and NaN outside the ribbon.
func (r ribbon) middleAt(row int) float64 { return valueAt(r.Median, row-r.first) }

// linesAt words the ribbon's values at a row, if it has any there.
func (r ribbon) linesAt(name string, row int) []string {
	if i := row - r.first; finite(r.middleAt(row)) {
		return []string{name + " " + ranged(r.Median[i], valueAt(r.Lower, i), valueAt(r.Upper, i))}
	}
	return nil
}

const outerShade, innerShade = 0.23, 0.3

func (p *panel) shade(r ribbon, c colour) {
	p.band(r.times, r.Lower, r.Upper, faded(c, outerShade))
	p.band(r.times, r.LowerQuartile, r.UpperQuartile, faded(c, innerShade))
}

// ribbon shades a ribbon and draws its median. One of a single time has no area, and becomes a bar.
func (p *panel) ribbon(r ribbon, c colour) {
	if len(r.times) > 0 && r.times[0] == r.times[len(r.times)-1] {
		p.bars(r, c)
		return
	}
	p.shade(r, c)
	width := 1.6
	if len(r.times) > crowdedRows {
		width = 0.8
	}
	p.curve(r.times, r.Median, pen{colour: c, width: width})
}

// bars draws each entry of a ribbon apart from its neighbours.
func (p *panel) bars(r ribbon, c colour) {
	p.marks = append(p.marks, func(f frame) {
		width := min(max(0.6*f.width/float64(len(r.times)), 0.6), 14)
		draw := func(lower, upper []float64, c colour) {
			var lines [][]point
			for i, x := range r.times {
				lines = append(lines, runs([]float64{x, x}, []float64{valueAt(lower, i), valueAt(upper, i)})...)
			}
			f.paths(lines, pen{colour: c, width: width})
		}
		draw(r.Lower, r.Upper, faded(c, outerShade))
		draw(r.LowerQuartile, r.UpperQuartile, faded(c, innerShade))
		var medians [][]point
		for _, at := range f.pixels(points(r.times, r.Median)) {
			medians = append(medians, []point{{at.x - width/2, at.y}, {at.x + width/2, at.y}})
		}
		f.strokeClipped(medians, pen{colour: c, width: 1.6})
	})
}

func ribbonKey(c colour) func(surface, box) {
	return func(s surface, b box) {
		s.fill(box{b.left, b.top - 1, b.width, b.height + 2}.corners(), faded(c, outerShade))
		s.fill(box{b.left, b.top + 2, b.width, b.height - 4}.corners(), faded(c, innerShade))
		lineKey(pen{colour: c, width: 1.6})(s, b)
	}
}

// ribbonAxis spans the values and the ribbons' middle halves, but cuts off
// tails so long that they would flatten the rest.
func ribbonAxis(label string, values []float64, ribbons ...ribbon) axis {
	core, all := newAxis(label, values), newAxis(label, values)
	for _, r := range ribbons {
		core.include(slices.Concat(r.LowerQuartile, r.Median, r.UpperQuartile)...)
		all.include(slices.Concat(r.Lower, r.Upper)...)
	}
	core = core.opened()
	span := core.high - core.low
	core.include(max(all.low, core.low-1.5*span), min(all.high, core.high+1.5*span))
	return core.padded()
}

// bySeries sorts items into one list for each of count series.
func bySeries[T any](items []T, count int, seriesOf func(T) int) [][]T {
	lists := make([][]T, count)
	for _, item := range items {
		if i := seriesOf(item); i >= 0 && i < count {
			lists[i] = append(lists[i], item)
		}
	}
	return lists
}

// tracks holds a list of tracks for each series.
type tracks [][]posterior.Track

func sortTracks(all []series.Series, list []posterior.Track) tracks {
	return bySeries(list, len(all), func(t posterior.Track) int { return t.Series })
}

// of returns a series' i-th track, or an empty one.
func (t tracks) of(series, i int) posterior.Track {
	if i < len(t[series]) {
		return t[series][i]
	}
	return posterior.Track{}
}

// firstEntries returns a ribbon over the series' indices, of the first entry of each one's i-th track.
func (t tracks) firstEntries(i int) (across ribbon) {
	for s := range t {
		across = across.mapped(ribbonOf(series.Series{}, t.of(s, i)), func(own, others []float64) []float64 {
			return append(own, valueAt(others, 0))
		})
	}
	across.times = counting(0, len(t))
	return across
}
