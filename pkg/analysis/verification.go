package analysis

import "github.com/dire-go/dire/pkg/posterior"

// A Status is the outcome of a verification.
type Status string

// The outcomes of a verification.
const (
	Confirmed   Status = "confirmed"   // the exact posterior agrees, and DIRE's is the answer
	Corrected   Status = "corrected"   // the exact posterior is the answer
	Unresolved  Status = "unresolved"  // the exact method ran and failed
	Unavailable Status = "unavailable" // the model does not allow it
)

// A Verification is what the exact method made of DIRE's posterior.
type Verification struct {
	Status Status `json:"status"`
	// Reason says it in plain words.
	Reason string `json:"reason"`
	// Method names the method whose posterior is not the answer, and the rest is that posterior, if it gave one.
	Method     string               `json:"method,omitempty"`
	Parameters []posterior.Estimate `json:"parameters,omitempty"`
	Derived    []posterior.Estimate `json:"derived,omitempty"`
	Marginals  []posterior.Marginal `json:"marginals,omitempty"`
}
