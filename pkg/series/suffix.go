package series

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// What stands after a number: a unit, or an agency's flag for an estimate or a break.

var (
	units = wordSet("kg|g|mg|µg|μg|ug|ng|pg|t|kt|mt|lb|lbs|oz|km|m|cm|mm|µm|μm|um|nm|in|ft|mi|l|dl|cl|ml|µl|μl|ul|gal|m2|m²|m3|m³|km2|km²|ha|" +
		"ns|us|µs|ms|s|sec|secs|seconds|min|mins|minutes|h|hr|hrs|hour|hours|day|days|week|weeks|month|months|yr|yrs|years|" +
		"hz|khz|mhz|ghz|v|mv|kv|ma|w|kw|mw|gw|wh|kwh|mwh|gwh|twh|j|kj|mj|cal|kcal|pa|hpa|kpa|mpa|bar|mbar|psi|mmhg|mph|kph|" +
		"liter|liters|litre|litres|gram|grams|tons|tonnes|meter|meters|metre|metres|miles|feet|inches|mol|mmol|µmol|μmol|umol|nmol|iu|cfu|kb|mb|gb|tb|ppm|ppb|°|°c|°f|℃|degc|degf|usd|eur|gbp|chf|jpy|cny")
	// attachedFlag may touch its number. A looseFlag needs a space, or 12b might be a name.
	attachedFlag = regexp.MustCompile(`^(?:[*†‡§#^ᵃᵇᶜᵈᵉᵖʳᴱᴾᴿ]{1,3}|[eprEPR]|[a-z]\)|(?i:[(\[](?:[a-z]{1,2}(?:, ?[a-z])*|\d|note \d+|prov\w*\.?|est\w*\.?|rev\w*\.?|prel\w*\.?)[)\]]))$`)
	looseFlag    = regexp.MustCompile(`^(?:[bcdefinprsuz]{1,3}|[aAEPRSU]|[)\]]|(?i:est\.?|prov\.?|provisional|estimated?|revised|preliminary))$`)
	// numberedNote follows a number that is no 10, whose raised digit may be a power.
	numberedNote = regexp.MustCompile(`^(-?\d[\d., ]*?)(?: (\d[)/])| ?(⁽?[¹²³⁴-⁹]⁾?))$`)
)

func isPhysicalUnit(word string) bool {
	top, bottom, isRatio := strings.Cut(strings.ToLower(word), "/")
	return units[top] && (!isRatio || units[bottom] || bottom == "d") && word != "M" && word != "T"
}

// cutSuffix parts a number from its unit or flag. It returns any other text whole.
func cutSuffix(s string) (number, suffix string) {
	if last, _ := utf8.DecodeLastRuneInString(s); strings.ContainsRune(")/¹²³⁴⁵⁶⁷⁸⁹⁾", last) {
		if m := numberedNote.FindStringSubmatch(s); m != nil && (m[1] != "10" || m[3] == "") {
			return m[1], m[2] + m[3]
		}
	}
	digits := strings.IndexFunc(s, unicode.IsDigit)
	for i := digits + 1; digits >= 0 && i < len(s); i++ {
		r, _ := utf8.DecodeRuneInString(s[i:])
		isExponent := strings.ContainsRune("eEdD", r) && i+1 < len(s) && (isDigit(s[i+1]) || s[i+1] == '+' || s[i+1] == '-')
		if !utf8.RuneStart(s[i]) || isExponent || unicode.IsDigit(r) || unicode.IsSpace(r) || strings.ContainsRune("+-.,'’", r) {
			continue
		}
		number, suffix = strings.TrimRightFunc(s[:i], unicode.IsSpace), s[i:]
		spaced := len(number) < i
		isFlag := attachedFlag.MatchString(suffix) || spaced && looseFlag.MatchString(suffix) && monthNumber(suffix) == 0
		if isFlag || isPhysicalUnit(suffix) && (spaced || len(suffix) > 1 || strings.Contains("gmsh", suffix)) {
			return strings.TrimSpace(strings.TrimSuffix(number, "%")), suffix
		}
		if r != '%' {
			break
		}
	}
	return s, ""
}

// A suffixes lists the different marks beside a column's numbers, with the first row of each.
type suffixes struct {
	marks []string
	rows  []int
	count int
}

func (s *suffixes) add(mark string, r int) {
	if s.count++; len(s.marks) < 8 && !slices.Contains(s.marks, mark) {
		s.marks, s.rows = append(s.marks, mark), append(s.rows, r)
	}
}

