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
	Network = Call[Packed[Record], []byte]{"find a network"}
	// Try answers with a few series at a θ, or without one from the prior.
	Try = Call[Simulation, Packed[[]series.Series]]{"try a model"}
	// Admit answers with why the settings cannot take the data, or "".
	Admit = Call[Inference, string]{"check a problem"}
	// Design answers with the part of Like that the model's simulations depend on.
	Design  = Call[Simulation, series.Design]{"find a design"}
	Suggest = Call[Packed[series.Series], []Suggestion]{"suggest models"}
	Extend  = Call[Extension, Outcome]{"forecast"}
	Compare = Call[Contest, Compared]{"compare models"}
)

// Described is a model's description, or what is wrong with its settings.
type Described struct {
	analysis.Description
	Problem string
	// Line is the problem's in a model file, or 0. It lies on that line's
	// characters from Column up to EndColumn, counted from 1, where those are known.
	Line, Column, EndColumn int
}

// A Suggestion is a model that suits a series.
type Suggestion struct {
	Name, Why string
	// Text is its file. Scaled says which of its numbers were taken from the series, if any.
	Text, Scaled string
	// Transforms must be applied to the series first.
	Transforms []string
}

// A Simulation asks for series of a model.
type Simulation struct {
	Settings analysis.Settings
	Theta    []float64
	Rows     int
	// Like, if it is set, lends them its length, times and inputs.
	Like Packed[series.Series]
}

// An Inference asks for the one posterior of all its data.
type Inference struct {
	Settings analysis.Settings
	Name     string
	// Source says where the series came from. It holds no data.
	Source  project.Source
	Data    []Data
	Truth   []float64
	Workers int
}

// An Extension asks for a record with a forecast of another length.
type Extension struct {
	Record           Packed[Record]
	Horizon, Workers int
}

// A Contest asks which of several results' models their data support.
type Contest struct {
	Records []Packed[Record]
	Names   []string
	Workers int
}

// Compared is a comparison, packed for figures and open for the page.
type Compared struct {
	Whole Packed[analysis.Comparison] `json:"whole"`
	Brief analysis.Comparison         `json:"brief"`
}

// Progress tells how far a long call has come.
type Progress struct {
	Stage          string
	Done, Total    int
	Round, Resumed int
	Loss           float64
	// Early is the exact method's result, while DIRE is still at work.
	Early *Outcome
	// Estimates and Preview are set when there is a new preview.
	Estimates []posterior.Estimate
	Preview   Packed[posterior.Posterior]
	// StorageFailure says why fits are not being kept.
	StorageFailure string
}

// ProgressOf takes all but the preview and the early result.
func ProgressOf(p analysis.Progress) Progress {
	return Progress{Stage: p.Stage, Done: p.Done, Total: p.Total, Round: p.Round, Resumed: p.Resumed, Loss: p.Loss}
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
