// Package export turns results into files to take away: tables, draws, figures
// and reports. The page and the command line share it.
package export

import (
	"encoding/json"
	"fmt"
	"path"
	"strings"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/project"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// An Analysis is a project that has a result, with what else its exports show.
type Analysis struct {
	project.File
	Description analysis.Description
	// Exact, Cloud and Calibration may be nil.
	Exact       *posterior.Posterior
	Cloud       *analysis.Cloud
	Calibration *diagnose.Calibration
	// ModelPath and NetworkPath name the user's own model file and weights file.
	// Where they are empty, a report offers those files under names of its own.
	ModelPath, NetworkPath string
	// Simulator is the command that simulated for the model file, if one did.
	Simulator string
}

// JSON returns the result as one line of JSON.
func (a *Analysis) JSON() ([]byte, error) {
	data, err := json.Marshal(a.Result)
	return append(data, '\n'), err
}

// label names the series in a heading, a table or a legend.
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

// Stems returns a different, harmless file name without extension for each analysis.
func Stems(analyses []*Analysis) []string {
	stems := make([]string, len(analyses))
	taken := map[string]bool{}
	for i, a := range analyses {
		base := path.Base(strings.ReplaceAll(a.label(), `\`, "/"))
		stem := plainName(strings.TrimSuffix(base, path.Ext(base)))
		stems[i] = stem
		// Some file systems do not tell capitals from small letters.
		for n := 2; taken[strings.ToLower(stems[i])]; n++ {
			stems[i] = fmt.Sprintf("%s-%d", stem, n)
		}
		taken[strings.ToLower(stems[i])] = true
	}
	return stems
}
