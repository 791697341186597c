package export

import (
	"cmp"
	"fmt"
	"path"
	"strings"
	"unicode"

	"github.com/dire-go/dire/internal/text/wording"
)

// Stems returns a different, harmless file name without extension for each analysis.
func Stems(analyses []*Analysis) []string {
	stems := make([]string, len(analyses))
	taken := map[string]bool{}
	for i, a := range analyses {
		stem := plainName(cmp.Or(a.partName(), withoutExtension(baseName(a.label()))))
		stems[i] = stem
		// Some file systems do not tell capitals from small letters.
		for n := 2; taken[strings.ToLower(stems[i])]; n++ {
			stems[i] = fmt.Sprintf("%s-%d", stem, n)
		}
		taken[strings.ToLower(stems[i])] = true
	}
	return stems
}

func withoutExtension(name string) string {
	if extension := path.Ext(name); !strings.Contains(extension, " ") {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// plainName keeps the letters and digits of a name, and joins the pieces with hyphens.
func plainName(name string) string {
	pieces := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	joined := []rune(cmp.Or(strings.Join(pieces, "-"), "series"))
	return string(joined[:min(len(joined), 50)])
}

// label names the series in full.
func (a *Analysis) label() string {
	switch {
	case a.Name != "":
		return a.Name
	case len(a.Replicates) > 0 && len(a.files()) != 1:
		return wording.Grouped(len(a.All())) + " series"
	case a.hasSource() && a.partName() != "":
		return a.Source.Name + ": " + a.partName()
	case a.hasSource():
		return a.Source.Name
	case a.Truth != nil:
		return "simulated series"
	}
	if a.Source.Name == "" {
		return cmp.Or(a.partName(), a.resultName(), "series")
	}
	return cmp.Or(a.partName(), "series")
}

// resultName is what the series was called when it was inferred.
func (a *Analysis) resultName() string {
	if a.Result == nil {
		return ""
	}
	return a.Result.File
}

// partName tells a single series from the others of its file, if there are any.
func (a *Analysis) partName() string {
	options := a.Source.Options
	switch {
	case len(a.Replicates) > 0:
		return ""
	case options.By == "" && len(options.Where) > 0:
		values := make([]string, len(options.Where))
		for i, condition := range options.Where {
			values[i] = condition.Value
		}
		return strings.Join(values, ", ")
	case options.By == "" && a.hasSource():
		return ""
	}
	return a.Series.Name
}

// shortLabel leaves out a file's folders, or the whole file if the series has a name in it.
func (a *Analysis) shortLabel() string {
	if a.Name != "" && a.Name != a.Source.Name {
		return a.Name
	}
	return cmp.Or(a.partName(), baseName(a.label()))
}

// shortLabels names series in a heading or a figure.
func shortLabels(analyses []*Analysis) []string { return distinct(analyses, (*Analysis).shortLabel) }

// tableLabels names series in CSV: by their names in their file, or else in full.
func tableLabels(analyses []*Analysis) []string {
	return distinct(analyses, func(a *Analysis) string { return cmp.Or(a.partName(), a.label()) })
}

// distinct gives each analysis the first of its names, from the short one on, that no other has.
// Those that all names leave alike are numbered.
func distinct(analyses []*Analysis, short func(*Analysis) string) []string {
	labels := make([]string, len(analyses))
	for i, a := range analyses {
		labels[i] = short(a)
	}
	for _, longer := range []func(*Analysis) string{(*Analysis).label, (*Analysis).resultName} {
		uses := map[string]int{}
		for _, label := range labels {
			uses[label]++
		}
		for i, a := range analyses {
			if uses[labels[i]] > 1 {
				labels[i] = cmp.Or(longer(a), labels[i])
			}
		}
	}
	seen := map[string]int{}
	for i, label := range labels {
		if seen[label]++; seen[label] > 1 {
			labels[i] = fmt.Sprintf("%s (%d)", label, seen[label])
		}
	}
	return labels
}

// baseName drops the folders of a path from any system.
func baseName(name string) string { return path.Base(strings.ReplaceAll(name, `\`, "/")) }
