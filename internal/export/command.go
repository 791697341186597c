package export

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/pkg/series"
)

// The names under which a report offers files that have no path.
const (
	seriesFile  = "series.csv"
	modelFile   = "model.yaml"
	networkFile = "weights.network"
)

// command returns the line for a POSIX shell that repeats the analysis.
func (a *Analysis) command() string {
	words := append([]string{"dire", "infer"}, a.settingWords()...)
	if a.hasSource() {
		words = append(words, readingWords(a.Source.Options)...)
		if strings.HasPrefix(a.Source.Name, "-") {
			words = append(words, "--")
		}
		words = append(words, a.Source.Name)
	} else {
		words = append(words, seriesFile)
	}
	for i, word := range words {
		words[i] = shellQuoted(word)
	}
	return strings.Join(words, " ")
}

// portable returns the analysis as it is repeated from a report's files alone.
// The series' columns bear the model's names, so that none has to be chosen.
func (a *Analysis) portable() *Analysis {
	p := *a
	p.Source, p.ModelPath, p.NetworkPath = project.Source{}, "", ""
	if len(a.Description.Columns) == len(a.Series.Values) {
		p.Series.Columns = a.Description.Columns
	}
	return &p
}

// flags collects a command's words, leaving out flags that have no value.
type flags []string

func (f *flags) add(name, value string) {
	if value != "" {
		*f = append(*f, "--"+name, value)
	}
}

func (f *flags) addCount(name string, value int) {
	if value != 0 {
		f.add(name, strconv.Itoa(value))
	}
}

func (a *Analysis) settingWords() []string {
	var f flags
	s := a.Settings
	if s.ModelFile != "" {
		f.add("model", cmp.Or(a.ModelPath, modelFile))
	} else {
		f.add("model", s.Model)
	}
	f.add("simulator", a.Simulator)
	for _, name := range slices.Sorted(maps.Keys(s.Priors)) {
		f.add("prior", name+"="+safecsv.Number(s.Priors[name][0])+","+safecsv.Number(s.Priors[name][1]))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Constants)) {
		f.add("set", name+"="+safecsv.Number(s.Constants[name]))
	}
	f.add("method", s.Method)
	f.add("summary", s.Summary)
	if len(s.Network) > 0 {
		f.add("network", cmp.Or(a.NetworkPath, networkFile))
	}
	f.addCount("training-steps", s.TrainingSteps)
	f.addCount("grid", s.Grid)
	f.addCount("simulations", s.Simulations)
	f.add("seed", strconv.FormatUint(s.Seed, 10))
	if s.Fresh {
		f = append(f, "--fresh")
	}
	return f
}

func readingWords(o series.Options) []string {
	var f flags
	f.add("sheet", o.Sheet)
	f.add("columns", listValue(o.Columns))
	if o.Rows != (series.Range{}) {
		rows := fmt.Sprintf("%d:", max(o.Rows.From, 1))
		if o.Rows.To != 0 {
			rows += strconv.Itoa(o.Rows.To)
		}
		f.add("rows", rows)
	}
	f.add("transform", listValue(o.Transforms))
	f.add("decimal", o.Decimal)
	f.add("layout", string(o.Layout))
	return f
}

// listValue joins items as a flag that takes a list reads them: as a row of CSV.
func listValue(items []string) string {
	var row bytes.Buffer
	_ = csv.NewWriter(&row).WriteAll([][]string{items}) // a buffer cannot fail
	return strings.TrimSuffix(row.String(), "\n")
}

func shellQuoted(word string) string {
	special := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+=.,:/@", r)
	}
	// zsh expands a word that starts with an equals sign.
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
