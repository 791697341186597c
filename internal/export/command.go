package export

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// The names under which a report offers files that have no path.
const (
	seriesFile  = "series.csv"
	modelFile   = "model.yaml"
	networkFile = "weights.network"
)

// command returns the words that repeat the analysis from the user's own files, or nil if they are not known.
func (a *Analysis) command() []string {
	files := a.files()
	// Replicates come from a file each, unless a column tells them apart.
	if len(files) == 0 || a.Source.Options.By == "" && len(files) != len(a.All()) {
		return nil
	}
	return a.words(cmp.Or(a.ModelPath, modelFile), cmp.Or(a.NetworkPath, networkFile), a.Source.Options, files)
}

// portable returns the series as one table, and the words that repeat the
// analysis from it and a report's other files. The columns bear the model's names.
func (a *Analysis) portable() (table []byte, command []string, err error) {
	all := a.All()
	if len(a.Description.Columns) == len(a.Series.Values) {
		all[0].Columns = a.Description.Columns
	}
	var out bytes.Buffer
	options, err := series.WriteTable(&out, all...)
	return out.Bytes(), a.words(modelFile, networkFile, options, []string{seriesFile}), err
}

func (a *Analysis) words(modelPath, networkPath string, reading series.Options, files []string) []string {
	s, words := a.Settings, []string{"dire", "infer"}
	add := func(flag, value string) {
		if value != "" {
			words = append(words, "--"+flag, value)
		}
	}
	if s.ModelFile == "" {
		modelPath = s.Model
	}
	add("model", modelPath)
	add("simulator", a.Simulator)
	for _, name := range slices.Sorted(maps.Keys(s.Priors)) {
		add("prior", name+"="+safecsv.Number(s.Priors[name][0])+","+safecsv.Number(s.Priors[name][1]))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Constants)) {
		add("set", name+"="+safecsv.Number(s.Constants[name]))
	}
	if len(s.Network) > 0 {
		add("network", networkPath)
	}
	s.Method = a.methodFlag()
	for _, setting := range analysis.Declared() {
		if text := setting.Text(s); setting.Form == analysis.Switch && text != "" {
			words = append(words, "--"+setting.Flag)
		} else {
			add(setting.Flag, text)
		}
	}
	words = append(words, reading.Flags()...)
	if len(a.Replicates) > 0 {
		words = append(words, "--together")
	}
	if slices.ContainsFunc(files, func(file string) bool { return strings.HasPrefix(file, "-") }) {
		words = append(words, "--")
	}
	return append(words, files...)
}

// methodFlag names the method where leaving it out would not give this result:
// one that was kept before its verification, or stored before there was any.
func (a *Analysis) methodFlag() string {
	if a.Settings.MethodName() == analysis.Verified && a.Result.Verification == nil {
		return a.Result.Method
	}
	return a.Settings.Method
}
