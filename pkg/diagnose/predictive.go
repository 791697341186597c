package diagnose

// A Band holds, for each row of one column, quantiles of simulated values.
// Lower and Upper bound the central 95%.
type Band struct {
	Lower         []float64 `json:"lower"`
	LowerQuartile []float64 `json:"lower_quartile"`
	Median        []float64 `json:"median"`
	UpperQuartile []float64 `json:"upper_quartile"`
	Upper         []float64 `json:"upper"`
}

// A Predictive shows what series simulated from the posterior look like. It
// covers the first few columns only.
type Predictive struct {
	// Bands has one entry for each column.
	Bands []Band `json:"bands"`
	// Examples[i][column] is one simulated series.
	Examples [][][]float64 `json:"examples"`
	// Forecast has one entry for each column, for the rows after the last
	// observed one. It is empty when the model allows no forecast.
	Forecast []Band `json:"forecast,omitempty"`
}
