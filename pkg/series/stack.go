package series

import (
	"slices"
	"strings"
)

// Tables that stand one above the other.

// A block is one table of a grid: the rows from top to before end, with its title and header.
type block struct {
	top, end int
	// header is the row of names or -1, first and last are rows of data, and size counts those.
	header, first, last, size int
	title                     string
	// period, unless 0, keeps only the rows of years, quarters or months.
	period periods
}

// blocks returns the tables of a grid, from the top.
func (g *grid) blocks() (blocks []block) {
	var current block
	above := 0 // the row after the last row of data
	for r := 0; r < g.height() && (g.format == textFormat || g.format == workbookFormat) && !g.runsOn; r++ {
		if !g.holdsData(r) {
			continue
		}
		if current.size == 0 || r > above {
			next := g.blockAt(above, r)
			switch {
			case current.size == 0:
				current = next
			case !g.startsAnew(current, next) || len(blocks) == maxTables:
			case current.size == 1: // a line of a preamble
				next.top = current.top
				current = next
			default:
				current.end = above
				blocks, current = append(blocks, current), next
			}
		}
		current.last, current.size, above = r, current.size+1, r+1
	}
	if current.size > 1 || len(blocks) == 0 {
		blocks = append(blocks, current)
	}
	blocks[len(blocks)-1].end = g.height()
	var all []block
	for _, b := range blocks {
		all = append(all, g.partByPeriod(b)...)
	}
	return all
}

func (g *grid) holdsData(r int) bool {
	row := g.row(r)
	if len(row) > 0 && row[0].isValue() {
		return true
	}
	values, texts := 0, 0
	for _, k := range row {
		if k.isValue() {
			values++
		} else if k == textCell {
			texts++
		}
	}
	return values > 0 && (g.delimiter != ' ' || values >= texts) || texts == 0 && slices.Contains(row, missingCell)
}

// blockAt describes the table that would start with the rows of text from top to before first.
func (g *grid) blockAt(top, first int) block {
	b := block{top: top, header: -1, first: first}
	for r := first - 1; r >= top && b.title == ""; r-- {
		switch {
		case g.filled(r) == 0:
		case b.header < 0 && g.heads(r, first):
			b.header = r
		default:
			b.title = cleanName(strings.Join(g.cells(r), " "))
		}
	}
	return b
}

// heads reports whether row r has a different name above most values of the row first.
func (g *grid) heads(r, first int) bool {
	names, values := map[string]bool{}, 0
	for c, k := range g.row(first) {
		if k.isValue() {
			if values++; g.kind(r, c) == textCell {
				names[g.cell(r, c)] = true
			}
		}
	}
	if len(names) == 1 {
		return values == 1 && g.filled(r) == g.filled(first) || values == 2 && (g.kind(r, 0) == emptyCell || len(g.row(r)) == 2)
	}
	return 2*len(names) > values && (g.delimiter != ' ' || g.filled(r) <= g.filled(first))
}

// startsAnew tells another table from a remark, a faulty row, or the same table's next page.
func (g *grid) startsAnew(current, next block) bool {
	isMetadata := current.size <= maxHeaderRows && g.kind(current.last, 0) == textCell && g.kind(next.first, 0).isValue()
	if next.header < 0 && (next.title == "" || isMetadata) {
		return false
	}
	isSetOff := false
	for r := next.top; r < next.first; r++ {
		isSetOff = isSetOff || g.filled(r) == 0
	}
	if isMetadata && !isSetOff && current.header >= 0 && next.title == "" && g.filled(current.header) == g.filled(next.first) && g.kind(next.first, 0) == dateCell {
		return false
	}
	isRenamed := next.header >= 0 && (current.header < 0 || !slices.Equal(g.cells(next.header), g.cells(current.header)))
	if countValues(g.row(next.first)) == 1 && (next.header >= 0 || g.filled(next.first) == 1) {
		return isSetOff && (isRenamed || next.title != "")
	}
	isOtherKind := g.kind(current.last, 0) != g.kind(next.first, 0)
	startsWithYear := func(cell string) bool { return allDigits(cell) && len(cell) >= 4 && isYear(float64(atoi(cell[:4]))) }
	for c := range g.filled(next.first) {
		a, b := g.cell(current.last, c), g.cell(next.first, c)
		isOtherKind = isOtherKind || startsWithYear(a) && startsWithYear(b) && max(len(a)-len(b), len(b)-len(a)) > 1
	}
	return isRenamed || isOtherKind || slices.Equal(g.keys(current.first), g.keys(next.first)) || timesAcross(g, next.first).areDates
}

