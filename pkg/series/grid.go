package series

import (
	"fmt"
	"slices"
	"strings"
)

// A grid is the rows of cells that every format is parsed into. The cells
// share one buffer, so that a cell costs its text and five bytes.
type grid struct {
	name   string // of the sheet
	hidden bool

	text     strings.Builder
	cellEnds []int32 // in text
	kinds    []kind
	rowEnds  []int32 // in cellEnds
	lines    []int32 // where each row stands in the file
	numbers  int     // how many cells are numbers

	format    format
	delimiter byte   // of a text file: a space stands for any white space, 0 for a single column
	source    string // a text file's content
	runsOn    bool   // the text says that its lines continue each other
	headed    bool   // the first row is the header, and all others are data
	// aliases holds other names for each column of a rearranged grid.
	aliases [][]string
	// origin maps a cell of a rearranged grid back to the file.
	origin func(r, c int) (line, column int)
}

type format uint8

const (
	textFormat format = iota
	workbookFormat
	recordFormat // named columns from JSON or NumPy, under a header row
	arrayFormat  // a matrix from JSON or NumPy, which may lie either way
)

// reserve spares a large grid the copies that growing makes.
func (g *grid) reserve(rows, cells int) {
	rows, cells = min(rows, MaxCells+1), min(cells, MaxCells+1)
	g.cellEnds, g.kinds = slices.Grow(g.cellEnds, cells), slices.Grow(g.kinds, cells)
	g.rowEnds, g.lines = slices.Grow(g.rowEnds, rows), slices.Grow(g.lines, rows)
}

func (g *grid) add(cell string) {
	cell = trimCell(cell)
	g.addKind(cell, classify(cell))
}

func (g *grid) addKind(cell string, k kind) {
	g.text.WriteString(cell)
	g.cellEnds = append(g.cellEnds, int32(g.text.Len()))
	g.kinds = append(g.kinds, k)
	if k == numberCell {
		g.numbers++
	}
}

// addName adds a cell that is a name even if it looks like a number.
func (g *grid) addName(name string) {
	if name = trimCell(name); name == "" {
		g.addKind("", emptyCell)
		return
	}
	g.addKind(name, textCell)
}

func (g *grid) endRow(line int) {
	g.rowEnds = append(g.rowEnds, int32(len(g.cellEnds)))
	g.lines = append(g.lines, int32(line))
}

func (g *grid) isHeaded() bool { return g.headed || g.format == recordFormat }

func (g *grid) height() int { return len(g.rowEnds) }

func (g *grid) rowStart(r int) int {
	if r == 0 {
		return 0
	}
	return int(g.rowEnds[r-1])
}

// row returns the kinds of a row's cells. A blank line has none.
func (g *grid) row(r int) []kind { return g.kinds[g.rowStart(r):g.rowEnds[r]] }

// filled returns the length of a row without the empty cells at its end.
func (g *grid) filled(r int) int {
	row := g.row(r)
	for len(row) > 0 && row[len(row)-1] == emptyCell {
		row = row[:len(row)-1]
	}
	return len(row)
}

func (g *grid) kind(r, c int) kind {
	if row := g.row(r); c < len(row) {
		return row[c]
	}
	return emptyCell
}

func (g *grid) cell(r, c int) string {
	at := g.rowStart(r) + c
	if at >= int(g.rowEnds[r]) {
		return ""
	}
	start := int32(0)
	if at > 0 {
		start = g.cellEnds[at-1]
	}
	return g.text.String()[start:g.cellEnds[at]]
}

// cells returns a row's cells up to the last that is filled.
func (g *grid) cells(r int) []string {
	cells := make([]string, g.filled(r))
	for c := range cells {
		cells[c] = g.cell(r, c)
	}
	return cells
}

// sourceLine returns a line of a text file, counted from 1.
func (g *grid) sourceLine(number int) string { return trimCell(g.rawLine(number)) }

func (g *grid) rawLine(number int) string {
	for line := range strings.SplitSeq(g.source, "\n") {
		if number--; number == 0 {
			return line
		}
	}
	return ""
}

func (g *grid) place(r, c int) (line, column int) {
	if g.origin != nil {
		return g.origin(r, c)
	}
	return int(g.lines[r]), c + 1
}

func (g *grid) lineWord() string {
	if g.format == textFormat {
		return "line"
	}
	return "row"
}

// lineName words where a row stands in the file: "line 7".
func (g *grid) lineName(r int) string {
	line, column := g.place(r, 0)
	if g.origin != nil {
		return fmt.Sprintf("%s %d, column %d", g.lineWord(), line, column)
	}
	return fmt.Sprintf("%s %d", g.lineWord(), line)
}

func (g *grid) errorAt(r, c int, format string, args ...any) *Error {
	line, column := g.place(r, c)
	return &Error{
		Line: line, Column: column,
		Message: fmt.Sprintf("%s %d, column %d: %s", g.lineWord(), line, column, fmt.Sprintf(format, args...)),
	}
}