// suffixesIn sorts the marks beside a column's numbers, and counts the numbers.
func (t *table) suffixesIn(c *column, rows []int) (unit, currency, flag suffixes, numbers int) {
	var either suffixes // d and s are days and seconds, or flags
	for _, r := range rows {
		if r == gapRow || t.kind(r, c.at()) != numberCell {
			continue
		}
		cell := t.cell(r, c.at())
		if numbers++; isPlain(cell) {
			continue
		}
		if at := strings.IndexFunc(cell, func(r rune) bool { return unicode.Is(unicode.Sc, r) }); at >= 0 {
			sign, _ := utf8.DecodeRuneInString(cell[at:])
			currency.add(string(sign), r)
		}
		_, suffix := cutSuffix(cell)
		if strings.ContainsAny(cell, "%％") {
			unit.add("%", r)
		}
		switch {
		case suffix == "d" || suffix == "s":
			either.add(suffix, r)
		case isPhysicalUnit(suffix):
			unit.add(sameUnit(suffix), r)
		case suffix != "":
			flag.add(suffix, r)
		}
	}
	into := &flag
	if unit.count+either.count == numbers {
		into = &unit
	}
	for i, mark := range either.marks {
		if into == &unit {
			mark = sameUnit(mark)
		}
		into.add(mark, either.rows[i])
	}
	into.count += either.count - len(either.marks)
	return unit, currency, flag, numbers
}

// sameUnit is equal for spellings of one unit.
func sameUnit(unit string) string {
	lower := strings.NewReplacer("μ", "u", "µ", "u", "lbs", "lb").Replace(strings.ToLower(unit))
	if name := timeUnits[lower]; name != "" {
		return name
	}
	if unit[0] == 'M' && len(unit) > 1 && unit != strings.ToUpper(unit) || unit == "MW" { // mega, not milli
		return unit
	}
	return lower
}

// checkUnits refuses a column whose numbers are in several units, by their own cells or by a column of units.
func (t *table) checkUnits(c *column, rows []int, columns []*column) error {
	unit, currency, _, numbers := t.suffixesIn(c, rows)
	if slices.Equal(unit.marks, []string{"m"}) && unit.count < numbers && unit.rows[0] != rows[0] {
		return t.errorAt(unit.rows[0], c.at(), "%s in %s may be millions, among numbers that are not; write them all in one unit", quote(t.cell(unit.rows[0], c.at())), quote(c.Name))
	}
	at := c.at()
	if beside := t.unitsBeside(c, rows, columns); len(unit.marks) == 0 && len(beside.marks) > 1 {
		unit = beside
	}
	for _, s := range []suffixes{unit, currency} {
		if len(s.marks) > 1 {
			first, other := 0, 1
			if s.rows[1] < s.rows[0] {
				first, other = 1, 0
			}
			return t.errorAt(s.rows[other], at, "%s in %s is in %s, and %s on %s is in %s; write them all in one unit",
				quote(t.cell(s.rows[other], at)), quote(c.Name), s.marks[other], quote(t.cell(s.rows[first], at)), t.lineName(s.rows[first]), s.marks[first])
		}
	}
	return nil
}

// unitsBeside returns the units in the column after c, or in one named "unit" that follows no other column of values.
func (t *table) unitsBeside(c *column, rows []int, columns []*column) (found suffixes) {
	isNamed := func(other *column) bool { return unitNames[nameKey(other.header)] }
	mayBeUnits := func(other *column) bool { return isNamed(other) || other.header == "" }
	at := slices.IndexFunc(columns[:min(len(columns), 100)], func(other *column) bool {
		followsValues := func(before *column) bool { return before.Number == other.Number-1 && before.Role == Candidate }
		return other.kind == textCell && (other.Number == c.Number+1 && (c.Role != Time || other.header == "") ||
			c.Role == Candidate && isNamed(other) && !slices.ContainsFunc(columns, followsValues))
	})
	// A "unit" may also be a ward or a machine.
	all, some := true, false
	for i := 0; at >= 0 && i < len(rows) && (all || mayBeUnits(columns[at])); i++ {
		if r := rows[i]; r != gapRow && t.kind(r, c.at()) == numberCell && t.kind(r, columns[at].at()) != emptyCell {
			cell := t.cell(r, columns[at].at())
			isKnown := isPhysicalUnit(cell) && (len(cell) > 2 || cell == strings.ToLower(cell) || isNamed(columns[at]))
			all, some = all && isKnown, some || isKnown && len(cell) > 1 || isNamed(columns[at]) && magnitude.MatchString(cell)
			found.add(sameUnit(cell), r)
		}
	}
	if all || some && (isNamed(columns[at]) || columns[at].header == "" && found.count == len(rows)) {
		return found
	}
	return suffixes{}
}

var (
	unitNames = wordSet("unit|units|uom|unitofmeasure|unitmeasure|einheit|unité|unidad|unidade|unità|eenheid|単位|单位")
	magnitude = regexp.MustCompile(`(?i)%|\b(?:thousand|million|billion|percent|tausend|tsd|mio|millier|miles|millones|1 ?000)`)
)

// noteSuffixes tells of the flags that were dropped from a column, and of a unit that only some of it has.
func (t *table) noteSuffixes(c *column, rows []int, n *notes) {
	unit, _, flag, numbers := t.suffixesIn(c, rows)
	if flag.count > 0 {
		n.addf("%s has flags after %d of its numbers (%s), the first on %s. The numbers were taken, and the flags left out.",
			quote(c.Name), flag.count, list(flag.marks), t.lineName(flag.rows[0]))
	}
	if unit.count > 0 && unit.count < numbers {
		n.addf("Only %d of the numbers in %s have a unit (%s); the others were taken to be in the same.", unit.count, quote(c.Name), unit.marks[0])
	}
}
