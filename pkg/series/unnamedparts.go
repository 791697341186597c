package series

import (
	"math"
	"slices"
)

// Years, months, weeks and days in columns whose names do not say so.

// markUnnamedParts gives the role Time to a column of years and to the numbers beside it that go through them as a calendar does.
func (t *table) markUnnamedParts(columns []*column, isFree func(*column) bool) {
	if slices.Contains(t.kinds, dateCell) {
		return
	}
	candidates := withRole(columns, Candidate)
	usable := func(i int) bool {
		return i >= 0 && i < min(len(columns), maxLabelColumns) && columns[i].Role == Candidate && isFree(columns[i])
	}
	for i, year := range columns {
		if !usable(i) || len(candidates) < 3 || !isYear(readNumeral(t.cell(t.rows[0], year.at())).point) {
			continue
		}
		years := t.timesIn(year, '.')
		if slices.ContainsFunc(years, func(v float64) bool { return !isYear(v) || v < 1500 }) {
			continue
		}
		for _, side := range []int{1, -1} {
			if !usable(i+side) || namesTime(columns[i+side].header) && yearNames[nameKey(year.header)] {
				continue
			}
			parts := []*column{columns[i+side]}
			if usable(i+2*side) && len(candidates) > 3 && t.areDates(years, parts[0], columns[i+2*side]) {
				parts = append(parts, columns[i+2*side])
				parts[0].counts, parts[1].counts = byMonth, byDay
			} else if parts[0].counts = t.periodsCounted(years, parts[0]); parts[0].counts == 0 {
				continue
			}
			var names []string
			for _, c := range append([]*column{year}, parts...) {
				c.Role, names = Time, append(names, c.Name)
			}
			t.notes.addf("The columns %s run on like the parts of a date, and were taken for it.", listQuoted(names))
			return
		}
	}
}

// areDates reports whether two columns are the months and days of daily data.
func (t *table) areDates(years []float64, month, day *column) bool {
	months, days := t.timesIn(month, '.'), t.timesIn(day, '.')
	dates := make([]float64, len(years))
	for i := range years {
		if !(months[i] >= 1 && months[i] <= 12 && days[i] >= 1 && days[i] <= 31) {
			return false
		}
		dates[i] = math.Round(years[i]*1e4 + months[i]*100 + days[i])
	}
	a := compactDates(dates, 1e6)
	return a != nil && areWhole(months) && areWhole(days) && a.runsStepByStep(secondsPerDay) && (len(dates) > 12 || countDistinct(months) > 1)
}

// periodsCounted returns the periods that a column counts within years, or 0. Sites
// or ages may be numbered 1 to 4 in each year too, but do not start or end within one.
func (t *table) periodsCounted(years []float64, c *column) periods {
	named := periodsNamed(c.header) | periodWords[nameKey(c.header)]
	stamps, parts := t.stampsOf(years, c), t.numbersIn(c.at())
	if len(parts) < len(stamps) || slices.ContainsFunc(stamps, func(s stamp) bool { return s.periods == 0 }) {
		return 0
	}
	first, last := parts[0], parts[len(parts)-1]
	isPartial := min(first, last) > 1 || max(first, last) < slices.Max(parts)
	if named == 0 && (countDistinct(years) < 2 || !isPartial && slices.Max(parts) < 52) {
		return 0
	}
	counted := map[string]periods{"month": byMonth, "quarter": byQuarter, "week": byWeek}
	for _, a := range periodReadings(stamps, c.header) {
		if p := counted[a.period]; p != 0 && (named == 0 || named&p != 0) && a.runsStepByStep(secondsIn[a.period]) {
			return p
		}
	}
	return 0
}

// runsStepByStep reports whether the times run one way, and nearly all their steps are about so long.
func (a *axis) runsStepByStep(step float64) bool {
	steps, usual := differences(a.times), 0
	for _, s := range steps {
		if math.Abs(math.Abs(s)-step) < step/5 {
			usual++
		}
	}
	return len(steps) >= 4 && oneWayShare(a.times) == 1 && 4*usual >= 3*len(steps)
}
