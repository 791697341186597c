// Package series holds observed time series, reads them from the files that
// people have, and transforms them.
package series

import (
	"math"
	"strconv"
)

// A Series is one or more columns observed at the same times.
type Series struct {
	// Columns names each column.
	Columns []string
	// Values holds one list for each column, oldest first. NaN marks a gap.
	Values [][]float64

	// Name tells the series from the others of its file, such as a site or a subject.
	Name string
	// Times is nil when the rows are only numbered.
	Times *Times
	// Inputs are the known columns that drive a model, in the model's order.
	Inputs []Input
	// Transforms lists what was applied to the values, which [Series.Label] words.
	Transforms []string
}

// An Input is a known value for each row. It holds until the next row.
type Input struct {
	Name   string    `json:"name"`
	Values []float64 `json:"values"`
}

// Rows returns the length of the series, gaps included.
func (s Series) Rows() int {
	if len(s.Values) == 0 {
		return 0
	}
	return len(s.Values[0])
}

// GapCount returns the number of gaps in all columns.
func (s Series) GapCount() (gaps int) {
	for _, column := range s.Values {
		for _, v := range column {
			if math.IsNaN(v) {
				gaps++
			}
		}
	}
	return gaps
}

// Validate reports columns, times or inputs that do not go together.
func (s Series) Validate() error {
	if len(s.Columns) != len(s.Values) {
		return errorf("the series has %d names for %d columns", len(s.Columns), len(s.Values))
	}
	for _, column := range s.Values {
		if len(column) != s.Rows() {
			return errorf("the columns of the series differ in length")
		}
	}
	for _, input := range s.Inputs {
		if len(input.Values) != s.Rows() || !areFinite(input.Values) {
			return errorf("the input %s needs a finite value for each of the series' %d rows", quote(input.Name), s.Rows())
		}
	}
	if s.Times != nil {
		return s.Times.check(s.Rows())
	}
	return nil
}

// Names returns each series' name, or its number from 1 where it has none.
func Names(all []Series) []string {
	names := make([]string, len(all))
	for i, s := range all {
		if names[i] = s.Name; s.Name == "" {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	return names
}
