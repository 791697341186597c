package series

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// An Error says why a file cannot be read, and where.
type Error struct {
	// Line and Column count from 1, and are 0 where there is no such place.
	// Outside text files, Line is a row.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Message names the place, the cause and the way out.
	Message string `json:"message"`
	// Option names the option that settles the matter, if one does: "sheet",
	// "columns", "rows", "transform", "decimal", "layout", "dates", "encoding", "time",
	// "inputs", "by" or "where".
	// With "where", Preview.Groups holds the choice, and Options.By settles it too.
	Option string `json:"option,omitempty"`
	// Preview holds as much as was known when reading stopped. It may be nil.
	Preview *Preview `json:"preview,omitempty"`
}

func (e *Error) Error() string { return e.Message }

func errorf(format string, args ...any) *Error {
	return &Error{Message: fmt.Sprintf(format, args...)}
}

func errorOnLine(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf("line %d: %s", line, fmt.Sprintf(format, args...))}
}

func (e *Error) setBy(option string) *Error {
	e.Option = option
	return e
}

// A ChoiceError says that the file is fine, but that Options.Columns must say
// which of its columns the model gets.
type ChoiceError struct {
	Want    []string `json:"want"`
	Preview Preview  `json:"preview"`
}

func (e *ChoiceError) Error() string {
	if len(e.Want) == 1 {
		message := "several columns could be the series; choose one of " + listCandidates(e.Preview.Columns)
		if len(e.Preview.Columns) > 2 && e.Preview.Columns[0].Role == Candidate && slices.Contains([]string{"col1", "row1"}, e.Preview.Columns[0].Name) {
			message += `, or the layout "wrapped" if it is one series that runs on from line to line`
		}
		return message
	}
	return fmt.Sprintf("the names do not say which column is which; choose the columns for %s, in that order, among %s",
		list(e.Want), listCandidates(e.Preview.Columns))
}

func listCandidates(columns []Column) string {
	var names []string
	for _, c := range columns {
		if c.Role == Candidate {
			names = append(names, fmt.Sprintf("%s (%d)", quote(c.Name), c.Number))
		}
	}
	return list(names)
}

// list joins items, and counts those for which a message has no room.
func list(items []string) string {
	const most = 20
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

func listQuoted(texts []string) string {
	quoted := make([]string, len(texts))
	for i := range min(len(texts), 20) {
		quoted[i] = quote(texts[i])
	}
	return list(quoted)
}

// quote makes a user's text short and harmless enough for a message.
func quote(s string) string { return strconv.Quote(wording.Shortened(s, 40)) }
