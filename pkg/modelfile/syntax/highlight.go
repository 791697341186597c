package syntax

import (
	"slices"
	"strings"
)

// A Span is a piece of a text, in bytes.
type Span struct {
	Start, End int
	Kind       Kind
}

var textKeys = []string{"name", "title", "about", "time", "columns", "values", "method"}

// Highlight returns the spans to colour, in order. They do not overlap, and none crosses a line's end.
func Highlight(text string) (spans []Span) {
	add := func(start, end int, kind Kind) {
		if start < end {
			spans = append(spans, Span{start, end, kind})
		}
	}
	for _, l := range splitLines(text) {
		if l.body > l.start {
			add(l.start, l.body-1, Key)
		}
		at := l.body
		if slices.Contains(textKeys, l.section) {
			add(span{at, l.codeEnd}.trimmed(text).from, l.codeEnd, Text)
			at = l.codeEnd
		}
		for at < l.codeEnd {
			kind, size := Scan(text[at:l.codeEnd])
			if kind == Name {
				kind = kindOfName(text[at:at+size], text[at+size:l.codeEnd], l.section)
			}
			if kind != Text {
				add(at, at+size, kind)
			}
			at += size
		}
		add(l.comment, l.end, Comment)
	}
	return spans
}

func kindOfName(name, after, section string) Kind {
	switch {
	case has(keywords, name) || section == "events" && has(eventWords, name):
		return Keyword
	case strings.HasPrefix(strings.TrimLeft(after, " "), "(") && (has(functions, name) || section == "parameters" && has(priors, name)):
		return Function
	}
	return Name
}
