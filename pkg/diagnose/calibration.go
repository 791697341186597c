// Package diagnose tells whether a posterior deserves trust.
package diagnose

// A Calibration compares posteriors with the true θ of many simulated series.
type Calibration struct {
	Tasks      int                    `json:"tasks"`
	Parameters []ParameterCalibration `json:"parameters"`
	Envelope   Envelope               `json:"envelope"`
}

// A ParameterCalibration is one parameter's part of a Calibration.
type ParameterCalibration struct {
	Name string `json:"name"`
	// Truths, Means and Ranks have one entry for each task. A rank is the
	// posterior probability below the truth, uniform if all is well.
	Truths []float64 `json:"truths"`
	Means  []float64 `json:"means"`
	Ranks  []float64 `json:"ranks"`
	// ECDF is the share of ranks up to each of Envelope.At.
	ECDF     []float64  `json:"ecdf"`
	Coverage []Coverage `json:"coverage"`
}

// An Envelope holds the whole ECDF of uniform ranks with high probability.
type Envelope struct {
	At    []float64 `json:"at"`
	Lower []float64 `json:"lower"`
	Upper []float64 `json:"upper"`
}

// A Coverage is the share of tasks whose central interval held the truth.
// Lower and Upper bound what sampling error alone would give.
type Coverage struct {
	Level    float64 `json:"level"`
	Observed float64 `json:"observed"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
}
