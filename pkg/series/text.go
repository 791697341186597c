package series

import (
	"iter"
	"regexp"
	"strings"
)

var (
	separatorHint = regexp.MustCompile(`^"?sep=([,;|\t])"?[,;\t]*\n`)
	// R prints the position of each line's first value: [1], [12].
	consolePosition = regexp.MustCompile(`^\[\d+\]\s+`)
	elision         = regexp.MustCompile(`^(?:\.{2,3}|…|⋮)(?:\s+(?:\.{3}|…|⋮))*$|^\[ reached (?:getOption|'max')|^# \S+ (?:with )?[\d,]+ more rows`)
	spacedDateStart = regexp.MustCompile(`^(?:\d{4} [QW]\d\d?|Q[1-4] \d{4}|(?:\d\d?\.? )?\pL{3,12}\.?(?: \d\d?,)? [12]\d{3}|` +
		`\d{4}\. \d\d?\. \d\d?\.|\d\d?\. \d\d?\. \d{4}|\d{4}[년年] \d\d?[월月](?: \d\d?[일日])?)\s`)
	// unquotedDate has a comma that parts no fields.
	unquotedDate = regexp.MustCompile(`^\pL{3,9}\.? \d\d?, [12]\d{3},`)
	ruler        = regexp.MustCompile(`^[-=+|:_ \t]*[-=_]{3}[-=+|:_ \t]*$`)
)

