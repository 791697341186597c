// Package series holds observed time series, reads them from the files that
// people have, and transforms them.
package series

import "math"

// A Series is one or more columns observed at the same equally spaced times.
type Series struct {
	// Columns names each column.
	Columns []string
	// Values holds one list for each column, oldest first. NaN marks a gap.
	Values [][]float64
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
