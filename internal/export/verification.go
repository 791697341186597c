package export

import (
	"strings"

	"github.com/dire-go/dire/pkg/analysis"
)

// VerificationLine says in a line or two what came of a verification.
func VerificationLine(v *analysis.Verification) string {
	outcome := "Not verified."
	switch v.Status {
	case analysis.Confirmed:
		outcome = "Confirmed by an exact method."
	case analysis.Corrected:
		outcome = "Corrected by an exact method."
	case analysis.Unresolved, analysis.Unavailable:
	}
	if firstWord, _, _ := strings.Cut(outcome, " "); strings.HasPrefix(v.Reason, firstWord) {
		return v.Reason
	}
	return strings.TrimSpace(outcome + " " + v.Reason)
}
