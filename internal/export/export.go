// Package export turns results into files to take away: tables, draws, figures
// and reports. The page and the command line share it.
package export

import (
	"encoding/json"
	"strings"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// An Analysis is a project that has a result, with what else its exports show.
type Analysis struct {
	project.File
	Description analysis.Description
	// Exact and Calibration may be nil.
	Exact       *posterior.Posterior
	Calibration *diagnose.Calibration
	// ModelPath and NetworkPath name the user's own model file and weights file.
	// Where they are empty, a report offers those files under names of its own.
	ModelPath, NetworkPath string
	// Simulator is the command that simulated for the model file, if one did.
	Simulator string
	// GoModel is set when Go code made or changed the model, so that no command or project can repeat the analysis.
	GoModel bool
}

// JSON returns the result as one line of JSON.
func (a *Analysis) JSON() ([]byte, error) {
	data, err := json.Marshal(a.Result)
	return append(data, '\n'), err
}

// label names the series in full.
func (a *Analysis) label() string {
	switch {
	case a.Name != "":
		return a.Name
	case a.hasSource():
		return a.Source.Name
	case a.Truth != nil:
		return "simulated series"
	}
	return "series"
}

// hasSource tells whether the series came from a file that can be read again.
func (a *Analysis) hasSource() bool { return a.Source.Name != "" && a.Source.Name != "-" }

func (a *Analysis) parameterNames() []string {
	var names []string
	for _, p := range a.Result.Parameters {
		names = append(names, p.Name)
	}
	return names
}

func (a *Analysis) warningCodes() string {
	var codes []string
	for _, w := range a.Result.Warnings {
		codes = append(codes, w.Code)
	}
	return strings.Join(codes, " ")
}
