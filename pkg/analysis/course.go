package analysis

import "github.com/dire-go/dire/pkg/posterior"

// A Course is what a posterior says of its series over time.
type Course struct {
	// Approximate is set when the model has no density. Fit then holds whole
	// simulations from the posterior, and there are no states or residuals.
	Approximate bool `json:"approximate,omitempty"`
	// States has a track for each state variable, given all the data.
	States []posterior.Track `json:"states,omitempty"`
	// Fit has a track for each column: what a second observation of each row would be,
	// or its prediction from the rows before where the column has no noise of its own.
	Fit []posterior.Track `json:"fit,omitempty"`
	// Forecast has a track for each column, for the rows after the last observed one.
	Forecast []posterior.Track `json:"forecast,omitempty"`
	// Residuals has an entry for each column of each series.
	Residuals []Residuals `json:"residuals,omitempty"`
	// PredictiveScore is the mean log probability of a row, given the rows before it.
	PredictiveScore *float64 `json:"predictive_score,omitempty"`
}

// Residuals say how far each observed value of a column lies from its
// prediction one step ahead. Under a right model they are standard normal.
type Residuals struct {
	Name string `json:"name"`
	// Series is the index of their series in the problem.
	Series int `json:"series,omitempty"`
	// Rows lists the rows, from 0, that are not gaps, and Values has a residual for each.
	Rows   []int     `json:"rows"`
	Values []float64 `json:"values"`
}
