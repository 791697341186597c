// Package series holds observed time series, reads them from the files that
// people have, and transforms them.
package series

import "math"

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
