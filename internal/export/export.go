// Package export turns results into files to take away: tables, draws, figures
// and reports. The page and the command line share it.
package export

import (
	"encoding/json"
	"slices"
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

// hasSource tells whether the series came from a file that can be read again.
func (a *Analysis) hasSource() bool { return a.Source.Name != "" && a.Source.Name != "-" }

// files lists the series' files, if they can all be read again.
func (a *Analysis) files() []string {
	if !a.hasSource() || slices.Contains(a.Source.Others, "-") {
		return nil
	}
	return append([]string{a.Source.Name}, a.Source.Others...)
}

// estimates returns the parameters, then the derived quantities.
func (a *Analysis) estimates() []posterior.Estimate {
	return slices.Concat(a.Result.Parameters, a.Result.Derived)
}

func namesOf(estimates []posterior.Estimate) (names []string) {
	for _, e := range estimates {
		names = append(names, e.Name)
	}
	return names
}

func (a *Analysis) inputNames() (names []string) {
	for _, input := range a.Series.Inputs {
		names = append(names, input.Name)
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
