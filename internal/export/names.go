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

// plainName keeps the letters and digits of a name, and joins the pieces with hyphens.
func plainName(name string) string {
	pieces := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	joined := []rune(cmp.Or(strings.Join(pieces, "-"), "series"))
	return string(joined[:min(len(joined), 50)])
}
