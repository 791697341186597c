package series

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

var (
	wordSpan   = regexp.MustCompile(`\S+`)
	phraseSpan = regexp.MustCompile(`\S+(?: \S+)*`)
)

// namesByPosition reads names that run over several lines of aligned text: each
// phrase belongs to the column that it stands above. It returns the top line's row.
func (t *table) namesByPosition(first int) (names []string, top int) {
	if t.delimiter != ' ' || t.source == "" {
		return nil, 0
	}
	spans := func(r int, pattern *regexp.Regexp) (texts []string, places [][2]int) {
		line := t.rawLine(int(t.lines[r]))
		for _, at := range pattern.FindAllStringIndex(line, 100) {
			texts = append(texts, line[at[0]:at[1]])
			places = append(places, [2]int{utf8.RuneCountInString(line[:at[0]]), utf8.RuneCountInString(line[:at[1]])})
		}
		return texts, places
	}
	_, columns := spans(first, wordSpan)
	if len(columns) != t.filled(first) || len(columns) < 2 {
		return nil, 0
	}
	joined := make([]string, len(columns))
	for r := first - 1; r >= max(first-3, 0) && t.filled(r) > 0 && !t.isUnitRow(r); r-- {
		phrases, places := spans(r, phraseSpan)
		previous := -1
		for i, place := range places {
			distance := func(c [2]int) int { return max(c[0]-place[1], place[0]-c[1]) }
			nearest := slices.Index(columns, slices.MinFunc(columns, func(a, b [2]int) int { return distance(a) - distance(b) }))
			spansTwo := slices.ContainsFunc(columns, func(c [2]int) bool { return c != columns[nearest] && distance(c) < 0 })
			if nearest <= previous || spansTwo || strings.Contains(phrases[i], ":") {
				return names, top
			}
			joined[nearest], previous = strings.TrimSpace(phrases[i]+" "+joined[nearest]), nearest
		}
		if r < first-1 && len(phrases) > 1 {
			names, top = slices.Clone(joined), r
		}
	}
	return names, top
}

// withGroupNames completes names that repeat or are missing by the row above, where each is written once.
func (t *table) withGroupNames(names []string, above int) []string {
	counts := map[string]int{}
	for c, name := range names {
		if t.holdsValues(c) && !namesTime(name) {
			counts[name]++
		}
	}
	if above < 0 || t.delimiter == ' ' || t.filled(above) < 2 || t.isUnitRow(above) {
		return names
	}
	group := ""
	for c, name := range names {
		if t.kind(above, c) != emptyCell {
			group = t.cell(above, c)
		}
		if counts[name] > 1 && name != "" || name == "" && t.kind(above, c) == textCell {
			names[c] = strings.TrimSpace(group + " " + name)
		}
	}
	return names
}
