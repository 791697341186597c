package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// Whole columns of dates, whose cells settle what one of them leaves open.

// stampsIn reads a column's dates. A period without its year, as "Feb" under "2024 Jan", takes that above.
func (t *table) stampsIn(c *column) []stamp {
	stamps, year := make([]stamp, len(t.rows)), 0
	for i, r := range t.rows {
		cell := t.cell(r, c.at())
		if s, ok := parseStamp(cell); ok {
			stamps[i], year = s, s.year
		} else if p, ok := readPart(cell); ok && year > 0 {
			stamps[i] = stamp{year: year, month: 1, day: 1, part: p.number, periods: p.periods.thatHold(p.number)}
		} else if v := readNumeral(cell).point; isYear(v) {
			stamps[i] = stamp{year: int(v), month: 1, day: 1, periods: byYear}
		}
	}
	return stamps
}

// readDates reads a column of dates in each way that fits all its cells, and takes the best.
func (t *table) readDates(c *column, columns []*column, opts Options) (*axis, error) {
	stamps := t.stampsIn(c)
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.day != 0 && s.periods == 0 }) {
		if readings := periodReadings(stamps, c.header); len(readings) > 0 {
			best, _ := weigh(readings)
			return best, nil
		}
	}
	var readings []*axis
	open, furthest := slices.IndexFunc(stamps, func(s stamp) bool { return s.eitherOrder && s.day != s.month || s.yearFirst }), 0
	for _, order := range dateOrders {
		if open < 0 && len(readings) > 0 || open >= 0 && opts.Dates != "" && opts.Dates != order.name {
			continue
		}
		if invalid := slices.IndexFunc(stamps, func(s stamp) bool { return s.day != 0 && !order.apply(s).valid() }); invalid >= 0 {
			furthest = max(furthest, invalid)
		} else if order.name != YearFirst || open < 0 || stamps[open].yearFirst {
			a := stampAxis(stamps, order.apply)
			if open >= 0 {
				a.spelling, a.penalty = "with the "+order.first+" first", order.penalty
			}
			t.addHours(a, c, columns)
			readings = append(readings, a)
		}
	}
	if r := t.rows[furthest]; len(readings) == 0 && opts.Dates != "" {
		return nil, t.errorAt(r, c.at(), "%s is no date in the order %s; take another order", quote(t.cell(r, c.at())), opts.Dates).setBy("dates")
	} else if len(readings) == 0 {
		return nil, t.errorAt(r, c.at(), "the dates up to %s mix day first and month first; write them all like 2024-01-31", quote(t.cell(r, c.at())))
	}
	// Of 03/01, 03/02, 03/03, days in March are likelier than the third of each month.
	if len(readings) > 1 && stamps[open].day != 1 && !slices.ContainsFunc(stamps, func(s stamp) bool { return s.day != stamps[open].day }) {
		readings[0], readings[1] = readings[1], readings[0]
	}
	best, rival := weigh(readings)
	if rival != nil && (opts.Time != "" || !best.ordersLike(rival)) {
		r := t.rows[open]
		return nil, t.errorAt(r, c.at(), "%s could be written %s or %s, and the series depends on it; say which, or write the dates like 2024-01-31",
			quote(t.cell(r, c.at())), best.spelling, rival.spelling).setBy("dates")
	}
	return best, nil
}

var dateOrders = []struct {
	name    DateOrder
	first   string
	apply   func(stamp) stamp
	penalty float64
}{
	{DayFirst, "day", func(s stamp) stamp { return s }, 0},
	{MonthFirst, "month", stamp.swapped, 0},
	{YearFirst, "year", stamp.reversed, 0.5},
}

