package series

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// Dates that are spread over several columns.

// partsIn reads a column of periods, whether they are numbers or names. The zero part is none.
func (t *table) partsIn(c *column) []part {
	may := cmp.Or(c.counts, periodsNamed(c.header), byAnyPart)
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

// stampsOf joins years with a column of their periods.
func (t *table) stampsOf(years []float64, c *column) []stamp {
	stamps := make([]stamp, len(years))
	for i, p := range t.partsIn(c) {
		if y := years[i]; p.periods != 0 && y >= 0 && y < 1e4 {
			stamps[i] = stamp{year: int(y), month: 1, day: 1, part: p.number, periods: p.periods.thatHold(p.number)}
		}
	}
	return stamps
}

// inCalendarYears mends the stamps of seasons and fiscal years, within which
// week 1 follows week 52. It returns the period that starts them, or 0.
func inCalendarYears(stamps []stamp) (mended []stamp, start int) {
	turns := func(start int) int {
		ups, downs := 0, 0
		for i := 1; i < len(stamps); i++ {
			switch a, b := stamps[i-1], stamps[i]; {
			case a.year != b.year || a.part == b.part:
			case a.part < b.part == (a.part < start == (b.part < start)):
				ups++
			default:
				downs++
			}
		}
		return min(ups, downs)
	}
	// A year's first period stands where the years change, or at an end of the file.
	edges := []int{0, len(stamps) - 1}
	if i := slices.IndexFunc(stamps, func(s stamp) bool { return s.year != stamps[0].year }); i > 0 {
		edges = []int{i, i - 1}
	}
	least := (turns(0) + 1) / 2
	for _, i := range edges {
		if left := turns(stamps[i].part); left < least {
			start, least = stamps[i].part, left
		}
	}
	mended = slices.Clone(stamps)
	for i, s := range mended {
		if s.day != 0 && s.part < start {
			mended[i].year++
		}
	}
	return mended, start
}

// withPartsOfYear refines years by a column of months, quarters, weeks or days. It returns nil if there is none.
func (t *table) withPartsOfYear(year *column, years []float64, columns []*column) (best *axis) {
	years = t.fillDown(year, years)
	for _, c := range withRole(columns, Time) {
		key := nameKey(c.header)
		if c == year || c.kind == dateCell || c.kind == numberCell && periodsNamed(c.header)|c.counts == 0 && !periodNames[key] || c.counts == byDay {
			continue
		}
		stamps, start := inCalendarYears(t.stampsOf(years, c))
		readings := periodReadings(stamps, c.header)
		if len(readings) == 0 {
			continue
		}
		a, _ := weigh(readings)
		if a.parts = []*column{c}; start > 0 {
			a.notes.addf("The years in %s seem to start where %s is %d, so the periods before that were put in the next calendar year.", quote(year.Name), quote(c.Name), start)
		}
		if days, dayColumn := t.daysOfMonth(columns); a.period == "month" && days != nil {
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

func (t *table) daysOfMonth(columns []*column) ([]float64, *column) {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.counts == byDay }); i >= 0 {
		return t.timesIn(columns[i], '.'), columns[i]
	}
	return t.partOfDate(columns, dayNames, 1, 31)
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
		// S03 is the year only after two half years, and otherwise a week.
		code, isCoded := readPart(t.cell(t.rows[first], c.at()))
		isOther := func(r int) bool {
			p, _ := readPart(t.cell(r, c.at()))
			return p.periods == 0 || isCoded && p.number > code.number
		}
		hasYear := slices.ContainsFunc(t.cells(t.rows[first]), yearInLabel.MatchString)
		if len(kept) > len(t.rows)/2 && (hasYear || !isCoded) && !slices.ContainsFunc(kept, isOther) {
			t.notes.addf("Left out %s for a whole year, the first on %s.", wording.Counted(len(t.rows)-len(kept), "row"), t.lineName(t.rows[first]))
			t.rows = kept
		}
	}
}
