package export

import (
	"cmp"
	"fmt"
	"path"
	"strings"
	"unicode"
)

// Stems returns a different, harmless file name without extension for each analysis.
func Stems(analyses []*Analysis) []string {
	stems := make([]string, len(analyses))
	taken := map[string]bool{}
	for i, a := range analyses {
		base := baseName(a.label())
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

// plainName keeps the letters and digits of a name, and joins the pieces with hyphens.
func plainName(name string) string {
	pieces := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	joined := []rune(cmp.Or(strings.Join(pieces, "-"), "series"))
	return string(joined[:min(len(joined), 50)])
}

// shortLabels names series in a heading or a figure: by their files without the
// folders, unless only the folders tell two apart.
func shortLabels(analyses []*Analysis) []string {
	labels, uses := make([]string, len(analyses)), map[string]int{}
	for i, a := range analyses {
		if labels[i] = a.label(); a.Name == "" || a.Name == a.Source.Name {
			labels[i] = baseName(labels[i])
		}
		uses[labels[i]]++
	}
	for i, a := range analyses {
		if uses[labels[i]] > 1 {
			labels[i] = a.label()
		}
	}
	return labels
}

// baseName drops the folders of a path from any system.
func baseName(name string) string { return path.Base(strings.ReplaceAll(name, `\`, "/")) }