// stampAxis converts dates to seconds on the clock of the first of them.
func stampAxis(stamps []stamp, order func(stamp) stamp) *axis {
	a := &axis{times: make([]float64, len(stamps)), calendar: true}
	first := stamps[max(slices.IndexFunc(stamps, func(s stamp) bool { return s.day != 0 }), 0)]
	// Daily data at one local hour stay a day apart when summer time begins.
	sameClock := !first.clockOnly && !slices.ContainsFunc(stamps, func(s stamp) bool { return s.day != 0 && s.clock != first.clock })
	lastYear := 0
	for i, s := range stamps {
		if a.times[i] = math.NaN(); s.day == 0 {
			continue
		}
		if s = order(s); s.shortYear && lastYear != 0 {
			s.year += 100 * int(math.Round(float64(lastYear-s.year)/100))
		}
		if a.times[i], lastYear = s.start(s.periods&-s.periods, time.Monday), s.year; !sameClock {
			a.times[i] += s.clock - s.offset + first.offset
		}
		if a.zoned = a.zoned || s.zoned; s.offset != first.offset && !sameClock {
			a.notes = notes{"The times have several offsets from UTC, and are shown on the clock of the file's first row."}
		}
	}
	if first.clockOnly {
		a.calendar, a.period = false, clockPeriod
		a.passMidnights()
	}
	return a
}

// passMidnights adds a day to times of day wherever they start over.
func (a *axis) passMidnights() {
	known := observed(a.times)
	if slices.Max(known) > secondsPerDay {
		return
	}
	day, days := float64(secondsPerDay), 0.0
	if ups, downs := countSteps(known); downs > ups {
		day = -day
	}
	previous := known[0]
	for i, clock := range a.times {
		if (previous-clock)/day > 0.5 {
			days, a.wrapped = days+1, true
		}
		if a.times[i] += days * day; isObserved(clock) {
			previous = clock
		}
	}
}

// start returns the second at which the stamp's period begins, if it is one of kind p.
func (t stamp) start(p periods, firstWeekday time.Weekday) float64 {
	switch p {
	case byMonth:
		t.month = t.part
	case byQuarter:
		t.month = 3*t.part - 2
	case byHalf:
		t.month = 6*t.part - 5
	case byDay:
		t.day = t.part
	case byWeek:
		return unixSeconds(weekStart(t.year, t.part, firstWeekday))
	}
	return float64(t.midnight().Unix())
}

// periodReadings returns a reading for each period that all the stamps may name, the likeliest first.
func periodReadings(stamps []stamp, name string) (readings []*axis) {
	common, maybeDay, lastYear := ^periods(0), true, 0
	stamps = slices.Clone(stamps)
	for i, s := range stamps {
		if s.day == 0 {
			continue
		}
		common, maybeDay = common&s.periods, maybeDay && s.maybeDay && s.year%100 <= 31
		if s.shortYear && lastYear != 0 {
			stamps[i].year += 100 * int(math.Round(float64(lastYear-s.year)/100))
		}
		lastYear = stamps[i].year
	}
	if lastYear == 0 {
		return nil
	}
	if maybeDay {
		readings = append(readings, yearlessDays(stamps))
	}
	if named := periodsNamed(name); common&named != 0 {
		common &= named
	}
	add := func(p periods, a axis, at func(stamp) float64) {
		for i := 0; common&p != 0 && i < len(stamps); i++ {
			if a.times = append(a.times, math.NaN()); stamps[i].day != 0 {
				a.times[i] = at(stamps[i])
			}
		}
		if a.times != nil {
			readings = append(readings, &a)
		}
	}
	dated := func(p periods, period, spelling string, weekday time.Weekday, penalty float64) {
		add(p, axis{calendar: true, period: period, spelling: spelling, penalty: penalty}, func(s stamp) float64 { return s.start(p, weekday) })
	}
	add(bySeason|byYear, axis{unit: "year", spelling: "as years"}, func(s stamp) float64 { return float64(s.year) })
	dated(byMonth, "month", "as months", 0, 0)
	dated(byQuarter, "quarter", "as quarters", 0, 0)
	dated(byHalf, "month", "as half years", 0, 0.5)
	if key := nameKey(name); strings.Contains(key, "mmwr") || strings.Contains(key, "epi") {
		dated(byWeek, "week", "as weeks from Sunday", time.Sunday, -0.1)
	}
	dated(byWeek, "week", "as ISO weeks", time.Monday, 0)
	dated(byWeek, "week", "as weeks from Sunday", time.Sunday, 0.1)
	if common&byWeek != 0 {
		a, at := countedWeeks(stamps)
		add(byWeek, a, at)
	}
	if a, at, ok := countedPeriods(stamps); ok && periodsNamed(name) == 0 {
		add(byWeek, a, at)
	}
	dated(byDay, "day", "as days of the year", 0, 0.5)
	return readings
}

