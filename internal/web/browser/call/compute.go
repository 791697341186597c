package call

import (
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// The calls that the compute module answers.
var (
	Describe = Call[analysis.Settings, Described]{"describe a model"}
	// Simulate answers with a CSV file.
	Simulate = Call[Simulation, Attachment]{"simulate a series"}
	Infer    = Call[Inference, Outcome]{"infer"}
	// Enough ends the training of the inference in progress.
	Enough    = Call[Nothing, Nothing]{"stop training"}
	Predict   = Call[Prediction, Packed[analysis.Cloud]]{"predict at a θ"}
	Calibrate = Call[Calibrating, Calibrated]{"calibrate"}
	// Network answers with the weights file behind a record.
	Network       = Call[Packed[Record], []byte]{"find a network"}
	SimulatePrior = Call[Simulation, Packed[[]series.Series]]{"simulate from the prior"}
)

// Described is a model's description, or what is wrong with its settings.
type Described struct {
	analysis.Description
	Problem string
	// Line is the problem's place in a model file, or 0.
	Line int
}

// A Simulation asks for one series at Theta, or for a few from the prior.
type Simulation struct {
	Settings analysis.Settings
	Theta    []float64
	Rows     int
}

// An Inference asks for one series' posterior.
type Inference struct {
	Settings analysis.Settings
	Name     string
	// Source says where the series came from. It holds no data.
	Source  project.Source
	Series  Packed[series.Series]
	Truth   []float64
	Workers int
}

// Progress tells how far a long call has come.
type Progress struct {
	Stage       string
	Done, Total int
	Loss        float64
	// Estimates and Preview are set when there is a new preview.
	Estimates []posterior.Estimate
	Preview   Packed[posterior.Posterior]
	// StorageFailure says why fits are not being kept.
	StorageFailure string
}

// ProgressOf takes all but the preview.
func ProgressOf(p analysis.Progress) Progress {
	return Progress{Stage: p.Stage, Done: p.Done, Total: p.Total, Loss: p.Loss}
}

// A Record is a result with all that it takes to draw, export and repeat it.
type Record struct {
	project.File
	Description analysis.Description `json:"description"`
	Exact       *posterior.Posterior `json:"exact,omitempty"`
}

// An Outcome is a record with the little of it that the page shows as text.
type Outcome struct {
	Record Packed[Record] `json:"record"`
	// Result lacks what only figures need.
	Result analysis.Result      `json:"result"`
	Exact  []posterior.Estimate `json:"exact,omitempty"`
	Truth  []float64            `json:"truth,omitempty"`
	// Predictive tells whether the record has a predictive figure.
	Predictive bool `json:"predictive,omitempty"`
}

// Outcome packs a record for the page.
func (r Record) Outcome() (Outcome, error) {
	packed, err := Pack(r)
	outcome := Outcome{Record: packed, Result: *r.Result, Truth: r.Truth}
	outcome.Result.Posterior = posterior.Posterior{Parameters: r.Result.Parameters}
	if r.Result.Checks != nil {
		checks := *r.Result.Checks
		outcome.Predictive, checks.Predictive = checks.Predictive != nil, nil
		outcome.Result.Checks = &checks
	}
	if r.Exact != nil {
		outcome.Exact = r.Exact.Parameters
	}
	return outcome, err
}

// Calibrating asks for the calibration of a record's settings. With no Tasks it
// is the stored one, or else a small one.
type Calibrating struct {
	Record  Packed[Record]
	Tasks   int
	Workers int
}

// Calibrated is a calibration with the little of it that the page shows as text.
type Calibrated struct {
	Whole Packed[diagnose.Calibration] `json:"whole"`
	// Brief has the tested coverages alone.
	Brief diagnose.Calibration `json:"brief"`
}

// A Prediction asks for the cloud at one θ, under a record's settings.
type Prediction struct {
	Record  Packed[Record]
	Theta   []float64
	Workers int
}
