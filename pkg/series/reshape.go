package series

import (
	"fmt"
	"slices"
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
	g := t.derived(func(r, c int) (int, int) { return t.place(rows[min(c, len(rows)-1)], r) })
	for c := range t.kinds {
		for _, r := range rows {
			if t.kinds[c] == textCell {
				g.addName(t.cell(r, c))
			} else {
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

// periodsInHeader finds the months or quarters of a whole year at the head of
// the columns after one of years. It returns how many there are, or 0, and the years' column.
func (t *table) periodsInHeader() (count, years int) {
	if len(t.names) > 40 || len(t.rows) == 0 {
		return 0, 0
	}
	number := func(c int, p periods) int {
		if part, ok := readPart(t.names[c]); ok && part.periods&p != 0 {
			return part.number
		} else if p == byMonth && c > 0 && yearNames[nameKey(t.names[0])] {
			return atoi(t.names[c])
		}
		return 0
	}
	for start := range t.names {
		years = max(start-1, 0)
		for _, year := range []struct {
			periods
			count int
		}{{byMonth, 12}, {byQuarter, 4}} {
			whole := start+year.count <= len(t.names) && isYear(readNumeral(t.cell(t.rows[0], years)).point)
			for i := 0; whole && i < year.count; i++ {
				whole = number(start+i, year.periods) == i+1
			}
			if whole {
				return year.count, years
			}
		}
	}
	return 0, 0
}

// unfoldYears turns a table of years by months or quarters into dates and values, after the labels of its rows.
func (t *table) unfoldYears() *grid {
	var spots []spot
	g := t.derivedFrom(&spots)
	count, years := t.periodsInHeader()
	if g.headed = years > 0; g.headed {
		for _, name := range append(slices.Clone(t.names[:years]), "date", "value") {
			g.addName(name)
		}
		g.endRow(0)
		spots = append(spots, spot{})
	}
	for i, r := range t.rows {
		present, skipped := min(t.filled(r)-1-years, count), 0
		if i == 0 && t.delimiter == ' ' && len(t.rows) > 1 && t.cell(r, 0) < t.cell(t.rows[1], 0) {
			skipped = count - present // R leaves the months before the start blank
		}
		for c := years + 1; c <= years+present; c++ {
			if i == 0 && g.numbers == 0 && t.kind(r, c) == emptyCell {
				continue
			}
			for label := range years {
				g.addKind(t.cell(r, label), t.kind(r, label))
			}
			g.add(fmt.Sprintf("%.0f-%02d-01", readNumeral(t.cell(r, years)).point, 1+(skipped+c-years-1)*12/count))
			g.addKind(t.cell(r, c), t.kind(r, c))
			g.endRow(0)
			spots = append(spots, spot{int32(r), int32(c)})
		}
	}
	return g
}

func (t *table) hasRowForEachYear() bool {
	count, _ := t.periodsInHeader()
	return count > 0
}
