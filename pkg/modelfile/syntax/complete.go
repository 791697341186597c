package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// A Completion is a word that may stand at some place.
type Completion struct {
	// Text is what to insert. About is a usage or a description.
	Text, About string
}

func lineAt(lines []line, offset int) line {
	after := slices.IndexFunc(lines, func(l line) bool { return l.begin > offset })
	if after < 0 {
		after = len(lines)
	}
	return lines[max(after-1, 0)]
}

// Complete returns the words that could take the place of text[start:offset], the part of a word before the cursor.
func Complete(text string, offset int) (start int, completions []Completion) {
	offset = min(max(offset, 0), len(text))
	lines := splitLines(text)
	l := lineAt(lines, offset)
	start = len(strings.TrimRightFunc(text[:offset], isInName))
	if kind, _ := Scan(text[start:offset]); kind == Number || offset > l.comment {
		return start, nil
	}
	for _, c := range candidates(text, lines, l, start) {
		if strings.HasPrefix(strings.ToLower(c.Text), strings.ToLower(text[start:offset])) && !slices.Contains(completions, c) {
			completions = append(completions, c)
		}
	}
	return start, completions
}

func candidates(text string, lines []line, l line, start int) (all []Completion) {
	offer := func(words []Word, suffix string) {
		for _, w := range words {
			all = append(all, Completion{w.Name + suffix, w.About})
		}
	}
	declared := func(sections ...string) {
		for _, section := range sections {
			for _, e := range entries(text, lines, section) {
				if name := e.name(); name != "" && (e.from < e.to || section == "inputs") {
					all = append(all, Completion{name, cmp.Or(e.about, "under "+section)})
				}
			}
		}
	}
	switch inValue := strings.ContainsAny(text[min(l.body, start):start], ":~="); {
	case start == l.begin || l.heading && start <= l.start:
		offer(slices.DeleteFunc(Keys(), func(key Word) bool {
			return slices.ContainsFunc(lines, func(other line) bool { return other != l && other.heading && other.section == key.Name })
		}), ":")
	case choices[l.section] != nil:
		offer(choices[l.section], "")
	case slices.Contains(textKeys, l.section) || l.section == "inputs":
	case l.section == "parameters" && inValue:
		offer(Priors(), "(")
		declared("constants")
	case l.section == "example" && !inValue:
		declared("parameters")
	case (l.section == "derivatives" || l.section == "noise") && !inValue:
		declared("state")
	case inValue || l.heading || slices.Contains([]string{"step", "reactions", "events", "constraints"}, l.section):
		declared("parameters", "state", "inputs", "constants", "define", "derived", "step")
		if offer(keywords, ""); l.section == "events" {
			offer(eventWords, "")
		}
		offer(Functions(), "(")
	}
	return all
}

// Indent returns what a new line should start with when Enter is pressed at an offset.
func Indent(text string, offset int) string {
	offset = min(max(offset, 0), len(text))
	l := lineAt(splitLines(text), offset)
	before := text[l.begin:min(offset, l.end)]
	indent := before[:len(before)-len(strings.TrimLeft(before, " "))]
	opens := l.heading && l.body == l.codeEnd && offset >= l.codeEnd
	switch {
	case opens && slices.Contains([]string{"step", "reactions", "events", "constraints", "inputs", "columns"}, l.section):
		return indent + "  - "
	case opens:
		return indent + "  "
	case strings.HasPrefix(before[len(indent):], "- ") && len(strings.TrimSpace(before)) > 1:
		return indent + "- "
	}
	return indent
}
