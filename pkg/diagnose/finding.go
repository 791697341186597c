package diagnose

import "slices"

// The codes of the checks.
const (
	CodeMismatch          = "mismatch"
	CodePriorEdge         = "prior-edge"
	CodeUninformed        = "uninformed"
	CodeUnresolved        = "unresolved"
	CodeFailedSimulations = "failed-simulations"
	CodeNotFound          = "not-found"
	CodeSelfTest          = "self-test"
	CodeNarrowing         = "narrowing"
	CodePrecision         = "precision"
	CodeNoNoise           = "no-noise"
	CodeStreaks           = "streaks"
	CodeSurprises         = "surprises"
	CodeOddSeries         = "odd-series"
	CodeModes             = "modes"
	CodeUnevenTimes       = "uneven-times"
	CodeUndefined         = "undefined"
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
	Caution Trust = "caution" // a check found something to know, or could not be made
	Unsound Trust = "unsound" // the model does not fit the series, or the posterior was not found
)

// grave gives the verdict for each check whose failure leaves nothing to trust.
var grave = map[string]string{
	CodeMismatch:  "Do not trust this posterior: the model does not produce series like this one.",
	CodeNotFound:  "Do not trust this result: DIRE did not find the posterior, so it says nothing of the model.",
	CodePrecision: "Do not trust this result: the simulations lack the precision that this problem needs.",
}

// Failed tells whether the check was made and did not pass.
func (f Finding) Failed() bool { return !f.Passed && !f.Skipped }

// Trust is the best verdict that a result with this finding can get.
func (f Finding) Trust() Trust {
	switch {
	case f.Passed:
		return Sound
	case f.Failed() && grave[f.Code] != "":
		return Unsound
	}
	return Caution
}

// BlamesModel tells whether the finding is a reason to try another model.
func (f Finding) BlamesModel() bool {
	return f.Failed() && slices.Contains([]string{CodeMismatch, CodeStreaks, CodeSurprises, CodeOddSeries}, f.Code)
}

// Skip returns the finding as a check that could not be made, and why.
func (f Finding) Skip(why, advice string) Finding {
	return Finding{Code: f.Code, Question: f.Question, Skipped: true, Found: why, Advice: advice}
}

// Verdict sums up findings in a sentence.
func Verdict(findings []Finding) (Trust, string) {
	has := func(holds func(Finding) bool) bool { return slices.ContainsFunc(findings, holds) }
	for _, f := range findings {
		if f.Trust() == Unsound {
			return Unsound, grave[f.Code]
		}
	}
	switch {
	case has(func(f Finding) bool { return f.Failed() && f.Code == CodeUnevenTimes }):
		return Caution, "Use this posterior with care: the times are uneven, and the model takes the rows as equally spaced."
	case has(Finding.Failed):
		return Caution, "Use this posterior with care: at least one check found something that you should know."
	case has(func(f Finding) bool { return !f.Passed }):
		return Caution, "Use this posterior with care: at least one check could not be made."
	}
	return Sound, "No check found a reason to doubt this posterior."
}
