package series

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	unitLike  = regexp.MustCompile(`(?i)^[(\[].*[)\]]$|^<\w+>$|^[#%°$€£]|^\pL{1,4}\.?/\pL{1,4}\d?$|^(?:units?|years|days|hours|seconds|thousands|millions|percent|individuals|yyyy.*)$`)
	wideSpace = regexp.MustCompile(`\s{2,}|\t`)

	// titleNames and metadataNames label the rows in which agencies describe each column.
	titleNames    = wordSet("title|titre|titel|título|libellé|name|description|seriesdescription|系列名称")
	metadataNames = wordSet("unit|units|einheit|unité|unidad|単位|source|quelle|fuente|frequency|multiplier|currency|decimals|" +
		"identifier|identifiant|idbank|code|serial|serialnumber|lastupdate|updated|releasedate|notes|comment|kommentar|dimension")
)

// maxHeaderRows bounds the rows of metadata between a header and its data.
const maxHeaderRows = 30

// findHeader sets the names from the rows above the data, and returns where the
// data start: the first row may turn out to be a header or units after all.
func (t *table) findHeader(first, last int) int {
	if t.isHeaded() {
		t.header, t.names = 0, t.cells(0)
		return first
	}
	if first < last && t.format != arrayFormat && t.isNumberedHeader(first, last) {
		t.header, t.names = first, t.align(t.cells(first), first+1, last)
		return first + 1
	}
	if names, top := t.namesByPosition(first); names != nil {
		t.header, t.names = top, names
		return first
	}
	best, tried, most := 0, 0, 3
	if t.delimiter != ' ' && t.hasPeriods(first) {
		most = maxHeaderRows
	}
	for r := first - 1; r >= 0 && tried < most; r-- {
		if t.filled(r) == 0 {
			if best > 0 {
				break // a blank line sets off a title
			}
			continue
		}
		if tried++; t.isFormatRow(r) {
			continue
		}
		t.above = append(t.above, r)
		names := t.align(t.headerCells(r, first), first, last)
		if score := t.headerScore(names); score > best {
			best, t.header, t.names = score, r, names
		}
	}
	if t.header < 0 {
		first = t.withLeadingGaps(first)
		t.names = t.commentedHeader(first, last)
		t.noteLeftOut(0, first)
		return first
	}
	t.names = t.withGroupNames(t.names, t.header-1)
	for r := first - 1; r > t.header; r-- {
		isMetadata := t.kind(r, t.dateColumn()) == textCell && (most == maxHeaderRows || t.valued > 1 && !namesTime(t.headerOf(0)) && metadataNames[nameKey(t.cell(r, 0))])
		if t.match(r).values > 0 && !isMetadata && !t.isFormatRow(r) { // faulty, but data
			first = r
		}
	}
	t.above = slices.DeleteFunc(t.above, func(r int) bool { return r >= first })
	t.noteLeftOut(0, first)
	if gaps := t.withLeadingGaps(first); gaps < first {
		first = gaps
		t.notes.addf("The empty cell on %s was taken for a gap. If it only sets off a title, remove it.", t.lineName(first))
	}
	if first < last && strings.Trim(strings.Join(t.cells(first), ""), "-") == "" && t.filled(first) > 0 {
		t.notes.addf("The dashes on %s were taken for part of the header. Write NA if they mark a gap.", t.lineName(first))
		return first + 1
	}
	if above := t.previousFilled(first); above > t.header && t.valued == 1 && !t.isUnitRow(above) {
		t.notes.addf("The text on %s (%s) was taken for part of the header.", t.lineName(above), quote(strings.Join(t.cells(above), " ")))
	}
	return first
}

// withLeadingGaps moves the start of a single column up over its empty cells.
func (t *table) withLeadingGaps(first int) int {
	for first-1 > t.header && t.filled(first-1) == 0 && t.isQuotedGap(first-1) {
		first--
	}
	return first
}

func (t *table) previousFilled(r int) int {
	for r--; r >= 0 && t.filled(r) == 0; {
		r--
	}
	return r
}

func isUnit(cell string) bool {
	return unitLike.MatchString(cell) || len(cell) > 1 && isPhysicalUnit(cell) && !namesTime(cell) || cell == "days" || cell == "hours"
}

func (t *table) isUnitRow(r int) bool { return slices.ContainsFunc(t.cells(r), isUnit) }

// headerScore rates a row as the header by its distinct names, of which units and numbers count least.
func (t *table) headerScore(names []string) int {
	score, covered := 0, 0
	seen := map[string]bool{"": true}
	for c, name := range names {
		if !t.holdsValues(c) {
			continue
		}
		if name != "" {
			covered++
		}
		if !seen[name] {
			seen[name] = true
			if score++; !isUnit(name) && !classify(name).isValue() {
				score += 2
			}
		}
	}
	if len(names) > 1 && covered > 0 {
		score = max(score+t.cornerScore(names[0]), 1)
	}
	switch {
	case covered == 0 && t.valued == 1 && len(names) > 1 && names[0] == "":
		return 1 // an index beside columns that are empty
	case covered == 0, 3*covered < t.valued, t.valued > 1 && 2*len(names) <= t.valued:
		return 0
	}
	return score
}

// cornerScore favours the row of names among rows of metadata, by the cell above the times.
func (t *table) cornerScore(corner string) int {
	switch key := nameKey(corner); {
	case t.delimiter == ' ' || t.kinds[0] == emptyCell:
		return 0
	case metadataNames[key] || strings.HasSuffix(corner, ":"):
		return -3
	case corner == "" && t.holdsValues(0):
		return 3
	case namesTime(corner) || titleNames[key]:
		return 1
	}
	return 0
}