// countedWeeks numbers weeks that follow no calendar: a year has 52, and a week 0 or 53 if the file has one.
func countedWeeks(stamps []stamp) (axis, func(stamp) float64) {
	type week struct{ year, number int }
	extra, first, last := map[week]bool{}, math.MaxInt, 0
	for _, s := range stamps {
		if s.day != 0 {
			extra[week{s.year, s.part}], first, last = true, min(first, s.year), max(last, s.year)
		}
	}
	var weeks []week
	index := map[week]float64{}
	for year := first; year <= last; year++ {
		for number := range 54 {
			if w := (week{year, number}); number%53 != 0 || extra[w] {
				index[w], weeks = float64(len(weeks)), append(weeks, w)
			}
		}
	}
	a := axis{unit: "week", spelling: "as weeks counted from New Year", penalty: 0.9, name: func(at float64) string {
		return fmt.Sprintf("%d-W%02d", weeks[int(at)].year, weeks[int(at)].number)
	}}
	a.notes.addf("The weeks follow no calendar, so each year was given 52, and a week 0 or 53 only where the file has one.")
	return a, func(s stamp) float64 { return index[week{s.year, s.part}] }
}

// countedPeriods numbers the four-week periods, half months, fortnights or ten-day periods of several years.
func countedPeriods(stamps []stamp) (a axis, at func(stamp) float64, ok bool) {
	last := slices.MaxFunc(stamps, func(a, b stamp) int { return a.part - b.part })
	n := last.part
	a = axis{spelling: fmt.Sprintf("as %d periods a year", n), penalty: 0.9, name: func(at float64) string {
		return fmt.Sprintf("%d period %d", int(at)/n, int(at)%n+1)
	}}
	a.notes.addf("Each year was taken to have %d periods.", n)
	wraps := slices.ContainsFunc(stamps, func(s stamp) bool { return s.part == 1 && s.year == last.year+1 }) ||
		slices.ContainsFunc(stamps, func(s stamp) bool { return s.part == n && s.year == last.year-1 })
	hasZero := slices.ContainsFunc(stamps, func(s stamp) bool { return s.day != 0 && s.part == 0 })
	return a, func(s stamp) float64 { return float64(n*s.year + s.part - 1) }, wraps && !hasZero && slices.Contains([]int{13, 24, 26, 36}, n)
}

// yearlessDays reads "Jan 21" as a day of the year that is nearest to the row above.
func yearlessDays(stamps []stamp) *axis {
	year := 2001
	if slices.ContainsFunc(stamps, func(s stamp) bool { return s.month == 2 && s.year%100 == 29 }) {
		year = 2004
	}
	a := &axis{unit: "day", spelling: "as days without a year", name: func(at float64) string { return utc(at * secondsPerDay).Format("Jan 2") }}
	lastMonth := 0
	for i, s := range stamps {
		if a.times = append(a.times, math.NaN()); s.day == 0 {
			continue
		}
		if lastMonth != 0 {
			year += (lastMonth - s.month) / 9
		}
		a.times[i], lastMonth = stamp{year: year, month: s.month, day: s.year % 100}.start(0, 0)/secondsPerDay, s.month
	}
	return a
}
