// Package matrix reads numbers that are held as a list of rows.
package matrix

import "math"

// Column returns one entry of each row, or NaN where a row is too short.
func Column(rows [][]float64, index int) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = math.NaN()
		if index < len(row) {
			values[i] = row[index]
		}
	}
	return values
}
