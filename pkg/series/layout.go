package series

import (
	"slices"
	"strconv"
	"strings"
)

// findTable locates the data and rearranges them into a column for each variable.
func findTable(g *grid, opts Options) (*table, error) {
	t, err := locateTable(g)
	if err != nil {
		return nil, err
	}
	layout := opts.Layout
	if layout == "" {
		layout = t.guessLayout(opts)
	}
	var rearranged *grid
	switch {
	case layout == InColumns:
		return t, t.checkWidths()
	case layout == InRows:
		if rearranged = t.transpose(); len(t.rows) > 1 {
			t.notes.addf("Each row was read as a variable, with time running to the right.")
		}
	case t.hasRowForEachYear():
		rearranged = t.unfoldYears()
		t.notes.addf("The table has a row for each year and was read row by row as one series.")
	default:
		if t.alternatesWithYears() {
			return nil, t.errorAt(t.rows[2], 0, "lines of years alternate with lines of values; print the values alone, or as a table")
		}
		rearranged = t.unwrap()
		t.notes.addf("The values were read line by line as one series.")
	}
	result, err := locateTable(rearranged)
	if err != nil {
		return nil, err
	}
	result.layout, result.notes = layout, append(t.notes, result.notes...)
	return result, nil
}

func (t *table) guessLayout(opts Options) Layout {
	rows, width, first := len(t.rows), t.valued, slices.IndexFunc(t.kinds, func(k kind) bool { return k != emptyCell })
	if t.format == arrayFormat {
		width = len(t.kinds) // with those that hold only gaps
	}
	switch {
	case t.runsOn || t.hasRowForEachYear():
		return Wrapped
	case width == 1 || t.format == recordFormat || t.kinds[first] == dateCell:
		return InColumns
	case t.names != nil && (len(t.names) >= len(t.kinds) && t.delimiter != ' ' || !t.isRagged() || slices.ContainsFunc(t.names, isTimeName) || t.header < 0 || !isTitle(t.cells(t.header))):
		return InColumns
	case rows == 1 && width != len(opts.Want):
		return InRows
	case rows >= 4 && evenShare(t.numbersIn(first)) > 0.7:
		return InColumns
	case t.isRagged() && (rows == 1 || rows != len(opts.Want)):
		return Wrapped
	case width <= rows || width == len(opts.Want):
		return InColumns
	case t.format == arrayFormat, t.kinds[first] == textCell, areTimes(t.cells(t.rows[0])), width >= 8 && width >= 2*rows, rows == len(opts.Want):
		return InRows
	}
	return InColumns
}

// isTitle tells a sentence that commas or spaces have split from a row of names.
func isTitle(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return yearInLabel.MatchString(cell) || strings.Contains(cell, " ") || fillers[cell] && len(cell) > 1
	})
}

// areTimes reports whether cells, after some labels, are dates or evenly spaced numbers.
func areTimes(cells []string) bool {
	var numbers []float64
	dates := 0
	for _, cell := range cells {
		switch classify(cell) {
		case dateCell:
			dates++
		case numberCell:
			numbers = append(numbers, readNumeral(cell).value('.'))
		}
	}
	return 2*dates > len(cells) || len(numbers) >= 3 && evenShare(numbers) > 0.7
}

// isRagged reports whether lines of numbers end where wrapping would end them:
// all are about as long, but for the last.
func (t *table) isRagged() bool {
	if t.format != textFormat || slices.Contains(t.kinds, textCell) || len(t.kinds) < 4 {
		return false
	}
	last := len(t.rows) - 1
	for _, r := range t.rows[:last] {
		if 2*len(t.row(r)) < len(t.kinds) {
			return false
		}
	}
	firstWidth := len(t.row(t.rows[0]))
	uneven := 0
	for _, r := range t.rows[:last] {
		if len(t.row(r)) != firstWidth {
			uneven++
		}
	}
	// One odd line among many is a fault in a table rather than wrapping.
	return uneven == 0 && len(t.row(t.rows[last])) < firstWidth || 4*uneven > last && t.delimiter == ' '
}

// alternatesWithYears knows a vector with names, as R prints it.
func (t *table) alternatesWithYears() bool {
	if len(t.rows) < 4 {
		return false
	}
	years := t.cells(t.rows[0])
	return len(years) > 0 && areTimes(years) && t.cell(t.rows[2], 0) == strconv.Itoa(atoi(years[len(years)-1])+1)
}

// checkWidths refuses rows whose values cannot be matched with the columns.
func (t *table) checkWidths() error {
	if t.format != textFormat {
		return nil
	}
	widths := map[int]int{}
	usual := 0
	for _, r := range t.rows {
		width := len(t.row(r))
		if widths[width]++; widths[width] > widths[usual] {
			usual = width
		}
	}
	named := len(t.names)
	if t.header >= 0 {
		named = max(named, len(t.row(t.header)))
	}
	for _, r := range t.rows {
		row := t.row(r)
		limit := max(usual, named)
		if t.delimiter == ',' && named > 1 {
			limit = named
		}
		switch {
		case !t.match(r).clean() && t.match(r).values == 0:
		case len(row) > limit && slices.Contains(row[limit:], numberCell):
			return t.errorAt(r, limit, "this line has %d fields where the table has %d; put quotes around a value that holds the separator, or remove the extra field", len(row), limit)
		case t.delimiter == ' ' && len(row) < usual && len(row) > 1 && t.holdsValues(usual-1):
			return t.errorAt(r, len(row), "this line has %d fields where the table has %d, and spaces do not show which is missing; write NA in its place", len(row), usual)
		}
	}
	return nil
}
