// Package safecsv writes tables of numbers as CSV whose names a spreadsheet
// shows as text and never runs as a formula.
package safecsv

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

var separators = strings.NewReplacer(";", ",", "\t", " ", "\n", " ", "\r", " ")

// Text returns s as a cell that stays text: if it starts like a formula, it
// gets a leading apostrophe, and it loses the marks at which a spreadsheet that
// is set to another separator would start a new cell or row.
func Text(s string) string {
	s = separators.Replace(s)
	if startsLikeFormula(s) {
		return "'" + s
	}
	return s
}

// Original removes the apostrophe that [Text] adds.
func Original(cell string) string {
	if s, ok := strings.CutPrefix(cell, "'"); ok && startsLikeFormula(s) {
		return s
	}
	return cell
}

func startsLikeFormula(s string) bool {
	s = strings.TrimLeftFunc(s, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) })
	return strings.IndexAny(s, "=+-@＝＋－＠") == 0
}

// Number returns the shortest text that reads back as v, and NA for NaN.
func Number(v float64) string {
	if math.IsNaN(v) {
		return "NA"
	}
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Write writes a header of names, then the columns, which are of one length.
func Write(w io.Writer, names []string, columns [][]float64) error {
	out := csv.NewWriter(w)
	record := make([]string, len(names))
	for c, name := range names {
		record[c] = Text(name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for r := 0; len(columns) > 0 && r < len(columns[0]); r++ {
		for c, column := range columns {
			record[c] = Number(column[r])
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
