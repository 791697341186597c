package series

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// An axis gives each row of a table its time, or NaN if the row has none.
type axis struct {
	column *column
	parts  []*column // that refine column, as months refine years
	times  []float64
	// calendar says that times are seconds since 1970, and zoned that the file gave their zone.
	calendar, zoned bool
	// period and unit are as in Times. Times of day are in seconds, and wrapped if they pass a midnight.
	period, unit string
	wrapped      bool
	// isIndex says that a program numbered the rows, which says less than a real time.
	isIndex bool
	// name, unless nil, words times that are counted on no calendar.
	name func(float64) string
	// finer is a column that orders rows of the same time in a way that cannot be read.
	finer *column

	// spelling tells this reading of the column from others, and penalty how rare it is.
	spelling string
	penalty  float64
	notes    notes
}

// maxTimeColumns bounds the columns that are tried as a table's times.
const maxTimeColumns = 8

// findAxis returns the best of the table's times, or nil if it has none. named is the column asked for, if any.
func (t *table) findAxis(columns []*column, named *column, opts Options) (*axis, error) {
	var best, asked *axis
	var failure error
	bestRank, bestDistinct := math.MinInt, 0
	times := withRole(columns, Time)
	if times = times[:min(len(times), maxTimeColumns)]; named != nil && !slices.Contains(times, named) {
		times = append(times, named)
	}
	for _, c := range times {
		a, err := t.readAxis(c, columns, opts)
		if err != nil && (c == named || c == times[0] && named == nil) {
			failure = err
		}
		if err != nil || !slices.ContainsFunc(a.times, isObserved) {
			continue
		}
		if c == named {
			asked = a
		}
		rank, distinct := a.rank()
		if rank > bestRank || rank == bestRank && distinct > 2*bestDistinct {
			best, bestRank, bestDistinct = a, rank, distinct
		}
	}
	// A day of the month is only part of the time, whereas a day of the study is all of it.
	if asked != nil && (!slices.Contains(best.parts, named) || asked.risesWith(best)) {
		best = asked
	}
	if best == nil || failure != nil {
		return nil, failure
	}
	if best.isIndex && named == nil && (opts.By != "" || len(opts.Where) > 0 || opts.Time != "") {
		return nil, nil
	}
	best.settle(opts.Time)
	return best, nil
}

func (a *axis) rank() (rank, distinct int) {
	known := observed(a.times)
	switch distinct = countDistinct(known); {
	case distinct == len(known):
		rank += 2
	case distinct == 1:
		rank -= 3
	}
	if a.calendar || a.parts != nil {
		rank++
	}
	if !a.isIndex {
		rank += 4
	}
	if 2*len(known) < len(a.times) {
		rank -= 3
	}
	return rank, distinct
}

// risesWith reports whether a's times rise wherever b's do.
func (a *axis) risesWith(b *axis) bool {
	order := sortingOrder(b.times)
	for i := 1; i < len(order); i++ {
		if this, last := order[i], order[i-1]; b.times[this] > b.times[last] && a.times[this] <= a.times[last] {
			return false
		}
	}
	return true
}

func isRowNumber(c *column) bool {
	key := nameKey(c.header)
	return c.isCorner || key == "unnamed0" || key == "index" || key == "rownames" || counterNames[key]
}

func (t *table) readAxis(c *column, columns []*column, opts Options) (a *axis, err error) {
	first := t.rows[max(slices.IndexFunc(t.rows, func(r int) bool { return !t.kind(r, c.at()).isGap() }), 0)]
	if c.kind == dateCell || c.kind == textCell && t.kind(first, c.at()) == dateCell {
		a, err = t.readDates(c, columns, opts)
	} else if readings := t.pairReadings(c); readings != nil {
		a, _ = weigh(readings)
	} else {
		a, err = t.readNumbers(c, columns, opts)
	}
	if err != nil {
		return nil, err
	}
	if a.unit == "year" {
		a = cmp.Or(t.withPartsOfYear(c, a.times, columns), a)
	}
	if a.column = c; opts.Time == "" && !a.calendar && a.name == nil {
		a.passNewYear()
	}
	if isRowNumber(c) && !a.calendar && a.period == "" && a.unit == "" {
		known := observed(a.times)
		a.isIndex = len(known) > 0 && areWhole(known) && slices.Min(known) < 1000
	}
	return a, nil
}

