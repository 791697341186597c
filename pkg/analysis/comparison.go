package analysis

// A Comparison says which of several models the same data support.
type Comparison struct {
	Format int `json:"format"`
	// Route is "evidence" when every model has a density, and else "classifier".
	Route  string  `json:"route"`
	Models []Rival `json:"models"`
	// Verdict sums it up in plain words.
	Verdict  string    `json:"verdict"`
	Warnings []Warning `json:"warnings"`
}

// A Rival is one model's part of a comparison.
type Rival struct {
	Model string `json:"model"`
	// Probability takes the models to be equally likely beforehand.
	Probability      float64  `json:"probability"`
	LogEvidence      *float64 `json:"log_evidence,omitempty"`
	LogEvidenceError float64  `json:"log_evidence_error,omitempty"`
	// PredictiveScore is the mean log probability of a row, given the rows before it.
	PredictiveScore *float64 `json:"predictive_score,omitempty"`
}
