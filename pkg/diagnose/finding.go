package diagnose

// The codes of the checks.
const (
	CodeMismatch          = "mismatch"
	CodePriorEdge         = "prior-edge"
	CodeUninformed        = "uninformed"
	CodeUnresolved        = "unresolved"
	CodeFailedSimulations = "failed-simulations"
)

// A Finding is the outcome of one check, in plain words.
type Finding struct {
	Code string `json:"code"`
	// Question says what was checked.
	Question string `json:"question"`
	Passed   bool   `json:"passed"`
	// Skipped marks a check that could not be made. Passed is then false.
	Skipped bool `json:"skipped,omitempty"`
	// Found says what was found, and Advice what to do when the check failed.
	Found  string `json:"found"`
	Advice string `json:"advice,omitempty"`
}

// A Trust is how far a posterior can be relied on.
type Trust string

// The degrees of trust.
const (
	Sound   Trust = "sound"   // every check passed
	Caution Trust = "caution" // the model fits, but another check failed
	Unsound Trust = "unsound" // the model does not fit the series
)

// Verdict sums up findings in a sentence.
func Verdict(findings []Finding) (Trust, string) {
	trust := Sound
	for _, f := range findings {
		switch {
		case f.Passed:
		case f.Code == CodeMismatch:
			return Unsound, "Do not trust this posterior: the model does not produce series like this one."
		default:
			trust = Caution
		}
	}
	if trust == Caution {
		return Caution, "Use this posterior with care: at least one check found something that you should know."
	}
	return Sound, "No check found a reason to doubt this posterior."
}
