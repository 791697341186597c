package series

import "math"

// A Design is all of a series but its values. Networks, fits and jobs depend on it.
type Design struct {
	Rows int `json:"rows"`
	// Gaps, unless nil, marks the missing cells, row after row.
	Gaps []bool `json:"gaps,omitempty"`
	// Times, unless nil, holds each row's time, as Times.Values does.
	Times []float64 `json:"times,omitempty"`
	// Inputs holds one list for each input.
	Inputs [][]float64 `json:"inputs,omitempty"`
	// Given holds, for each column, the values of the first rows that a model takes as known.
	Given [][]float64 `json:"given,omitempty"`
}

// Design returns the series' design.
func (s Series) Design() Design {
	d := Design{Rows: s.Rows()}
	for c, column := range s.Values {
		for t, value := range column {
			if math.IsNaN(value) {
				if d.Gaps == nil {
					d.Gaps = make([]bool, d.Rows*len(s.Values))
				}
				d.Gaps[t*len(s.Values)+c] = true
			}
		}
	}
	if s.Times != nil {
		d.Times = s.Times.Values
	}
	for _, input := range s.Inputs {
		d.Inputs = append(d.Inputs, input.Values)
	}
	return d
}
