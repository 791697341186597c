package series

import (
	"slices"
	"strconv"
	"strings"
)

// derived returns an empty grid for the table's cells in another arrangement.
func (t *table) derived(origin func(r, c int) (line, column int)) *grid {
	g := &grid{name: t.name, format: t.format, delimiter: t.delimiter, origin: origin}
	if t.delimiter == ' ' {
		g.delimiter = '\t' // the cells are apart now, and may be empty
	}
	return g
}

func (t *table) transpose() *grid {
	rows := t.rows
	withHeader := t.header >= 0 && areTimes(t.names)
	if withHeader {
		rows = append([]int{t.header}, rows...)
	}
	g := t.derived(func(r, c int) (int, int) { return t.place(rows[min(c, len(rows)-1)], r) })
	for c := range t.kinds {
		for i, r := range rows {
			switch {
			case withHeader && i == 0 && !t.holdsValues(c):
				g.addName("time")
			case withHeader && i == 0:
				g.add(t.headerOf(c))
			case t.kinds[c] == textCell:
				g.addName(t.cell(r, c))
			default:
				g.addKind(t.cell(r, c), t.kind(r, c))
			}
		}
		g.endRow(c + 1)
	}
	return g
}

// A spot is a cell of a grid.
type spot struct{ r, c int32 }

func (t *table) derivedFrom(spots *[]spot) *grid {
	return t.derived(func(r, _ int) (int, int) { return t.place(int((*spots)[r].r), int((*spots)[r].c)) })
}

func (t *table) unwrap() *grid {
	var spots []spot
	g := t.derivedFrom(&spots)
	start := slices.IndexFunc(t.kinds, kind.isValue)
	for _, r := range t.rows {
		for c := start; c < t.filled(r); c++ {
			g.addKind(t.cell(r, c), t.kind(r, c))
			g.endRow(0)
			spots = append(spots, spot{int32(r), int32(c)})
		}
	}
	return g
}

// periodsInHeader returns how many months or quarters head the columns after
// one of years, if they make up a whole year, and otherwise 0.
func (t *table) periodsInHeader() int {
	if len(t.names) > 30 || len(t.rows) == 0 || !isYear(readNumeral(t.cell(t.rows[0], 0)).point) {
		return 0
	}
	names := t.periodNames()
	for _, periods := range []int{12, 4} {
		whole := len(names) >= periods
		for i := 0; whole && i < periods; i++ {
			whole = firstMonthOf(names[i]) == 1+i*12/periods
		}
		if whole {
			return periods
		}
	}
	return 0
}

func (t *table) periodNames() []string {
	if len(t.names) > 0 && firstMonthOf(t.names[0]) == 0 {
		return t.names[1:]
	}
	return t.names
}

// unfoldYears turns a table of years by months or quarters into dates and values.
func (t *table) unfoldYears() *grid {
	var spots []spot
	g := t.derivedFrom(&spots)
	periods := t.periodsInHeader()
	for i, r := range t.rows {
		present, skipped := min(t.filled(r)-1, periods), 0
		if i == 0 && t.delimiter == ' ' && len(t.rows) > 1 && t.cell(r, 0) < t.cell(t.rows[1], 0) {
			skipped = periods - present // R leaves the months before the start blank
		}
		for c := 1; c <= present; c++ {
			if i == 0 && len(spots) == 0 && t.kind(r, c) == emptyCell {
				continue
			}
			g.add(strings.TrimSuffix(t.cell(r, 0), ".0") + "-" + strconv.Itoa(1+(skipped+c-1)*12/periods) + "-1")
			g.addKind(t.cell(r, c), t.kind(r, c))
			g.endRow(0)
			spots = append(spots, spot{int32(r), int32(c)})
		}
	}
	return g
}
