package series

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// A table is the part of a grid that holds the data.
type table struct {
	*grid
	rows   []int    // the grid's rows of data, in the file's order
	kinds  []kind   // what each column mostly holds
	valued int      // how many columns hold numbers or dates
	names  []string // the header, aligned with the columns; nil if there is none
	header int      // the grid's row that gave the names, or -1
	// above lists the rows of names, units and metadata over the data.
	above []int
	// filledFrom maps an empty cell to the row whose label it shares.
	filledFrom map[spot]int
	layout     Layout
	notes      notes
}

var summaryLabel = regexp.MustCompile(`(?i)^(?:grand |sub)?(?:totals?|totale|totaal|sum|summe|somme|gesamt|mean|average|avg|median|min|max|minimum|maximum|sd|std|stdev|count|all)\b[ .:]*(?:\d{4}\D+\d{4})?$`)

// locateTable finds the data among titles, headers and footers.
func locateTable(g *grid) (*table, error) {
	t := &table{grid: g, header: -1, layout: InColumns}
	if t.profile(); t.valued == 0 || g.numbers == 0 {
		return nil, errorf("the file holds no column of numbers; it needs one value for each time, as in a CSV file")
	}
	if err := checkSize(g.height(), len(t.kinds)); err != nil {
		return nil, err
	}
	first := t.firstRow()
	if t.isHeaded() {
		first = 1
	}
	if first < 0 {
		return nil, errorf("the file holds numbers, but no row that is free of text where the others have numbers; save the series alone as CSV")
	}
	first = t.skipMetadata(first)
	t.markGaps(first, t.height())
	last := t.lastRow(first)
	start := t.findHeader(first, last)
	t.markGaps(start, first)
	first = start
	t.collectRows(first, last)
	return t, nil
}

// profile finds what each column mostly holds, in the rows that have a value.
func (t *table) profile() {
	type tally struct{ numbers, dates, texts, marks, letters int32 }
	var tallies []tally
	for r := range t.height() {
		row := t.row(r)[:t.filled(r)]
		if !slices.ContainsFunc(row, kind.isValue) || t.isProse(row) {
			continue
		}
		if len(row) > len(tallies) {
			tallies = append(tallies, make([]tally, len(row)-len(tallies))...)
		}
		for c, k := range row {
			switch k {
			case numberCell, doubtfulCell:
				tallies[c].numbers++
			case dateCell:
				tallies[c].dates++
			case textCell:
				if isAgencyMark(t.cell(r, c)) {
					tallies[c].marks++
					tallies[c].letters++
				} else {
					tallies[c].texts++
				}
			case missingCell:
				tallies[c].marks++
			}
		}
	}
	t.kinds = make([]kind, len(tallies))
	for c, n := range tallies {
		switch {
		case n.texts > n.numbers+n.dates+n.marks, n.numbers+n.dates == 0 && n.texts+n.letters > 0:
			t.kinds[c] = textCell
		case n.dates > n.numbers:
			t.kinds[c] = dateCell
			t.valued++
		case n.numbers > 0:
			t.kinds[c] = numberCell
			t.valued++
		}
	}
}

// isProse knows a sentence that white space has split into many fields.
func (t *table) isProse(row []kind) bool {
	if t.delimiter != ' ' || row[0] != textCell {
		return false
	}
	texts := 0
	for _, k := range row {
		if k == textCell {
			texts++
		}
	}
	return texts > 2 && 3*texts >= 2*len(row)
}

func (t *table) holdsValues(c int) bool { return c < len(t.kinds) && t.kinds[c].isValue() }

// A match counts how a row's cells agree with the columns of values.
type match struct{ values, marks, misfits int }

func (t *table) match(r int) (m match) {
	for c, k := range t.row(r) {
		switch {
		case !t.holdsValues(c), k == emptyCell:
		case k == missingCell:
			m.marks++
		case k == t.kinds[c], k == doubtfulCell:
			m.values++
		default:
			m.misfits++
		}
	}
	return m
}

func (m match) clean() bool { return m.values > 0 && m.misfits == 0 }

