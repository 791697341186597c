package series

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
)

// cleanName makes a header's cell a short name on one line, without control characters.
func cleanName(cell string) string {
	words := strings.FieldsFunc(wording.Shortened(cell, 200), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return norm.NFC.String(safecsv.Original(strings.Join(words, " ")))
}

// nameWords returns the letters and digits of a name as words in lower case.
func nameWords(name string) []string {
	return strings.FieldsFunc(strings.ToLower(norm.NFC.String(name)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// nameKey is equal for names that differ only in case, spacing and punctuation.
func nameKey(name string) string { return strings.Join(nameWords(name), "") }

// nameKeys returns the keys of a name as it stands, without its unit, without
// the path before it, and without the words for a transform.
func nameKeys(name string) []string {
	bare := unitInBrackets.ReplaceAllString(name, "")
	keys := []string{nameKey(name), nameKey(bare), nameKey(untransformed(name))}
	if at := strings.LastIndexByte(bare, '.'); at > 0 && !strings.Contains(bare, " ") {
		keys = append(keys, nameKey(bare[at+1:]))
	}
	return slices.Compact(keys)
}

// answersTo reports whether a column bears one of the model's names, singular or plural.
func (c *column) answersTo(want string) bool {
	wanted := nameKey(want)
	return wanted != "" && slices.ContainsFunc(c.keys, func(key string) bool {
		return key == wanted || len(key) > 2 && (key+"s" == wanted || key == wanted+"s")
	})
}
