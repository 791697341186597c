package series

import (
	"math"
	"slices"
	"strings"
	"time"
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
		if months, quarters = t.partOfDate(columns, wordSet("quarter|qtr"), 1, 10); months == nil {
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
	hours, _ := t.partOfDate(columns, wordSet("hour"), 0, 24)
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

// numericDates knows dates written as numbers: 20240131, 202401, a spreadsheet's
// serial days, and seconds to nanoseconds since 1970.
func numericDates(x []float64, name string) (seconds []float64, ok bool) {
	if seconds, ok = compactDates(x); ok {
		return seconds, true
	}
	known := observed(x)
	if len(known) == 0 {
		return nil, false
	}
	low, high := slices.Min(known), slices.Max(known)
	shift, factor := 0.0, 1.0
	switch {
	case strings.Contains(nameKey(name), "dat") && low > 3000 && high < 80_000:
		shift, factor = 25569, secondsPerDay
	case high < 1e8:
		return nil, false
	default:
		for max(high, -low)*factor > 1e10 {
			factor /= 1000
		}
	}
	for _, v := range x {
		seconds = append(seconds, (v-shift)*factor)
	}
	return seconds, true
}

func compactDates(x []float64) (seconds []float64, ok bool) {
	for _, v := range x {
		if math.IsNaN(v) {
			seconds = append(seconds, v)
			continue
		}
		if v != math.Trunc(v) || v < 150001 || v > 22001231 {
			return nil, false
		}
		n := int(v)
		if n < 1e6 {
			n = 100*n + 1
		}
		date := stamp{year: n / 10000, month: n / 100 % 100, day: n % 100}
		if date.year < 1500 || date.year > 2200 || !date.valid() {
			return nil, false
		}
		seconds = append(seconds, float64(date.midnight().Unix()))
	}
	return seconds, true
}

// readDates reads a column of dates. Where day and month could be swapped, the
// reading wins that is valid throughout, then the one that is more regular.
func (t *table) readDates(c *column, columns []*column) (*axis, error) {
	stamps := make([]stamp, len(t.rows))
	open := -1
	dayFirstValid, monthFirstValid := true, true
	for i, r := range t.rows {
		if s, ok := parseStamp(t.cell(r, c.at())); ok {
			stamps[i] = s
			dayFirstValid, monthFirstValid = dayFirstValid && s.valid(), monthFirstValid && s.swapped().valid()
			if !dayFirstValid && !monthFirstValid {
				return nil, t.errorAt(r, c.at(), "the dates up to %s mix day first and month first; write them all like 2024-01-31", quote(t.cell(r, c.at())))
			}
			if open < 0 && s.eitherOrder && s.day != s.month {
				open = r
			}
		}
	}
	read := func(monthFirst bool) *axis {
		a := &axis{column: c, times: stampSeconds(stamps, monthFirst), calendar: true}
		t.addHours(a, columns)
		return a
	}
	if open < 0 || dayFirstValid != monthFirstValid {
		return read(!dayFirstValid), nil
	}
	dayFirst, monthFirst := read(false), read(true)
	byDay, byMonth := t.arrange(dayFirst), t.arrange(monthFirst)
	switch {
	case slices.Equal(byDay.rows, byMonth.rows) && byDay.disorder == byMonth.disorder:
		return dayFirst, nil
	case byDay.disorder < byMonth.disorder:
		dayFirst.note = "The dates were read with the day first, which makes them more regular."
		return dayFirst, nil
	case byMonth.disorder < byDay.disorder:
		monthFirst.note = "The dates were read with the month first, which makes them more regular."
		return monthFirst, nil
	}
	return nil, t.errorAt(open, c.at(), "%s could have the day or the month first, and the series depends on it; write the dates like 2024-01-31", quote(t.cell(open, c.at())))
}

// stampSeconds converts stamps, of which the zero value is no time.
func stampSeconds(stamps []stamp, monthFirst bool) []float64 {
	seasons, sameClock := true, true
	for _, s := range stamps {
		seasons = seasons && (s.season || s.day == 0)
		sameClock = sameClock && (s.clock == stamps[0].clock || s.day == 0)
	}
	seconds := make([]float64, len(stamps))
	var previous stamp
	for i, s := range stamps {
		if s.day == 0 {
			seconds[i] = math.NaN()
			continue
		}
		if monthFirst {
			s = s.swapped()
		}
		if seasons {
			s.month = 1
		}
		if s.shortYear && previous.day != 0 {
			s.year += 100 * int(math.Round(float64(previous.year-s.year)/100))
		}
		// Daily data at one local hour stay a day apart when summer time begins.
		if seconds[i] = float64(s.midnight().Unix()); !sameClock || s.clockOnly {
			seconds[i] += s.clock - s.offset
		}
		if s.clockOnly && i > 0 && !math.IsNaN(seconds[i-1]) { // midnight may have passed
			seconds[i] += secondsPerDay * math.Round((seconds[i-1]-seconds[i])/secondsPerDay)
		}
		previous = s
	}
	return seconds
}

func utc(seconds float64) time.Time { return time.Unix(int64(math.Floor(seconds)), 0).UTC() }
