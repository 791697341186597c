package analysis

import (
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// ResultFormat is the version of a Result's JSON.
const ResultFormat = 1

// A Result is one problem's posterior with how it came about.
type Result struct {
	Format int `json:"format"`
	// File and Transforms say where the series came from; the caller sets them.
	File       string   `json:"file"`
	Transforms []string `json:"transforms,omitempty"`

	// Series names the series that share the posterior, when there are several.
	Series []string `json:"series,omitempty"`

	Model   string `json:"model"`
	Method  string `json:"method"`
	Summary string `json:"summary"`
	Seed    uint64 `json:"seed"`
	Version string `json:"version"`
	posterior.Posterior

	// Fits counts the fits behind the posterior, and StoredFits those among
	// them that were not computed in this run.
	Fits       int `json:"fits,omitempty"`
	StoredFits int `json:"stored_fits,omitempty"`
	// EffectiveSize is the effective sample size of the nodes or of the chain.
	EffectiveSize float64 `json:"effective_size,omitempty"`
	// Acceptance is the share of a chain's proposals that were accepted.
	Acceptance float64 `json:"acceptance,omitempty"`
	// Rounds counts the networks that DIRE trained around the series, after its first.
	Rounds int `json:"rounds,omitempty"`
	// Simulations counts the series that were simulated for this result.
	Simulations int `json:"simulations,omitempty"`

	// LogEvidence is the logarithm of the data's probability under the model,
	// and LogEvidenceError its standard error. Only the exact method gives them.
	LogEvidence      *float64 `json:"log_evidence,omitempty"`
	LogEvidenceError float64  `json:"log_evidence_error,omitempty"`
	// Verification is nil when one method was asked for by name.
	Verification *Verification `json:"verification,omitempty"`
	// Course is what the posterior says of the series over time.
	Course *Course `json:"course,omitempty"`

	Warnings []Warning `json:"warnings"`
	// Checks tells whether to trust the posterior. Each one that fails is also a warning.
	Checks *Checks `json:"checks,omitempty"`
}

// A Warning says what was found and what to do about it.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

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
