package series

import (
	"math"
	"slices"
	"strings"
)

// An axis gives each row of a table its time, or NaN if the row has none.
type axis struct {
	column *column
	times  []float64
	// calendar says that times are seconds since 1970.
	calendar bool
	// coarse says that another column refines these times, as weeks refine years.
	coarse bool
	// note tells how dates that could be read in two ways were read.
	note string
}

// findAxis returns the best of the table's times, or nil if it has none.
func (t *table) findAxis(columns []*column, decimal string) (*axis, error) {
	var best *axis
	bestRank := -1
	times := withRole(columns, Time)
	for _, c := range times[:min(len(times), 8)] {
		a, err := t.readAxis(c, columns, decimal)
		if err != nil {
			return nil, err
		}
		known := observed(a.times)
		rank := 0
		if len(slices.Compact(sorted(known))) == len(known) {
			rank += 2
		}
		if a.calendar {
			rank++
		}
		if !isRowNumber(c) || a.calendar {
			rank += 4
		}
		if rank > bestRank {
			best, bestRank = a, rank
		}
	}
	for _, c := range times[:min(len(times), 8)] {
		if c != best.column && !isRowNumber(c) && t.tellsApart(c, best.times) {
			best.coarse = true
		}
	}
	return best, nil
}

// tellsApart reports whether a column differs in all rows that have the same time.
func (t *table) tellsApart(c *column, times []float64) bool {
	type pair struct {
		time float64
		cell string
	}
	seen := map[pair]bool{}
	for i, r := range t.rows {
		key := pair{times[i], t.cell(r, c.at())}
		if seen[key] {
			return false
		}
		seen[key] = true
	}
	return true
}

// isRowNumber knows an index that a program added, which says less than a real time.
func isRowNumber(c *column) bool {
	key := nameKey(c.header)
	return key == "" || key == "unnamed0" || key == "index" || key == "rownames" || counterNames[key]
}

func (t *table) readAxis(c *column, columns []*column, decimal string) (*axis, error) {
	if c.kind == dateCell {
		return t.readDates(c, columns)
	}
	// Times that are wrong by a factor of 1000 are in the same order, so a doubt is no error.
	mark, err := t.decimalMark(c, columns, decimal)
	if err != nil {
		mark = '.'
	}
	a := &axis{column: c, times: t.timesIn(c, mark)}
	if yearNames[nameKey(c.header)] {
		t.addPartsOfYear(a, columns)
	} else if seconds, ok := numericDates(a.times, c.header); ok {
		a.times, a.calendar = seconds, true
	}
	return a, nil
}

// timesIn reads a column of numbers or names of months, where a flag such as 2020* does no harm.
func (t *table) timesIn(c *column, mark byte) []float64 {
	times := make([]float64, len(t.rows))
	for i, r := range t.rows {
		cell := t.cell(r, c.at())
		if t.kind(r, c.at()) == doubtfulCell {
			cell = strings.TrimRightFunc(cell, func(r rune) bool { return r < '0' || r > '9' })
		}
		times[i] = math.NaN()
		if n := readNumeral(cell); (n.byPoint || n.byComma) && math.Abs(n.value(mark)) < 1e300 {
			times[i] = n.value(mark)
		} else if month := firstMonthOf(cell); month > 0 {
			times[i] = float64(month)
		}
	}
	return times
}

// partOfDate reads the column with one of the names, if it has whole numbers from low to high.
func (t *table) partOfDate(columns []*column, names map[string]bool, low, high float64) ([]float64, *column) {
	for _, c := range columns {
		if key := nameKey(c.header); c.Role == Candidate || !names[key] && !names[datePlaceholders[key]] {
			continue
		}
		part := t.timesIn(c, '.')
		if known := observed(part); len(known) > 0 && slices.Min(known) >= low && slices.Max(known) <= high {
			return part, c
		}
		break
	}
	return nil, nil
}

// addPartsOfYear refines years by columns of months or quarters, days and hours.
func (t *table) addPartsOfYear(a *axis, columns []*column) {
	months, _ := t.partOfDate(columns, monthWords, 1, 12)
	if months == nil {
		var quarters *column
		if months, quarters = t.partOfDate(columns, quarterNames, 1, 10); months == nil {
			return
		}
		for i := 0; quarters.kind == numberCell && i < len(months); i++ {
			months[i] = 3*months[i] - 2
		}
	}
	days, _ := t.partOfDate(columns, dayNames, 1, 31)
	for i, year := range a.times {
		day := 1.0
		if days != nil {
			day = days[i]
		}
		a.times[i] = math.NaN()
		if math.Abs(year) < 1e4 && !math.IsNaN(months[i]+day) {
			a.times[i] = float64(stamp{year: int(year), month: int(months[i]), day: int(day)}.midnight().Unix())
		}
	}
	a.calendar = true
	t.addHours(a, columns)
}

// addHours refines dates by a column of hours or of times of day.
func (t *table) addHours(a *axis, columns []*column) {
	hours, _ := t.partOfDate(columns, hourNames, 0, 24)
	for i := range hours {
		a.times[i] += 3600 * hours[i]
	}
	for _, c := range columns {
		if first, _ := parseStamp(t.cell(t.rows[0], c.at())); hours != nil || !first.clockOnly || c == a.column {
			continue
		}
		for i, r := range t.rows {
			clock, _ := parseStamp(t.cell(r, c.at()))
			a.times[i] += clock.clock - clock.offset
		}
		return
	}
}
