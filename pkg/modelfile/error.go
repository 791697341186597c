package modelfile

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

// An Error is a mistake in a model file.
type Error struct {
	// Line and Column count from 1, in characters.
	Line   int `json:"line"`
	Column int `json:"column"`
	// EndColumn is the column after the word or symbol that starts there.
	EndColumn int `json:"end_column,omitempty"`
	// Message says what is wrong, and Suggestion, which may be empty, what to do.
	Message    string `json:"message"`
	Suggestion string `json:"suggestion,omitempty"`
}

func (e *Error) Error() string {
	message := fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
	if e.Suggestion == "" {
		return message
	}
	return message + ": " + e.Suggestion
}

// A place is a position in a file. The zero place is the file's start.
type place struct {
	lines        []string
	line, column int
	// skip is the number of visible characters from there on. It finds a token
	// in a value even where YAML has joined several lines.
	skip int
}

// fail abandons the file; catch turns that into an error.
func (p place) fail(suggestion, format string, args ...any) {
	line, column := p.resolve()
	panic(&Error{line, column, p.endOf(line, column), fmt.Sprintf(format, args...), suggestion})
}

func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*err = cause
	default:
		panic(cause)
	}
}

func (p place) resolve() (line, column int) {
	left := p.skip
	for line, from := p.line, p.column; p.skip > 0 && line <= len(p.lines); line, from = line+1, 1 {
		for i, r := range []rune(p.lines[line-1]) {
			if i+1 < from || unicode.IsSpace(r) {
				continue
			}
			if left--; left < 0 {
				return line, i + 1
			}
		}
	}
	return max(p.line, 1), max(p.column, 1)
}

func (p place) endOf(line, column int) int {
	if line > len(p.lines) {
		return column + 1
	}
	runes := []rune(p.lines[line-1])
	rest := string(runes[min(column-1, len(runes)):])
	_, size := syntax.Scan(rest)
	return column + max(utf8.RuneCountInString(rest[:size]), 1)
}

// quote shows a user's text in a message: short, and without control characters.
func quote(s string) string { return "`" + wording.Shortened(wording.Printable(s), 40) + "`" }
