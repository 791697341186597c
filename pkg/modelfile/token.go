package modelfile

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string
	at   place
}

const (
	namePattern     = `[\pL_][\pL\pM\pN_]*`
	conditionalHint = "write a conditional as `if(condition, then, otherwise)`"
)

var (
	wholeName = regexp.MustCompile(`^` + namePattern + `$`)

	// spellings maps other ways to write a symbol to the usual one.
	spellings = map[string]string{"**": "^", "&&": "and", "||": "or", "!": "not", "and": "and", "or": "or", "not": "not"}
	// typography undoes what papers and word processors do to formulas.
	typography = map[rune]string{'−': "-", '–': "-", '·': "*", '×': "*", '→': "->", '≤': "<=", '≥': ">="}

	characterHints = map[rune]string{
		'?': conditionalHint, ';': "put each statement on a line of its own",
		'&': "write `and`", '|': "write `or`", '#': "put a space before a comment", '{': "use round brackets",
	}
)

// tokenize splits a value into tokens, the last of which is an endToken at the last character.
func tokenize(v value) []token {
	var tokens []token
	rest, at := strings.TrimSuffix(v.text(), ";"), v.inside()
	for {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			at.skip = max(at.skip-1, 0)
			return append(tokens, token{at: at})
		}
		r, size := utf8.DecodeRuneInString(rest)
		next := token{symbolToken, typography[r], at}
		if next.text == "" {
			var kind syntax.Kind
			if kind, size = syntax.Scan(rest); kind == syntax.Text {
				at.fail(characterHints[r], "unexpected character %q", r)
			}
			next.text = rest[:size]
			switch usual, isSymbol := spellings[next.text]; {
			case isSymbol:
				next.text = usual
			case kind == syntax.Number:
				next.kind = numberToken
			case kind == syntax.Name:
				next.kind = nameToken
			}
		}
		at.skip += utf8.RuneCountInString(rest[:size])
		tokens, rest = append(tokens, next), rest[size:]
	}
}