// parseText splits delimited or space-aligned text into cells.
func parseText(text string, opts Options) (*grid, error) {
	g := &grid{format: textFormat, source: text}
	number := 0
	if hint := separatorHint.FindStringSubmatch(text[:min(len(text), 100)]); hint != nil {
		g.delimiter, text, number = hint[1][0], text[len(hint[0]):], 1
	} else {
		var err error
		if g.delimiter, err = findDelimiter(text, opts); err != nil {
			return nil, err
		}
	}
	lines := strings.Count(text, "\n") + 1
	g.reserve(lines, lines+strings.Count(text, string(g.delimiter)))
	for text != "" {
		number++
		line, rest, _ := strings.Cut(text, "\n")
		trimmed := trimCell(line)
		if trimmed != "" && strings.IndexByte(".[#…⋮", trimmed[0]) >= 0 && trimmed != ".." && elision.MatchString(trimmed) {
			return nil, errorOnLine(number, "%s stands for rows that a console left out; save the whole series to a file", quote(trimmed))
		}
		switch {
		case isComment(trimmed):
			text = rest
			continue
		case trimmed == "" && (g.delimiter != '\t' || !strings.Contains(line, "\t")):
			g.endRow(number)
			text = rest
			continue
		case g.delimiter == ' ' && trimmed[0] == '[' && consolePosition.MatchString(trimmed):
			if !g.runsOn { // what stands above is R's account of the vector
				g = &grid{format: textFormat, delimiter: ' ', source: g.source, runsOn: true}
			} else if strings.HasPrefix(trimmed, "[1]") {
				return nil, errorOnLine(number, "a second vector starts here; paste one vector, or a data frame of several")
			}
			text = text[strings.IndexByte(text, ']')+1:]
		case g.delimiter == ' ' && spacedDate(trimmed) != "":
			_, text, _ = strings.Cut(text, spacedDate(trimmed))
			g.add(spacedDate(trimmed))
		case g.delimiter == ',' && line[0] >= 'A' && strings.Contains(line, ", ") && unquotedDate.MatchString(line):
			date := unquotedDate.FindString(line)
			g.add(strings.TrimSuffix(date, ","))
			text = text[len(date):]
		case g.delimiter == '|' && trimmed[0] == '|':
			text = text[strings.IndexByte(text, '|')+1:]
		}
		rest = splitRecord(text, g.delimiter, g.add)
		g.endRow(number)
		number += strings.Count(strings.TrimSuffix(text[:len(text)-len(rest)], "\n"), "\n")
		text = rest
		if err := checkSize(max(len(g.kinds), g.height()), 1); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// spacedDate returns the date that starts a line, if it has spaces in it: "Jan 1974".
func spacedDate(line string) string {
	head := line[:min(len(line), 32)]
	if strings.Trim(head, "0123456789.-+e \t") == "" && !strings.Contains(head, ". ") {
		return ""
	}
	if date := strings.TrimSpace(spacedDateStart.FindString(head)); classify(date) == dateCell {
		return date
	}
	return ""
}

// isComment knows comments, console prompts, code fences and rulers.
func isComment(line string) bool {
	if line == "" || isDigit(line[0]) {
		return false
	}
	if line[0] == '#' {
		end := strings.IndexAny(line+" ", ",;\t ")
		return !formulaError.MatchString(line[:end])
	}
	for _, marker := range []string{"%", "//", "```", ">>>"} {
		if strings.HasPrefix(line, marker) {
			return true
		}
	}
	if prompt, ok := strings.CutPrefix(line, "> "); ok {
		return prompt != "" && !isDigit(prompt[0])
	}
	return len(line) > 3 && strings.IndexAny(line[1:], "-=_:| ") == 0 && ruler.MatchString(line)
}

// splitRecord hands each field of the first record to emit, and returns the
// text after it. Unlike encoding/csv it takes a quote that does not close
// properly as a plain character, so that a title cannot swallow the table.
func splitRecord(text string, delimiter byte, emit func(string)) (rest string) {
	padding, stops := " \t", "\n"+string(delimiter)
	switch delimiter {
	case '\t':
		padding = " "
	case ' ':
		stops = "\n \t"
	case 0:
		stops = "\n"
	}
	for {
		if text != "" && text[0] <= ' ' {
			text = strings.TrimLeft(text, padding)
		}
		if delimiter == ' ' && (text == "" || text[0] == '\n' || strings.HasPrefix(text, "# ")) {
			_, rest, _ = strings.Cut(text, "\n")
			return rest
		}
		field, after, quoted := cutQuoted(text, padding, stops)
		if !quoted {
			end := lengthBefore(text, stops)
			field, after = text[:end], text[end:]
			if value, _, ok := strings.Cut(field, " # "); ok && classify(trimCell(value)) == numberCell {
				emit(value)
				_, rest, _ = strings.Cut(after, "\n")
				return rest
			}
		}
		emit(field)
		if after == "" || after[0] == '\n' {
			return strings.TrimPrefix(after, "\n")
		}
		text = after[1:]
	}
}

// lengthBefore returns the length of text up to the first of stops, none of which is
// a digit. On short fields it is faster than strings.IndexAny.
func lengthBefore(text, stops string) int {
	for i := range len(text) {
		if c := text[i]; !isDigit(c) && strings.IndexByte(stops, c) >= 0 {
			return i
		}
	}
	return len(text)
}

// cutQuoted cuts a quoted field, which must be followed by one of stops.
func cutQuoted(text, padding, stops string) (field, after string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", "", false
		}
		end += next
		if after = text[end+1:]; strings.HasPrefix(after, `"`) {
			continue
		}
		if !strings.Contains(stops, " ") {
			after = strings.TrimLeft(after, padding)
		}
		field = text[1:end]
		ok = (after == "" || strings.IndexByte(stops, after[0]) >= 0) && !holdsRows(field)
		return strings.ReplaceAll(field, `""`, `"`), after, ok
	}
}

// holdsRows reports whether a quoted field has lines that start like data, as
// when two stray quotes, such as ditto marks, happen to pair up.
func holdsRows(field string) bool {
	_, more, _ := strings.Cut(field, "\n")
	for line := range strings.Lines(more) {
		if end := strings.IndexAny(line, ",;\t"); end > 0 && classify(line[:end]).isValue() {
			return true
		}
	}
	return false
}

// contentLines yields the lines that are neither blank nor comments, with their numbers.
func contentLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			if trimmed := trimCell(line); trimmed != "" && !isComment(trimmed) && !yield(number, line) {
				return
			}
		}
	}
}
