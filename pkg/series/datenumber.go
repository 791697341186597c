package series

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Dates that are written as numbers.

// numberReadings returns the ways in which a column's numbers x could be
// dates: 20240131, 202452, 2024.01, a spreadsheet's days, or seconds since 1970.
func (t *table) numberReadings(c *column, x []float64) []*axis {
	known := observed(x)
	if len(known) == 0 || t.unitOf(c) != "" {
		return nil
	}
	low, high := slices.Min(known), slices.Max(known)
	readings := t.codedReadings(c, x)
	isDate := namesDate(c.header)
	if isDate && areWhole(known) && low >= 1e5 && high < 1e8 {
		readings = append(readings, runTogetherDates(x)...)
	}
	shift, factor := 0.0, 1.0
	switch {
	case isDate && low > 3000 && high < 80_000:
		shift, factor = 25569, secondsPerDay
	case high < 1e8:
		return readings
	default:
		for max(high, -low)*factor > 1e10 {
			factor /= 1000
		}
	}
	counted := &axis{calendar: true, spelling: "as a computer's count", penalty: 1e9}
	for _, v := range x {
		if v = (v - shift) * factor; shift > 0 {
			v = math.Round(v) // a fraction of a day is seldom exact
		}
		counted.times = append(counted.times, v)
	}
	return append(readings, counted)
}

// codedReadings knows the numbers whose first four digits are a year.
func (t *table) codedReadings(c *column, x []float64) (readings []*axis) {
	known := observed(x)
	if len(known) == 0 {
		return nil
	}
	low, high := slices.Min(known), slices.Max(known)
	if low >= 1 && high < 54 || periodsNamed(c.header) != 0 && low > 1e4 && high < 540_000 && (low < 1e5 || high > 220_100) {
		return t.yearLastReadings(c)
	}
	scale := math.Pow10(int(math.Log10(max(low, 1))) - 3)
	if !(low >= 1500*scale && high < 2201*scale) || scale < 1 || areWhole(known) == (scale == 1) {
		return nil
	}
	split := func(may periods, part func(i int) int) {
		stamps := make([]stamp, len(x))
		for i, v := range x {
			if isObserved(v) {
				stamps[i] = stamp{year: int(v / scale), month: 1, day: 1, part: part(i), periods: may.thatHold(part(i))}
			}
			if stamps[i].day != 0 && stamps[i].part == 0 && scale == 1 {
				return
			}
		}
		readings = append(readings, periodReadings(stamps, c.header)...)
	}
	lastDigits := func(i int) int { return int(math.Mod(x[i], scale)) }
	switch scale {
	case 1:
		// A spreadsheet writes October as .1, and a person may write January so.
		if !slices.ContainsFunc(known, func(v float64) bool { return math.Abs(100*v-math.Round(100*v)) > 1e-6 }) {
			split(byMonth|byWeek, func(i int) int { return int(math.Round(100*x[i])) % 100 })
			split(byMonth|byQuarter|byWeek, func(i int) int {
				cell := t.cell(t.rows[i], c.at())
				return atoi(cell[strings.LastIndexAny(cell, ".,")+1:])
			})
		}
	case 10:
		split(byQuarter|byHalf, lastDigits)
	case 100:
		split(byMonth|byWeek|byQuarter&periodsNamed(c.header), lastDigits)
	case 1000:
		split(byDay, lastDigits)
	case 1e4, 1e6, 1e8, 1e10:
		if a := compactDates(x, 1e10/scale); a != nil {
			readings = append(readings, a)
		}
	}
	return readings
}

var yearLastNumber = regexp.MustCompile(`^(\d\d?)[.,]?((?:19|20)\d\d)$`)

