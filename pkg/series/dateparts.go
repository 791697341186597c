package series

import (
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// Dates that are spread over several columns.

// partsIn reads a column of periods, whether they are numbers or names. The zero part is none.
func (t *table) partsIn(c *column) []part {
	may := periodsNamed(c.header)
	if may == 0 {
		may = byAnyPart
	}
	parts := make([]part, len(t.rows))
	for i, r := range t.rows {
		cell := t.cell(r, c.at())
		if v := readNumeral(cell).point; t.kind(r, c.at()) == numberCell && v == math.Trunc(v) && v >= 0 && v < 1000 {
			parts[i] = part{number: int(v), periods: may}
		} else if p, ok := readPart(cell); ok {
			parts[i] = p
		}
	}
	return parts
}

// fillDown gives an empty cell the time above it, as tables that print each year once intend.
func (t *table) fillDown(c *column, x []float64) []float64 {
	x = slices.Clone(x)
	for i := 1; i < len(x); i++ {
		if t.kind(t.rows[i], c.at()) == emptyCell {
			x[i] = x[i-1]
		}
	}
	return x
}

// withPartsOfYear refines years by a column of months, quarters, weeks or days. It returns nil if there is none.
func (t *table) withPartsOfYear(year *column, years []float64, columns []*column) (best *axis) {
	years = t.fillDown(year, years)
	for _, c := range withRole(columns, Time) {
		key := nameKey(c.header)
		if c == year || c.kind == dateCell || c.kind == numberCell && periodsNamed(c.header) == 0 && !periodNames[key] {
			continue
		}
		stamps := make([]stamp, len(years))
		for i, p := range t.partsIn(c) {
			if y := years[i]; p.periods != 0 && y >= 0 && y < 1e4 {
				stamps[i] = stamp{year: int(y), month: 1, day: 1, part: p.number, periods: p.periods.thatHold(p.number)}
			}
		}
		readings := periodReadings(stamps, c.header)
		if len(readings) == 0 {
			continue
		}
		a, _ := weigh(readings)
		a.parts = []*column{c}
		if days, dayColumn := t.partOfDate(columns, dayNames, 1, 31); a.period == "month" && days != nil {
			for i, day := range days {
				a.times[i] += (day - 1) * secondsPerDay
			}
			a.period, a.parts = "", append(a.parts, dayColumn)
		}
		if a.calendar && (a.period == "" || a.period == "day") {
			a.period = ""
			t.addHours(a, year, columns)
		}
		if best == nil || countDistinct(a.times) > countDistinct(best.times) || len(a.parts) > len(best.parts) {
			best = a
		}
	}
	return best
}

// partOfDate reads the column with one of the names, if it has numbers from low to high.
func (t *table) partOfDate(columns []*column, names map[string]bool, low, high float64) ([]float64, *column) {
	for _, c := range columns {
		if key := nameKey(c.header); c.Role != Time || c.kind == dateCell || !names[key] && !names[datePlaceholders[key]] {
			continue
		}
		part := t.timesIn(c, '.')
		if known := observed(part); len(known) > 0 && slices.Min(known) >= low && slices.Max(known) <= high {
			return part, c
		}
	}
	return nil, nil
}

// addHours refines dates by columns of hours and minutes, or of times of day.
func (t *table) addHours(a *axis, date *column, columns []*column) {
	if !a.calendar || slices.ContainsFunc(a.times, func(s float64) bool { return math.Abs(math.Mod(s, secondsPerDay)) > 0 }) {
		return
	}
	add := func(names map[string]bool, last, seconds float64) bool {
		counts, c := t.partOfDate(columns, names, 0, last)
		for i := range counts {
			a.times[i] += seconds * counts[i]
		}
		if c != nil {
			a.parts = append(a.parts, c)
		}
		return c != nil
	}
	if add(hourNames, 25, 3600) {
		add(minuteNames, 59, 60)
		return
	}
	for _, c := range columns {
		if first, _ := parseStamp(t.cell(t.rows[0], c.at())); !first.clockOnly || c == date || c.Role != Time {
			continue
		}
		for i, r := range t.rows {
			clock, _ := parseStamp(t.cell(r, c.at()))
			a.times[i] += clock.clock - clock.offset
		}
		a.parts = append(a.parts, c)
		return
	}
}

var wholeYear = wordSet("m13|q05|q5|s03|annual|annual average|year|yearly|total|jahr|insgesamt|année|año")

// dropYearlyRows leaves out the rows that sum up a year among its months or quarters.
func (t *table) dropYearlyRows(columns []*column) {
	for _, c := range columns[:min(len(columns), maxLabelColumns)] {
		isYearly := func(r int) bool {
			cell := t.cell(r, c.at())
			return t.kind(r, c.at()) == textCell && len(cell) < 16 && wholeYear[strings.ToLower(cell)]
		}
		first := slices.IndexFunc(t.rows, isYearly)
		if c.kind != textCell || first < 0 {
			continue
		}
		kept := slices.DeleteFunc(slices.Clone(t.rows), isYearly)
		if len(kept) > len(t.rows)/2 && !slices.ContainsFunc(kept, func(r int) bool { p, _ := readPart(t.cell(r, c.at())); return p.periods == 0 }) {
			t.notes.addf("Left out %s for a whole year, the first on %s.", wording.Counted(len(t.rows)-len(kept), "row"), t.lineName(t.rows[first]))
			t.rows = kept
		}
	}
}