// firstRow returns the row at which the data start, or -1.
func (t *table) firstRow() int {
	first, clean, widest := -1, 0, 0
	for r := range t.height() {
		if m := t.match(r); m.clean() {
			widest = max(widest, min(m.values+m.marks, 3))
		}
	}
	for r := 0; r < t.height() && clean <= 3; r++ {
		switch m := t.match(r); {
		case m.clean() && 2*(m.values+m.marks) > widest && !t.isFormatRow(r):
			if clean++; first < 0 {
				first = r
			}
		case first >= 0 && m.values == 0 && m.misfits > 1 && t.startsNewTable(r, first, clean):
			if len(t.notes) == 0 {
				t.notes.addf("The numbers from %s to before %s were taken for a preamble and left out.", t.lineName(first), t.lineName(r))
			}
			first, clean = -1, 0
		}
	}
	// Rows with gaps or a faulty cell may stand before the first clean one.
	for r := first - 1; r >= 0; r-- {
		switch {
		case t.filled(r) == 0:
		case t.isFormatRow(r):
			return first
		case t.belongs(r, first):
			first = r
		default:
			return first
		}
	}
	return first
}

// startsNewTable reports whether row r heads more data than stand above it,
// under other names.
func (t *table) startsNewTable(r, first, above int) bool {
	if first > 0 && len(t.row(r)) == len(t.row(first-1)) && slices.Equal(t.cells(r), t.cells(first-1)) {
		return false
	}
	below := 0
	for next := r + 1; next < min(t.height(), r+12); next++ {
		if t.match(next).clean() {
			below++
		}
	}
	return below > 2*above
}

// lastRow returns the row at which the data end, and notes what follows.
func (t *table) lastRow(first int) int {
	last := t.height() - 1
	if t.isHeaded() {
		return last
	}
	for last > first && (!t.match(last).clean() || t.isSummary(last)) {
		last--
	}
	for r := last + 1; r < t.height(); r++ {
		switch {
		case t.filled(r) == 0:
			if t.isQuotedGap(r) && r == last+1 {
				last = r
			}
		case !t.isSummary(r) && t.belongs(r, last):
			last = r
		default:
			t.notes.addf("The table ends before %s (%s); the rest was left out.", t.lineName(r), quote(strings.Join(t.cells(r), " ")))
			return last
		}
	}
	return last
}

// isQuotedGap knows the "" by which a single column marks an empty cell.
func (t *table) isQuotedGap(r int) bool {
	return len(t.kinds) == 1 && len(t.row(r)) == 1 && t.format != workbookFormat
}

func (t *table) isSummary(r int) bool {
	if t.format == arrayFormat || t.height() <= t.valued { // in a wide table, "count" names a variable
		return false
	}
	if t.kind(r, 0).isValue() && t.holdsValues(0) || slices.Contains(t.row(r), dateCell) { // it has a time
		return false
	}
	for c, k := range t.row(r) {
		if k == textCell && summaryLabel.MatchString(t.cell(r, c)) {
			// A label that the row above has too is a category.
			return r == 0 || t.cell(r-1, c) != t.cell(r, c)
		}
	}
	return false
}

// collectRows lists the rows of data, without blank lines and repeated headers.
func (t *table) collectRows(first, last int) {
	var header []string
	if t.header >= 0 {
		header = t.cells(t.header)
	}
	blanks, firstBlank := 0, 0
	var headings []int
	t.rows = make([]int, 0, max(last+1-first, 0))
	for r := first; r <= last; r++ {
		switch {
		case len(t.row(r)) == 0 && (t.format != workbookFormat || t.valued > 1):
			if blanks++; blanks == 1 {
				firstBlank = r
			}
		case slices.Contains(t.row(r), textCell) && t.match(r).values == 0 && slices.Equal(t.cells(r), header):
		case t.isHeading(r):
			headings = append(headings, r)
		default:
			t.rows = append(t.rows, r)
		}
	}
	if len(headings) > 0 {
		t.notes.addf("Left out %s of text among the data, the first on %s (%s).",
			wording.Counted(len(headings), t.lineWord()), t.lineName(headings[0]), quote(t.cell(headings[0], 0)))
	}
	if blanks > 0 && t.valued == 1 {
		t.notes.addf("Skipped %s, the first at %s. Write NA where a value is missing.", wording.Counted(blanks, "blank "+t.lineWord()), t.lineName(firstBlank))
	}
}

// headerOf returns the header's cell above column c.
func (t *table) headerOf(c int) string {
	if c < len(t.names) {
		return t.names[c]
	}
	return ""
}

// numbersIn returns the numbers of a column, for a guess that needs no decimal mark.
func (t *table) numbersIn(c int) []float64 {
	numbers := make([]float64, 0, len(t.rows))
	for _, r := range t.rows {
		if t.kind(r, c) == numberCell {
			numbers = append(numbers, readNumeral(t.cell(r, c)).value('.'))
		}
	}
	return numbers
}
