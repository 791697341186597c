package series

import "strings"

// markEvidence is what the numbers of a column show of their decimal mark.
type markEvidence struct {
	point, comma bool // some number fits this mark alone
	hundreds     bool // some whole number of three digits has no mark
	open         byte // the mark in the first number that fits both, as 1,234 does
	openRow      int
}

// survey gathers the evidence on a column's decimal mark, and counts its values.
func (t *table) survey(col *column) (values int) {
	for _, r := range t.rows {
		k := t.kind(r, col.at())
		if k.isValue() {
			values++
		}
		if k != numberCell {
			continue
		}
		cell := t.cell(r, col.at())
		if allDigits(cell) {
			col.marks.hundreds = col.marks.hundreds || len(cell) == 3
			continue
		}
		n := readNumeral(cell)
		col.marks.point = col.marks.point || !n.byComma
		col.marks.comma = col.marks.comma || !n.byPoint
		if n.ambiguous() && col.marks.open == 0 {
			col.marks.open, col.marks.openRow = '.', r
			if strings.ContainsAny(cell, ",，") {
				col.marks.open = ','
			}
		}
	}
	return values
}

// decimalMark settles numbers such as 1,234: by the option, by the rest of the
// column, by the rest of the table, and last by the habits of the format.
func (t *table) decimalMark(col *column, columns []*column, option string) (byte, error) {
	own := col.marks
	if option != "" {
		return option[0], nil
	}
	if own.open == 0 {
		return '.', nil
	}
	point, comma := own.point, own.comma
	// A workbook's true numbers always have a point, whatever its text cells have.
	if !point && !comma && t.format == textFormat {
		for _, other := range columns {
			point, comma = point || other.marks.point, comma || other.marks.comma
		}
	}
	switch {
	case point && !comma:
		return '.', nil
	case comma && !point:
		return ',', nil
	case point && comma:
	case t.delimiter == ',' || t.format == recordFormat || t.format == arrayFormat:
		return '.', nil
	case t.delimiter == ';':
		if own.open == ',' && !own.hundreds {
			return ',', nil
		}
	case own.open == '.' && !own.hundreds, own.open == ',' && own.hundreds:
		return '.', nil
	}
	cell := t.cell(own.openRow, col.at())
	n := readNumeral(cell)
	return 0, t.errorAt(own.openRow, col.at(), "%s could be %s or %s; say which the decimal mark is",
		quote(cell), formatValue(n.point), formatValue(n.comma)).setBy("decimal")
}
