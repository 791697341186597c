package series

import (
	"math"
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
}

func (c *column) at() int { return c.Number - 1 }

// describeColumns lists the columns that hold anything.
func (t *table) describeColumns() ([]*column, error) {
	if len(t.kinds) > maxColumns {
		return nil, errorf("the table has more than %d columns; if time runs along its lines, say so", maxColumns).setBy("layout")
	}
	var columns []*column
	for c, k := range t.kinds {
		col := &column{Column: Column{Number: c + 1, Role: Text}, header: cleanName(t.headerOf(c)), kind: k}
		col.Name = col.header
		if col.Name == "" {
			col.Name = "col" + strconv.Itoa(c+1)
			if t.layout == InRows {
				col.Name = "row" + strconv.Itoa(c+1)
			}
		}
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

// readValues reads a column in the given rows.
func (t *table) readValues(col *column, rows []int, mark byte) ([]float64, error) {
	values := make([]float64, len(rows))
	for i, r := range rows {
		if r == gapRow || t.kind(r, col.at()).isGap() {
			values[i] = math.NaN()
			continue
		}
		cell := t.cell(r, col.at())
		if values[i] = readNumeral(cell).value(mark); t.kind(r, col.at()) != numberCell || math.IsInf(values[i], 0) {
			return nil, t.errorAt(r, col.at(), "%s in %s is not a finite number; correct it, write NA for a gap, or take other rows",
				quote(cell), quote(col.Name)).setBy("rows")
		}
	}
	if col.marks.point && col.marks.comma {
		t.notes.addf("%s mixes decimal points and decimal commas; both were read as decimal marks.", quote(col.Name))
	}
	if col.marks.comma && t.format == textFormat && t.delimiter == 0 {
		t.notes.addf("The commas were read as decimal marks, in one column.")
	}
	t.blankSentinel(col, values)
	return values, nil
}

// blankSentinel makes gaps of a code such as -999, if no real value comes near it.
func (t *table) blankSentinel(col *column, values []float64) {
	for _, code := range []float64{-99999, -9999, -999.99, -999.9, -999, -99.99, -99.9, -99} {
		near := func(v float64) bool { return v != code && v < code/2 }
		other := func(v float64) bool { return v > code }
		if !slices.Contains(values, code) || slices.ContainsFunc(values, near) || !slices.ContainsFunc(values, other) {
			continue
		}
		// Among signed values of that size, such as differences of counts, it is a value.
		if all := observed(values); slices.Max(all) > -code/2 && slices.ContainsFunc(all, func(v float64) bool { return v < 0 && v != code }) {
			return
		}
		for i, v := range values {
			if v == code {
				values[i] = math.NaN()
			}
		}
		t.notes.addf("%s in %s was taken for the mark of a missing value.", formatValue(code), quote(col.Name))
		return
	}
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
