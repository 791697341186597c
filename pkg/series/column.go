package series

import (
	"cmp"
	"slices"
	"strconv"
)

// maxColumns bounds the variables of a table, each of which a preview lists.
const maxColumns = 10_000

// A column is a Column with what reading it takes.
type column struct {
	Column
	header string // as the file has it; empty if it gives none
	kind   kind
	marks  markEvidence
	// keys are those of the header, and aliases the other cells that name the column.
	keys, aliases []string
	isCorner      bool // it has no name, and comes before columns that have
	settled       bool // Options.Where or Options.By names it
	// counts is what its numbers were found to count beside a year, where its name does not say.
	counts periods
}

// newColumn returns column c of a table. Without a header its name is a word and its number.
func newColumn(c int, header, word string) *column {
	col := &column{Column: Column{Number: c + 1, Role: Text}, header: cleanName(header)}
	col.Name, col.keys = cmp.Or(col.header, word+strconv.Itoa(c+1)), nameKeys(col.header)
	return col
}

func (c *column) at() int { return c.Number - 1 }

// describeColumns lists the columns that hold anything.
func (t *table) describeColumns() ([]*column, error) {
	if len(t.kinds) > maxColumns {
		return nil, errorf("the table has more than %d columns; if time runs along its lines, say so", maxColumns).setBy("layout")
	}
	var columns []*column
	for c, k := range t.kinds {
		word := "col"
		if t.layout == InRows {
			word = "row"
		}
		col := newColumn(c, t.headerOf(c), word)
		col.kind, col.aliases, col.isCorner = k, t.aliasesOf(c), col.header == "" && len(columns) == 0 && t.names != nil
		switch values := t.survey(col); {
		case values > 0 && k == dateCell:
			col.Role = Time
		case values > 0 && k == numberCell:
			col.Role = Candidate
		case col.header == "" && !slices.ContainsFunc(t.rows, func(r int) bool { return t.kind(r, c) != emptyCell }):
			continue
		}
		columns = append(columns, col)
	}
	return columns, nil
}

func filter(columns []*column, keep func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !keep(c) })
}

func withRole(columns []*column, role Role) []*column {
	return filter(columns, func(c *column) bool { return c.Role == role })
}

func describe(columns []*column) []Column {
	described := make([]Column, len(columns))
	for i, c := range columns {
		described[i] = c.Column
	}
	return described
}
