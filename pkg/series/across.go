package series

import (
	"slices"
	"strings"
)

// An across is a row of a grid, read as times that run to the right.
type across struct {
	row     int
	columns []int
	// areDates says that the cells are dates, years or periods, and so times whatever stands beside them.
	// named says that the label before them is a word for time.
	areDates, named bool
	// parts is a row of months or quarters below years, or 0.
	parts int
	// stem is what stands before each year, as in pop_2011.
	stem string
}

// timesAcross reads a row as times. The result has no columns if it holds none.
func timesAcross(g *grid, r int) across {
	var dates, years, numbers, parts []int
	var x []float64
	for c, k := range g.row(r) {
		switch k {
		case dateCell:
			dates = append(dates, c)
		case numberCell:
			v := readNumeral(g.cell(r, c)).value('.')
			if numbers, x = append(numbers, c), append(x, v); isYear(v) && v > 1500 {
				years = append(years, c)
			}
		case textCell:
			if p, _ := readPart(g.cell(r, c)); p.sure {
				parts = append(parts, c)
			}
		}
	}
	a := across{row: r, areDates: true}
	switch {
	case len(dates) >= 2 && len(dates) > len(numbers) && len(years) == len(numbers) && !isClockBeside(g, r, dates):
		a.columns = slices.Sorted(slices.Values(slices.Concat(dates, years)))
	case len(years) > 0 && len(years) == len(numbers) && a.takeParts(g, years[0]):
	case len(years) >= 2 && len(years) == len(numbers) && oneWayShare(x) == 1 && (len(x) >= 4 && slices.Max(x)-slices.Min(x) <= 12*float64(len(x)) || countsByOne(x) || len(x) == 3 && evenShare(x) == 1):
		a.columns = years
	case len(parts) >= 3 && len(numbers) == 0:
		a.columns = parts
	case len(numbers) >= 3 && oneWayShare(x) == 1 && len(dates) == 0:
		a.columns, a.areDates = numbers, false
	case len(numbers)+len(dates) == 0:
		a.takeStemmedYears(g)
	}
	if len(a.columns) == 0 || 4*len(a.columns) < g.filled(r)-a.columns[0] {
		return across{}
	}
	for c := range a.columns[0] {
		label := g.cell(r, c)
		a.named = a.named || g.kind(r, c) == textCell && namesTime(label[strings.LastIndexByte(label, '\\')+1:])
	}
	return a
}

// takeStemmedYears takes the names that end a row, if they differ only in years that run on.
func (a *across) takeStemmedYears(g *grid) {
	var years []float64
	end := g.filled(a.row)
	for c := end - 1; c > 0; c-- {
		cell := g.cell(a.row, c)
		stem := strings.TrimRight(cell, "0123456789")
		year := float64(atoi(cell[len(stem):]))
		if !isYear(year) || year < 1800 || years != nil && stem != a.stem {
			break
		}
		a.stem, years = stem, append(years, year)
	}
	first := end - len(years)
	if len(years) >= 4 && evenShare(years) > 0.7 && a.row+1 < g.height() && g.kind(a.row+1, 0) != dateCell && !hasDigit(g.cell(a.row, first-1)) {
		a.columns = upTo(end)[first:]
	}
}

// isClockBeside knows a row of data that starts with a date and a time of day.
func isClockBeside(g *grid, r int, dates []int) bool {
	first, _ := parseStamp(g.cell(r, dates[0]))
	second, _ := parseStamp(g.cell(r, dates[1]))
	return first.clockOnly != second.clockOnly
}

// takeParts takes the periods in the row below years, each of which may be written once.
func (a *across) takeParts(g *grid, from int) bool {
	below := a.row + 1
	for c := from; below < g.height() && c < g.filled(below); c++ {
		if _, ok := readPart(g.cell(below, c)); ok {
			a.columns = append(a.columns, c)
		}
	}
	if len(a.columns) < 3 {
		a.columns = nil
		return false
	}
	a.parts = below
	return true
}

// findWide returns the grid as a table with time along its top, if that explains it better than time down a column.
func findWide(g *grid, opts Options) *wide {
	if opts.Layout != "" && opts.Layout != InRows || g.runsOn || g.format == recordFormat && opts.Layout == "" && g.height() > MaxSeries {
		return nil
	}
	const rowsTried = 100
	var best *wide
	bestScore, timedRows := 0, 0
	for r := 0; r < min(g.height()-1, rowsTried) && timedRows < 4; r++ {
		if a := timesAcross(g, r); a.columns != nil {
			if score := a.score(g, opts); score > bestScore {
				best, bestScore = &wide{grid: g, across: a}, score
			}
		}
		// The times stand above the data, or among their first rows.
		if countValues(g.row(r)) >= 3 && (best != nil || g.kind(r, 0) != textCell || r > 0 && g.filled(r) == g.filled(r-1)) {
			timedRows++
		}
	}
	if best != nil && !best.collectRows() {
		return nil
	}
	return best
}

