package analysis

import "github.com/dire-go/dire/pkg/posterior"

// The stages of a run.
const (
	Training   = "training"
	Simulating = "simulating"
	Fitting    = "fitting"
	Sampling   = "sampling"
	Verifying  = "verifying"
	Checking   = "checking"
)

// Progress tells how far the current stage has come.
type Progress struct {
	Stage string `json:"stage"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
	// Round counts DIRE's rounds from 2, and is 0 in the first.
	Round int `json:"round,omitempty"`
	// Resumed is the step from which an interrupted training went on.
	Resumed int `json:"resumed,omitempty"`
	// Loss is the recent training loss, while training.
	Loss float64 `json:"loss,omitempty"`
	// Preview is the posterior so far, when there is a new one. It has
	// estimates, marginals and pairs, but no nodes.
	Preview *posterior.Posterior `json:"preview,omitempty"`
	// Early is the exact method's whole result, given once while DIRE is still at work.
	Early *Result `json:"early,omitempty"`
}
