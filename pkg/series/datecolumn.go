package series

import (
	"math"
	"slices"
	"strings"
)

// Whole columns of dates, whose cells settle what one of them leaves open.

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