// yearLastReadings knows months and weeks written like 10.2024 or 102024.
func (t *table) yearLastReadings(c *column) []*axis {
	var stamps []stamp
	for _, r := range t.rows {
		var s stamp
		if m := yearLastNumber.FindStringSubmatch(t.cell(r, c.at())); m != nil {
			s = stamp{year: atoi(m[2]), month: 1, day: 1, part: atoi(m[1]), periods: (byMonth | byWeek).thatHold(atoi(m[1]))}
		} else if t.kind(r, c.at()) == numberCell {
			return nil
		}
		stamps = append(stamps, s)
	}
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.part != stamps[0].part }) { // a rate of exchange
		return nil
	}
	return periodReadings(stamps, c.header)
}

// runTogetherDates returns the ways in which numbers such as 31012024 and 240131 are dates.
func runTogetherDates(x []float64) (readings []*axis) {
	for _, order := range []struct {
		spelling string
		penalty  float64
		parts    func(n int) (year, month, day int)
	}{
		{"with the day first", 0, func(n int) (int, int, int) { return n % 1e4, n / 1e4 % 100, n / 1e6 }},
		{"with the month first", 0, func(n int) (int, int, int) { return n % 1e4, n / 1e6, n / 1e4 % 100 }},
		{"with a short year first", 0.5, func(n int) (int, int, int) { return centuryOf(n / 1e4), n / 100 % 100, n % 100 }},
	} {
		dates := slices.Clone(x)
		for i, v := range x {
			if year, month, day := order.parts(int(v)); isObserved(v) {
				dates[i] = float64(year*1e4 + month*100 + day)
			}
		}
		known, isShort := observed(dates), slices.Max(observed(x)) < 1e6
		if a := compactDates(dates, 1e6); a != nil && slices.Min(known) > 1900e4 && slices.Max(known) < 2100e4 && isShort == (order.penalty > 0) {
			a.spelling, a.penalty = order.spelling, order.penalty
			readings = append(readings, a)
		}
	}
	return readings
}

// compactDates reads numbers that are like 20240131120000 once they are multiplied by factor.
func compactDates(x []float64, factor float64) *axis {
	stamps := make([]stamp, len(x))
	for i, v := range x {
		if math.IsNaN(v) {
			continue
		}
		n := int64(v * factor)
		pair := func(shift int64) int { return int(n / shift % 100) }
		stamps[i] = stamp{year: int(n / 1e10), month: pair(1e8), day: pair(1e6), clock: float64(3600*pair(1e4) + 60*pair(100) + pair(1))}
		if !stamps[i].valid() || pair(1e4) > 24 || pair(100) > 59 || pair(1) > 59 {
			return nil
		}
	}
	a := stampAxis(stamps, func(s stamp) stamp { return s })
	a.spelling = "as dates"
	return a
}

var shortPair = regexp.MustCompile(`^(\d\d?)[-/.](\d\d?)\.?$`)

// pairReadings returns the ways in which labels such as 09/98 run on step by step: as months, weeks, or days without a year.
func (t *table) pairReadings(c *column) (readings []*axis) {
	var pairs [][2]int
	for _, r := range t.rows {
		m := shortPair.FindStringSubmatch(t.cell(r, c.at()))
		if m == nil || c.kind == numberCell && !namesDate(c.header) {
			return nil
		}
		pairs = append(pairs, [2]int{atoi(m[1]), atoi(m[2])})
	}
	for side := range 2 {
		var dated, yearless []stamp
		for _, pair := range pairs {
			part, other := pair[side], pair[1-side]
			dated = append(dated, stamp{year: centuryOf(other), shortYear: true, month: 1, day: 1, part: part, periods: (byMonth | byWeek).thatHold(part)})
			if (stamp{year: 2004, month: part, day: other}).valid() {
				yearless = append(yearless, stamp{year: other, month: part, day: 1})
			}
		}
		if len(yearless) == len(pairs) && periodsNamed(c.header)&^byDay == 0 {
			if a := yearlessDays(yearless); a.runsStepByStep(1) || a.runsStepByStep(7) {
				readings = append(readings, a)
			}
		}
		for _, a := range periodReadings(dated, c.header) {
			if a.calendar && a.runsStepByStep(secondsIn[a.period]) {
				readings = append(readings, a)
			}
		}
	}
	return readings
}