// score weighs the evidence that a row holds the table's times. Above 0 it outweighs that against.
func (a across) score(g *grid, opts Options) int {
	first, next := a.columns[0], max(a.row, a.parts)+1
	for next < g.height()-1 && next < a.row+20 && !a.hasNumbers(g, next) {
		next++
	}
	if next >= g.height() || !a.hasNumbers(g, next) || g.kind(a.row, first) == dateCell && g.kind(next, first) == dateCell {
		return 0
	}
	hasLabels := slices.Contains(g.row(next)[:min(first, len(g.row(next)))], textCell)
	isHeader := first > 0 && g.kind(a.row, first-1) == textCell && g.kind(next, first-1) == numberCell
	after := a.columns[len(a.columns)-1] + 1
	hasLabelsAfter := g.kind(a.row, after) == textCell && g.kind(next, after) == textCell
	var x []float64
	for _, c := range a.columns {
		x = append(x, readNumeral(g.cell(a.row, c)).value('.'))
	}
	score := 0
	switch {
	case a.areDates && (first > 0 || hasLabelsAfter || g.kind(a.row, first) != numberCell):
		score = 4
	case a.named && hasLabels:
		score = 3
	case len(x) >= 4 && (evenShare(x) > 0.7 || x[0] == 0) && (hasLabels || isHeader && idNames[nameKey(g.cell(a.row, 0))]):
		score = 1
	case opts.Layout == InRows && (isHeader || first > 0 && g.kind(a.row, 0) == emptyCell):
		score = 1
	default:
		return 0
	}
	if a.named {
		score += 2
	}
	if first > 0 && !a.named && !a.areDates {
		own := column{keys: nameKeys(g.cell(a.row, first-1))}
		if slices.ContainsFunc(opts.Want, own.answersTo) || slices.ContainsFunc(opts.Columns, own.answersTo) {
			return 0
		}
	}
	isAsked := func(name string) bool {
		return strings.HasPrefix(nameKey(name), nameKey(a.stem)) && yearInLabel.MatchString(name)
	}
	if a.stem != "" && (!hasLabels || slices.ContainsFunc(slices.Concat(opts.Columns, opts.Want), isAsked)) {
		return 0
	}
	if opts.Layout != InRows && (a.runsDown(g, next) || a.isAboveDates(g, next) || a.isUnderNames(g)) {
		return 0
	}
	return score
}

func (a across) hasNumbers(g *grid, r int) bool {
	return slices.ContainsFunc(a.columns, func(c int) bool { return g.kind(r, c) == numberCell || g.kind(r, c) == doubtfulCell })
}

// isAboveDates knows a row of metadata, such as when each series starts, by the dated rows that soon follow.
func (a across) isAboveDates(g *grid, next int) bool {
	dated := 0
	for r := next; r < min(g.height(), next+maxHeaderRows); r++ {
		if g.kind(r, 0) == dateCell && a.hasNumbers(g, r) {
			dated++
		}
	}
	return dated >= 3 && g.kind(a.row, 0) == textCell && g.kind(next, 0) == textCell && !a.named
}

// isUnderNames knows a row of data that happens to rise, by the names above its cells.
func (a across) isUnderNames(g *grid) bool {
	for r := a.row - 1; r >= 0 && g.kind(a.row, a.columns[0]) == numberCell; r-- {
		names := map[string]bool{}
		for _, c := range a.columns {
			if g.kind(r, c) == textCell {
				names[g.cell(r, c)] = true
			}
		}
		if !a.hasNumbers(g, r) {
			return len(names) == len(a.columns) && g.delimiter != ' ' || g.delimiter == ' ' && g.filled(r) == g.filled(a.row) && len(names) > 1 && !a.named
		}
		if !a.areDates && !a.named { // an unnamed row of numbers heads nothing below others
			return true
		}
	}
	return false
}

// runsDown reports whether a column before the times holds times of its own, from the row next on.
func (a across) runsDown(g *grid, next int) bool {
	for c := range max(min(a.columns[0], maxLabelColumns), 1) {
		var x []float64
		labels, rows := map[string]bool{}, 0
		for r := next; r < min(g.height(), next+50) && a.hasNumbers(g, r); r++ {
			cell := g.cell(r, c)
			if p, _ := readPart(cell); g.kind(r, c) == dateCell || p.sure {
				labels[cell] = true
			} else if g.kind(r, c) == numberCell {
				x = append(x, readNumeral(cell).value('.'))
			}
			rows++
		}
		areYears := len(x) == rows && len(x) > 0 && !slices.ContainsFunc(x, func(v float64) bool { return !isYear(v) || v < 1500 })
		areYears = areYears && (c < a.columns[0] || g.kind(a.row, c) == textCell)
		isNamed := g.kind(a.row, c) == textCell && namesTime(g.cell(a.row, c))
		if len(labels) == rows && (c == 0 || isNamed) || len(x) == rows && isNamed || areYears && countsByOne(x) && (c == 0 || rows > 2) {
			return true
		}
	}
	return false
}
