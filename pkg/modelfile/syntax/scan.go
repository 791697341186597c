// Package syntax serves an editor of model files: it colours a text, completes
// words, and rewrites one prior or constant. It takes broken text too, and is
// small enough for a page's main thread. Package modelfile reads expressions with its Scan.
package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Kind is what a piece of text is.
type Kind string

// The kinds. Text is free text, such as a title.
const (
	Comment  Kind = "comment"
	Key      Kind = "key"
	Name     Kind = "name"
	Number   Kind = "number"
	Function Kind = "function"
	Keyword  Kind = "keyword"
	Operator Kind = "operator"
	Text     Kind = "text"
)

// Scan returns the kind and the bytes of the token that starts an expression: a
// Number, a Name, an Operator, or else one character of Text.
func Scan(text string) (Kind, int) {
	digitsFrom := func(i int) int { return len(text) - len(strings.TrimLeft(text[i:], "0123456789")) }
	first, size := utf8.DecodeRuneInString(text)
	switch end := digitsFrom(0); {
	case end > 0 || first == '.' && digitsFrom(1) > 1:
		if strings.HasPrefix(text[end:], ".") {
			end = digitsFrom(end + 1)
		}
		for _, mark := range [...]string{"e", "e-", "e+", "E", "E-", "E+"} {
			if from := end + len(mark); strings.HasPrefix(text[end:], mark) && digitsFrom(from) > from {
				return Number, digitsFrom(from)
			}
		}
		return Number, end
	case unicode.IsLetter(first) || first == '_':
		return Name, len(text) - len(strings.TrimLeftFunc(text, isInName))
	case len(text) > 1 && slices.Contains([]string{"->", "**", "<=", ">=", "==", "!=", "&&", "||"}, text[:2]):
		return Operator, 2
	case strings.ContainsRune("-+*/^%<>=()[],@!~", first):
		return Operator, 1
	}
	return Text, size
}

func isInName(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.N) }
