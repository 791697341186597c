package series

import "strconv"

// Times say when each row of a series was observed.
type Times struct {
	// Name is the heading of the column that they came from.
	Name string `json:"name,omitempty"`
	// Values never decrease. Numbers stand as in the file. Dates are counted in Unit, from 0 at the first row.
	Values []float64 `json:"values"`
	// Unit is what Values count, such as "day" or "month", where that is known.
	Unit string `json:"unit,omitempty"`
}

// Time returns a row's time. Rows count from 0, and go on beyond the last at its usual spacing.
func (s Series) Time(row int) float64 {
	if s.Times == nil || len(s.Times.Values) == 0 {
		return float64(row + 1)
	}
	values := s.Times.Values
	last := len(values) - 1
	if row <= last {
		return values[row]
	}
	step := 1.0
	if values[last] > values[0] {
		step = (values[last] - values[0]) / float64(last)
	}
	return values[last] + float64(row-last)*step
}

// TimeLabel returns a row's time as the user would write it. Rows count as for Time.
func (s Series) TimeLabel(row int) string { return strconv.FormatFloat(s.Time(row), 'g', 12, 64) }
