package series

import (
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// readValues reads a column in the series' rows.
func (k *taking) readValues(c *column) ([]float64, error) {
	rows, n := k.rows, &k.notes
	mark, err := k.decimalMark(c, k.columns, k.opts.Decimal)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(rows))
	var marked suffixes
	placeholders := 0
	for i, r := range rows {
		if values[i] = math.NaN(); r == gapRow {
			continue
		}
		switch cell, kind := k.cell(r, c.at()), k.kind(r, c.at()); {
		case kind.isGap():
			if isAgencyMark(cell) {
				marked.add(quote(cell), r)
			}
		case k.isPlaceholder(r, c):
			placeholders++
		case cell == Uncomputed:
			return nil, k.errorAtRow(i, c, "%s has a formula whose result the workbook does not store; open it in a spreadsheet and save it again", quote(c.Name))
		default:
			if values[i] = readNumeral(cell).value(mark); kind != numberCell || math.IsInf(values[i], 0) {
				return nil, k.errorAtRow(i, c, "%s in %s is not a finite number; correct it, write NA for a gap, or take other rows", quote(cell), quote(c.Name)).setBy("rows")
			}
		}
	}
	if err := k.checkUnits(c, rows, k.columns); err != nil {
		return nil, err
	}
	k.noteSuffixes(c, rows, n)
	if marked.count > 0 {
		n.addf("%s in %s was taken for the mark of a missing value.", list(marked.marks), quote(c.Name))
	}
	if placeholders > 0 {
		var marks []string
		for _, mark := range k.unobserved {
			marks = append(marks, mark.Name)
		}
		n.addf("%s has %s that %s marks as no observation; each became a gap.", quote(c.Name), wording.Counted(placeholders, "row"), strings.Join(marks, " or "))
	}
	if c.marks.point && c.marks.comma {
		n.addf("%s mixes decimal points and decimal commas; both were read as decimal marks.", quote(c.Name))
	}
	if c.marks.comma && k.format == textFormat && k.delimiter == 0 {
		n.addf("The commas were read as decimal marks, in one column.")
	}
	if code, found := findSentinel(values); found {
		for i, v := range values {
			if v == code {
				values[i] = math.NaN()
			}
		}
		n.addf("%s in %s was taken for the mark of a missing value.", formatValue(code), quote(c.Name))
	}
	return values, nil
}

// findSentinel finds a code for a gap, such as -999, if no real value comes near it.
func findSentinel(values []float64) (code float64, found bool) {
	all := observed(values)
	if len(all) == 0 {
		return 0, false
	}
	low, high := slices.Min(all), slices.Max(all)
	if slices.Contains([]float64{-999999, -99999, -9999.9, -9999, -999.99, -999.9, -999, -99.99, -99.9, -99}, low) && high > low {
		isNear := func(v float64) bool { return v != low && v < low/2 }
		// Among signed values of that size, such as differences of counts, it is a value.
		isSigned := high > -low/2 && slices.ContainsFunc(all, func(v float64) bool { return v < 0 && v != low })
		return low, !isSigned && !slices.ContainsFunc(all, isNear)
	}
	isNear := func(v float64) bool { return v != high && math.Abs(v) > high/5 }
	return high, slices.Contains([]float64{999999, 99999, 9999.9, 9999, 999.9}, high) && high > low && !slices.ContainsFunc(all, isNear)
}