func countValues(row []kind) (values int) {
	for _, k := range row {
		if k.isValue() {
			values++
		}
	}
	return values
}

// keys returns the cells that say what a row is about: its first, and those that are no numbers.
func (g *grid) keys(r int) (keys []string) {
	for c, k := range g.row(r) {
		if c == 0 || k == textCell || k == dateCell {
			keys = append(keys, g.cell(r, c))
		}
	}
	return keys
}

// periodOf returns the period that the first cell of a row of data surely names, or 0.
func (g *grid) periodOf(r int) periods {
	switch cell := g.cell(r, 0); {
	case g.filled(r) < 2:
	case g.kind(r, 0) == numberCell && len(cell) == 4 && isYear(float64(atoi(cell))):
		return byYear
	case g.kind(r, 0) == dateCell:
		if s, _ := parseStamp(cell); s.periods&byMonth != 0 {
			return byMonth
		} else if s.periods == byYear || s.periods == byQuarter {
			return s.periods
		}
	}
	return 0
}

// partByPeriod makes tables of the months, the quarters and the years that share one column, the finest first.
func (g *grid) partByPeriod(b block) (parts []block) {
	sizes := map[periods]int{}
	for r := b.first; b.size > 0 && r <= b.last; r++ {
		if sizes[g.periodOf(r)]++; sizes[0] > 100 {
			break
		}
	}
	for _, p := range []periods{byMonth, byQuarter, byYear} {
		if part := b; sizes[p] > 0 {
			part.period, part.size = p, sizes[p]
			part.title = map[periods]string{byMonth: "months", byQuarter: "quarters", byYear: "years"}[p]
			parts = append(parts, part)
		}
	}
	if len(parts) < 2 || parts[0].size < 3 || sizes[0] > 100 {
		return []block{b}
	}
	return parts
}

// isTimed reports whether a table shows times, down a column or along its top.
func (g *grid) isTimed(b block) bool {
	for c, k := range g.row(b.first) {
		isTime := func(r int) bool { return g.kind(r, c) == dateCell || c == 0 && isYear(float64(atoi(g.cell(r, c)))) }
		if k.isValue() && (isTime(b.first) && isTime(b.last) || b.header >= 0 && c < 20 && namesTime(g.cell(b.header, c))) {
			return true
		}
	}
	for r := b.first; r <= min(b.last, b.first+3); r++ {
		if across := timesAcross(g, r); across.areDates || across.named {
			return true
		}
	}
	return false
}

// mainBlock returns the first table that is no preamble: one without times
// above one that has them, or a few rows above many.
func (g *grid) mainBlock(blocks []block) int {
	timed := make([]bool, len(blocks))
	for i, b := range blocks {
		timed[i] = g.isTimed(b)
	}
	for i, b := range blocks {
		isPreamble := false
		for j := i + 1; j < len(blocks) && b.period == 0; j++ {
			isMore := blocks[j].size > 2*b.size
			isKeyed := g.kind(b.first, 0) == textCell
			isPreamble = isPreamble || timed[j] && !timed[i] && (isMore || isKeyed) || b.size <= 3 && isMore && (timed[j] || !timed[i])
		}
		if !isPreamble {
			return i
		}
	}
	return 0
}

// cut returns a block as a grid of its own.
func (g *grid) cut(b block) *grid {
	var rows []int
	for r := b.top; r < b.end; r++ {
		if p := g.periodOf(r); b.period == 0 || p == 0 || p == b.period {
			rows = append(rows, r)
		}
	}
	part := &grid{name: g.name, format: g.format, delimiter: g.delimiter, source: g.source, headed: g.headed, aliases: g.aliases}
	if g.origin != nil {
		part.origin = func(r, c int) (int, int) { return g.origin(rows[r], c) }
	}
	for _, r := range rows {
		for c, k := range g.row(r) {
			part.addKind(g.cell(r, c), k)
		}
		part.endRow(int(g.lines[r]))
	}
	return part
}
