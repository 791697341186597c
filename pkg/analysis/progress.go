package analysis

import "github.com/dire-go/dire/pkg/posterior"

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