// readNumbers reads a column of numbers as they stand, or as the dates that they spell.
func (t *table) readNumbers(c *column, columns []*column, opts Options) (*axis, error) {
	mark, err := t.decimalMark(c, columns, opts.Decimal)
	if err != nil && opts.Time != "" {
		return nil, err
	} else if err != nil {
		mark = '.' // times that are wrong by a factor of 1000 are in the same order
	}
	if err := t.checkUnits(c, t.rows, columns); err != nil {
		return nil, err
	}
	plain := &axis{times: t.timesIn(c, mark), unit: cmp.Or(t.unitOf(c), unitNamed(c.header)), spelling: "as plain numbers"}
	known := observed(plain.times)
	if len(known) > 0 && plain.unit == "" && slices.Min(known) > 1500 && !slices.ContainsFunc(known, func(v float64) bool { return !isYear(v) }) {
		plain.unit = "year"
	}
	readings := t.numberReadings(c, plain.times)
	if len(readings) == 0 {
		return plain, nil
	}
	if !areWhole(known) && slices.Min(known) > 1000 && slices.Max(known) < 2201 { // decimal years, unless hundredths that are months do as well
		plain.penalty = -0.25
		if readings[0].period == "month" && len(known) >= 6 {
			plain.penalty = 0.25
		}
		readings = append(readings, plain)
	}
	best, _ := weigh(readings)
	if best.period == "" {
		t.addHours(best, c, columns)
	}
	return best, nil
}

// passNewYear counts weeks or months on where they start over once, so that a skipped one shows.
func (a *axis) passNewYear() {
	x := a.times
	if ups, downs := countSteps(x); downs != 1 || ups != len(x)-2 || ups < 2 || x[len(x)-1] >= x[0] || !areWhole(x) || slices.Min(x) < 1 {
		return
	}
	length := map[string]float64{"month": 12, "week": max(52, min(slices.Max(x), 53))}[a.unit]
	turn := slices.Index(x, slices.Min(x))
	// A longer break is rather a fault in the order.
	if slices.Max(x) > length || x[turn]+length-x[turn-1] > 3 {
		return
	}
	for i := turn; i < len(x); i++ {
		x[i] += length
	}
	a.name = func(at float64) string { return a.unit + " " + formatTime(math.Mod(at-1, length)+1) }
	a.notes.addf("%s starts over, which was taken for New Year. The rows were kept in their order.", quote(a.column.Name))
}

// timesIn reads a column of numbers or of periods without a year.
func (t *table) timesIn(c *column, mark byte) []float64 {
	times := make([]float64, len(t.rows))
	for i, r := range t.rows {
		cell := t.cell(r, c.at())
		if t.kind(r, c.at()) == doubtfulCell {
			cell = strings.TrimRightFunc(cell, func(r rune) bool { return r < '0' || r > '9' })
		}
		times[i] = math.NaN()
		if n := readNumeral(cell); (n.byPoint || n.byComma) && math.Abs(n.value(mark)) < 1e150 {
			times[i] = n.value(mark)
		} else if p, ok := readPart(cell); ok {
			times[i] = float64(p.number)
		} else if s, ok := parseStamp(cell); ok && s.periods == byYear {
			times[i] = float64(s.year)
		}
	}
	return times
}

// unitOf returns the unit of time that a column's cells name, as "5 min" and "Day 5" do.
func (t *table) unitOf(c *column) string {
	cell := t.cell(t.rows[len(t.rows)/2], c.at())
	if _, suffix := cutSuffix(cell); suffix != "" {
		return timeUnits[strings.ToLower(suffix)]
	}
	p, _ := readPart(cell)
	return map[periods]string{byMonth: "month", byWeek: "week", byDay: "day"}[p.periods]
}