// hasPeriods reports whether the rows have dates or start with years, so that a row without is no data.
func (t *table) hasPeriods(first int) bool {
	return slices.Contains(t.kinds, dateCell) || len(t.kinds) > 1 && yearInLabel.MatchString(t.cell(first, 0)) || len(t.cell(first, 0)) == 6 && isYear(float64(atoi(t.cell(first, 0))/100))
}

// aliasesOf returns the other cells that name column c, alone and joined to the header's.
func (t *table) aliasesOf(c int) (aliases []string) {
	if c < len(t.aliases) {
		return t.aliases[c]
	}
	for _, r := range t.above {
		if cell := t.cell(r, c); cell != "" && t.delimiter != ' ' && t.header >= 0 {
			aliases = append(aliases, cell)
			switch r {
			case t.header - 1:
				aliases = append(aliases, cell+" "+t.cell(t.header, c))
			case t.header + 1:
				aliases = append(aliases, t.cell(t.header, c)+" "+cell)
			}
		}
	}
	return aliases
}

// headerCells returns a row as names. White space may have split a name, or a sentence.
func (t *table) headerCells(r, first int) []string {
	cells, width := t.cells(r), t.filled(first)
	if t.delimiter == '\t' && len(cells) == 1 && width > 1 && r == first-1 && len(strings.Fields(cells[0])) == width && !isTitle(strings.Fields(cells[0])) {
		return strings.Fields(cells[0]) // typed with spaces above tabs
	}
	if t.delimiter != ' ' {
		return cells
	}
	if len(cells) == 1 && width > 1 && isTimeName(cells[0]) {
		return nil // pandas prints the name of the index on a line of its own
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return strings.HasSuffix(cell, ",") }) && !strings.HasSuffix(t.cell(first, 0), ",") {
		return nil // a title
	}
	if len(cells) <= max(width, t.valued) {
		return cells
	}
	if cells = wideSpace.Split(t.sourceLine(int(t.lines[r])), width+1); len(cells) == width || len(cells) == width-1 && width > 2 {
		return cells
	}
	return nil
}

// align moves a short header to the right if the columns that it leaves out are row names.
func (t *table) align(names []string, first, last int) []string {
	short := t.filled(first) - len(names)
	if t.format != textFormat || len(names) == 0 || short < 1 || short > 2 || names[0] == "" {
		return names
	}
	for c := range short {
		if !t.isIndex(c, first, last) {
			return names
		}
	}
	// Under "year,value" a third field is rather a decimal or a flag.
	couldBeTime := t.kind(first, 0) == dateCell || isYear(float64(atoi(t.cell(first, 0)))) || t.delimiter == ',' && t.kind(first, 0) == numberCell
	if isTimeName(names[0]) && couldBeTime && !t.isIndex(short, first, last) {
		return names
	}
	return append(make([]string, short), names...)
}

// isIndex reports whether a column starts with labels, dates or rising whole numbers.
func (t *table) isIndex(c, first, last int) bool {
	if k := t.kind(first, c); k == textCell || k == dateCell {
		return true
	}
	previous := -1
	for r := first; r <= min(last, first+20); r++ {
		if t.filled(r) == 0 {
			continue
		}
		n, err := strconv.Atoi(t.cell(r, c))
		if err != nil || n <= previous {
			return false
		}
		previous = n
	}
	return true
}

// isNumberedHeader knows a header of years, or of pandas' 0, 1, 2, beside an index.
func (t *table) isNumberedHeader(first, last int) bool {
	cells := t.cells(first)
	hasUnit := func(cell string) bool { _, suffix := cutSuffix(cell); return isPhysicalUnit(suffix) }
	if len(cells) > 1 && t.previousFilled(first) < 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !hasUnit(cell) }) {
		return !slices.ContainsFunc(t.cells(first+1), hasUnit) // depths such as 10cm
	}
	hasCorner := len(cells) > 0 && (cells[0] == "" || t.delimiter == ' ' && len(cells) == t.filled(first+1)-1)
	if above := t.previousFilled(first); !hasCorner || !t.isIndex(0, first+1, last) || above >= 0 && t.filled(above) >= len(cells) {
		return false
	}
	if cells[0] == "" {
		cells = cells[1:]
	} else if t.cell(first+1, 0) == "1" && t.cell(last, 0) == strconv.Itoa(last-first) && last-first > 2 && t.filled(last) == len(cells)+1 {
		return true // R's names, above the numbers of its rows
	}
	start := atoi(cells[0])
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return start == 0 || len(cells) > 1 && (start == 1 || isYear(float64(start)))
}

// commentedHeader returns the names in a comment just above the data, as numpy.savetxt writes them.
func (t *table) commentedHeader(first, last int) []string {
	names := t.namesInComment(int(t.lines[first])-1, first, last)
	if slices.ContainsFunc(names, isUnit) {
		if above := t.namesInComment(int(t.lines[first])-2, first, last); above != nil && !isTitle(above) {
			return above
		}
	}
	return names
}

func (t *table) namesInComment(number, first, last int) []string {
	line := t.sourceLine(number)
	if strings.IndexAny(line, "#%") != 0 || strings.Contains(line, ":") {
		return nil
	}
	delimiter := t.delimiter
	if delimiter == 0 || !strings.Contains(line, string(delimiter)) {
		delimiter = ' '
	}
	var names []string
	splitRecord(strings.TrimLeft(line, "#%"), delimiter, func(name string) { names = append(names, trimCell(name)) })
	if len(names) != max(t.filled(first), t.filled(last)) || slices.ContainsFunc(names, func(name string) bool { return classify(name).isValue() }) {
		return nil
	}
	return names
}
