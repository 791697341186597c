package syntax

import (
	"slices"
	"strings"
)

// A line is one line of a file. Its positions count bytes from the file's start.
type line struct {
	// Its code runs from start to codeEnd, and any comment from comment to end.
	begin, start, codeEnd, comment, end int
	// section is the top-level key that it is under, or for a heading, that it gives.
	section string
	heading bool
	// body follows a heading's colon. Elsewhere it is start.
	body int
}

func (l line) blank() bool { return l.start >= l.codeEnd }

func (l line) indent() int { return l.start - l.begin }

func splitLines(text string) (lines []line) {
	begin, top, section := 0, -1, ""
	for raw := range strings.SplitSeq(text, "\n") {
		content := strings.TrimSuffix(raw, "\r")
		l := line{begin: begin, end: begin + len(content), comment: begin + commentStart(content)}
		l.codeEnd = begin + len(strings.TrimRight(text[begin:l.comment], " \t"))
		l.start = l.codeEnd - len(strings.TrimLeft(text[begin:l.codeEnd], " \t\ufeff"))
		code := text[l.start:l.codeEnd]
		if l.body = l.start; !l.blank() && !strings.HasPrefix(code, "-") && !strings.HasPrefix(code, "```") && (top < 0 || l.indent() <= top) {
			key, _, complete := strings.Cut(code, ":")
			if section, l.heading, top = strings.TrimSpace(key), true, len(raw)-len(strings.TrimLeft(raw, " ")); complete {
				l.body += len(key) + 1
			}
		}
		l.section = section
		lines, begin = append(lines, l), begin+len(raw)+1
	}
	return lines
}

// commentStart returns where a line's comment starts, or its length.
func commentStart(content string) int {
	for i := 0; i < len(content); i++ {
		opens := i == 0 || strings.ContainsRune(" \t[{", rune(content[i-1]))
		switch c := content[i]; {
		case c == '#' && (i == 0 || content[i-1] == ' ' || content[i-1] == '\t'):
			return i
		case opens && (c == '"' || c == '\''):
			i += strings.IndexByte(content[i+1:], c) + 1
		}
	}
	return len(content)
}

// An entry is a name that a section declares, and the place of its value.
type entry struct {
	// key includes any brackets.
	key, about string
	from, to   int
	// inFlow is set inside `{…}`.
	inFlow bool
}

func (e entry) name() string {
	name, _, _ := strings.Cut(e.key, "[")
	return strings.TrimSpace(name)
}

// entries returns what some sections declare. In a list such as `inputs`, a name has no value.
func entries(text string, lines []line, sections ...string) (all []entry) {
	code := []byte(text) // without comments
	for _, l := range lines {
		copy(code[l.comment:l.end], strings.Repeat(" ", l.end-l.comment))
	}
	for i, heading := range lines {
		if !heading.heading || !slices.Contains(sections, heading.section) {
			continue
		}
		body, end := lines[i+1:], heading.codeEnd
		if next := slices.IndexFunc(body, func(l line) bool { return l.heading }); next >= 0 {
			body = body[:next]
		}
		body = slices.DeleteFunc(slices.Clone(body), line.blank)
		if len(body) > 0 {
			end = body[len(body)-1].codeEnd
		}
		all = append(all, sectionEntries(text, string(code), span{heading.body, end}, body)...)
	}
	return all
}

func sectionEntries(text, code string, whole span, body []line) (all []entry) {
	if whole = whole.trimmed(code); whole.from < whole.to && strings.ContainsRune("{[", rune(code[whole.from])) {
		for _, item := range items(code, whole) {
			all = append(all, readEntry(code, item))
			all[len(all)-1].inFlow = true
		}
		return all
	}
	if len(body) == 0 && whole.from < whole.to {
		return []entry{readEntry(code, whole)}
	}
	for _, l := range body {
		if last := len(all) - 1; l.indent() > body[0].indent() {
			value := span{all[last].from, l.codeEnd}.trimmed(code)
			all[last].from, all[last].to = value.from, value.to
			continue
		}
		e := readEntry(code, span{l.codeEnd - len(strings.TrimLeft(code[l.start:l.codeEnd], "- ")), l.codeEnd})
		e.about = strings.TrimLeft(text[l.comment:l.end], "# ")
		all = append(all, e)
	}
	return all
}

func readEntry(code string, s span) entry {
	key := code[s.from:s.to]
	end := strings.IndexAny(key, ":~=<")
	if end < 0 {
		return entry{key: strings.Trim(key, ` "'`), from: s.to, to: s.to}
	}
	after := end + 1
	if strings.HasPrefix(key[end:], "<-") {
		after++
	}
	value := span{s.from + after, s.to}.trimmed(code)
	return entry{key: strings.Trim(key[:end], ` "'`), from: value.from, to: value.to}
}

type span struct{ from, to int }

func (s span) trimmed(code string) span {
	s.from = s.to - len(strings.TrimLeft(code[s.from:s.to], " \t\r\n"))
	s.to = s.from + len(strings.TrimRight(code[s.from:s.to], " \t\r\n"))
	return s
}

// items splits what lies between a pair of brackets at its own commas.
func items(code string, list span) (items []span) {
	depth, from := 0, list.from+1
	for i := from; i <= list.to; i++ {
		switch {
		case i == list.to || depth == 0 && strings.ContainsRune(",]}", rune(code[i])):
			if item := (span{from, i}).trimmed(code); item.from < item.to {
				items = append(items, item)
			}
			if from = i + 1; i == list.to || code[i] != ',' {
				return items
			}
		case strings.ContainsRune("([{", rune(code[i])):
			depth++
		case strings.ContainsRune(")]}", rune(code[i])):
			depth--
		}
	}
	return items
}
