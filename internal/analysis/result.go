package analysis

import "github.com/dire-go/dire/pkg/posterior"

// ResultFormat is the version of a Result's JSON.
const ResultFormat = 1

// A Result is one series' posterior with how it came about.
type Result struct {
	Format int `json:"format"`
	// File and Transforms say where the series came from; the caller sets them.
	File       string   `json:"file"`
	Transforms []string `json:"transforms,omitempty"`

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

	Warnings []Warning `json:"warnings"`
	// Checks tells whether to trust the posterior. Each one that fails is also a warning.
	Checks *Checks `json:"checks,omitempty"`
}

// A Warning says what was found and what to do about it.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// The stages of a run.
const (
	Training   = "training"
	Simulating = "simulating"
	Fitting    = "fitting"
	Sampling   = "sampling"
	Checking   = "checking"
)

// Progress tells how far the current stage has come.
type Progress struct {
	Stage string `json:"stage"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
	// Loss is the recent training loss, while training.
	Loss float64 `json:"loss,omitempty"`
	// Preview is the posterior so far, when there is a new one. It has
	// estimates, marginals and pairs, but no nodes.
	Preview *posterior.Posterior `json:"preview,omitempty"`
}

// A Cloud is the paper's first figure: what the summary predicts for series
// simulated at one θ and from the marginal, and the fit between the two.
type Cloud struct {
	Theta []float64 `json:"theta"`
	// AtTheta and Marginal hold one predicted θ for each series.
	AtTheta  [][]float64 `json:"at_theta"`
	Marginal [][]float64 `json:"marginal"`
	Observed []float64   `json:"observed,omitempty"`
	// Score[i][j] is the fitted log ratio at the prediction (X[i], Y[j]) of the
	// first two parameters, the others held at their mean under θ. The boundary
	// is its zero contour. With one parameter there is none.
	X     []float64   `json:"x,omitempty"`
	Y     []float64   `json:"y,omitempty"`
	Score [][]float64 `json:"score,omitempty"`
}
