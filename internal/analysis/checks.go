package analysis

import "github.com/dire-go/dire/pkg/diagnose"

// Checks tell whether to trust a result.
type Checks struct {
	Trust diagnose.Trust `json:"trust"`
	// Verdict sums up the findings in a sentence.
	Verdict string `json:"verdict"`
	// Findings has one entry for each check that ran, passed or not.
	Findings []diagnose.Finding `json:"findings"`
	// Predictive is nil when too few simulations from the posterior succeeded.
	Predictive *diagnose.Predictive `json:"predictive,omitempty"`
}
