package posterior

// A Track is the posterior of one quantity at each of a run of rows.
// Lower and Upper bound the central 95%.
type Track struct {
	// Name is a state variable's or a column's.
	Name string `json:"name"`
	// Series is the index of its series in the problem.
	Series int `json:"series,omitempty"`
	// First is the row of the first entry, from 0. A forecast's lies after the last observed row.
	First int `json:"first,omitempty"`
	// Times holds each entry's time as the user would write it.
	Times         []string  `json:"times"`
	Mean          []float64 `json:"mean"`
	SD            []float64 `json:"sd"`
	Lower         []float64 `json:"lower"`
	LowerQuartile []float64 `json:"lower_quartile"`
	Median        []float64 `json:"median"`
	UpperQuartile []float64 `json:"upper_quartile"`
	Upper         []float64 `json:"upper"`
}
