package series

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Which rows at the edges of a table are data.

// belongs reports whether a row with gaps or faulty cells is part of the data of its neighbour.
func (t *table) belongs(r, neighbour int) bool {
	m := t.match(r)
	if m.misfits == 0 {
		return m.values+m.marks > 0
	}
	if r < neighbour && t.kind(r, t.dateColumn()) == textCell && slices.Contains(t.kinds, dateCell) {
		return false
	}
	if m.values > 0 && r == neighbour+1 && t.isUnfinished(r) {
		return true
	}
	return m.values > 0 && t.isFaultyRow(r) && (m.values >= m.misfits || t.continues(r, neighbour))
}

// isUnfinished knows a full row that has the next time, or in which one word, such as "pending", stands for several values.
func (t *table) isUnfinished(r int) bool {
	var words []string
	hasTime := false
	for c, k := range t.row(r) {
		at := func(r int) float64 { return readNumeral(t.cell(r, c)).point }
		switch {
		case !t.holdsValues(c):
		case k == textCell:
			words = append(words, t.cell(r, c))
		case k == t.kinds[c] && r > 2:
			hasTime = hasTime || k == dateCell || countsByOne([]float64{at(r - 3), at(r - 2), at(r - 1), at(r)})
		}
	}
	return t.delimiter != ' ' && t.filled(r) == len(t.kinds) && (hasTime && t.match(r).values > 1 || len(words) > 1 && len(slices.Compact(words)) == 1)
}

// dateColumn returns the first column of dates, or else the first of all.
func (t *table) dateColumn() int { return max(slices.Index(t.kinds, dateCell), 0) }

// isFaultyRow tells a row of data with a wrong cell from a header or a footer
// that has numbers in it, which starts with text.
func (t *table) isFaultyRow(r int) bool {
	c := slices.IndexFunc(t.kinds, kind.isValue)
	if t.kind(r, c) == textCell || t.delimiter == ' ' && t.kind(r, 0) == textCell && t.kinds[0] != textCell {
		return false
	}
	return !slices.ContainsFunc(t.cells(r), isTimeName) && (t.delimiter != ' ' || t.kind(r, 0) != textCell || t.filled(r) == len(t.kinds))
}

// continues reports whether a row's first value goes on from its neighbour's, as the next time does.
func (t *table) continues(r, neighbour int) bool {
	c := slices.IndexFunc(t.kinds, kind.isValue)
	if t.kind(r, c) != t.kinds[c] || t.delimiter == ' ' && t.filled(r) > t.filled(neighbour) {
		return false
	}
	beyond := neighbour + 1
	if r > neighbour {
		beyond = neighbour - 1
	}
	if t.kinds[c] == dateCell || beyond < 0 || beyond >= t.height() {
		return t.kinds[c] == dateCell
	}
	at := func(r int) float64 { return readNumeral(t.cell(r, c)).value('.') }
	step, usual := at(r)-at(neighbour), at(neighbour)-at(beyond)
	return t.match(r).values > 1 || step*usual > 0 && math.Abs(step) <= 3*math.Abs(usual)
}

var formatCode = regexp.MustCompile(`^\d*[sdn]$`)

// isFormatRow knows the widths and types under the header of an RDB file: 5s, 20d, 14n.
func (t *table) isFormatRow(r int) bool {
	return t.filled(r) > 1 && len(t.cell(r, 0)) > 1 && formatCode.MatchString(t.cell(r, 0)) && !slices.ContainsFunc(t.cells(r), func(cell string) bool { return !formatCode.MatchString(cell) })
}

// isHeading knows a line of text alone in a table of several columns whose first is no label.
func (t *table) isHeading(r int) bool {
	return t.kind(r, 0) == textCell && t.filled(r) == 1 && len(t.kinds) > 1 && t.delimiter != 0 && !t.isHeaded() &&
		(t.kinds[0] != numberCell || t.header >= 0 && namesTime(t.headerOf(0)))
}

// skipMetadata passes over rows such as "ID, 4410" above labels that all have digits in them, as periods do.
func (t *table) skipMetadata(first int) int {
	if t.kinds[0] != textCell || t.isHeaded() {
		return first
	}
	hasYear := func(r int) bool { return yearInLabel.MatchString(t.cell(r, 0)) }
	start := first
	for start < min(t.height(), first+maxHeaderRows) && !hasYear(start) {
		start++
	}
	labelled := 0
	for r := start; r < min(t.height(), start+20) && hasYear(r); r++ {
		labelled++
	}
	if labelled > max(start-first, 3) {
		return start
	}
	return first
}

// markGaps takes an agency's marks in some rows for gaps, where they stand among numbers.
func (t *table) markGaps(from, to int) {
	for r := from; r < to; r++ {
		for c, k := range t.row(r) {
			if k != textCell || c >= len(t.kinds) || t.kinds[c] != numberCell || !isAgencyMark(t.cell(r, c)) {
				continue
			}
			if isHeader := from > 0 && t.cell(r, c) == t.cell(from-1, c) && t.match(r).values == 0; !isHeader {
				t.row(r)[c] = missingCell
			}
		}
	}
}

// noteLeftOut tells of the rows from one to before another that are neither names, units nor titles.
func (t *table) noteLeftOut(from, to int) {
	for r := from; r < to; r++ {
		if r != t.header && (t.match(r).values > 0 && t.delimiter != ' ' || r > t.header && t.header >= 0 && t.valued > 1 && t.filled(r) > 0) {
			t.notes.addf("The data start on %s. Other rows above it were taken for metadata or units and left out, such as %s.",
				t.lineName(to), quote(strings.TrimSpace(strings.Join(t.cells(r), " "))))
			return
		}
	}
}
