package analysis

// ComparisonFormat is the version of a Comparison's JSON.
const ComparisonFormat = 1

// The routes of a comparison.
const (
	ByEvidence   = "evidence"
	ByClassifier = "classifier"
)

// A Comparison says which of several models the same data support.
type Comparison struct {
	Format int `json:"format"`
	// Route is ByEvidence when every model has a density, and else ByClassifier.
	Route  string  `json:"route"`
	Models []Rival `json:"models"`
	// Classifier is nil on the route by evidence.
	Classifier *Classifier `json:"classifier,omitempty"`
	// Verdict sums it up in plain words.
	Verdict  string    `json:"verdict"`
	Warnings []Warning `json:"warnings"`
}

// A Classifier says how well the models were told apart on simulations that it had not learned from.
type Classifier struct {
	// Simulations counts those of all models, and Tests the ones that were held back.
	Simulations int `json:"simulations"`
	Tests       int `json:"tests"`
	// Accuracy is how often its likeliest model was the true one, and
	// Confidence the mean probability that it gave to that model. They should agree.
	Accuracy   float64 `json:"accuracy"`
	Confidence float64 `json:"confidence"`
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
