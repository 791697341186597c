package series

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A kind is what a cell holds, judged by itself.
type kind uint8

const (
	emptyCell   kind = iota
	missingCell      // a mark for a missing value
	numberCell
	doubtfulCell // meant as a number but unusable: "<5", "Inf", a formula without a result
	dateCell
	textCell
)

func (k kind) isValue() bool { return k == numberCell || k == doubtfulCell || k == dateCell }
func (k kind) isGap() bool   { return k == emptyCell || k == missingCell }

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.SplitSeq(words, "|") {
		set[word] = true
	}
	return set
}

var (
	missingMarks = wordSet("na|n/a|n.a.|n.a|nan|-nan|nd|n.d.|n/d|nr|null|nil|none|missing|no data|nat|<na>|(na)|na_real_|" +
		`.|..|...|....|…|-|--|---|–|—|―|－|?|*|**|***|****|*****|:|\n|k.a.`)
	// formulaError is a spreadsheet's, in any language.
	formulaError = regexp.MustCompile(`(?i)^(?:#(?:n/?[abdv]|н/д|[¡¿]?[\pL/0]{3,12}[!?])|err:\d{3})$`)
	// agencyMarks are gaps only below a column's name and among its numbers, since x is also a name.
	agencyMarks = wordSet("x|xx|xxx|×|ｘ|(x)|[x]|/|//|///|#|·|•|_|m|mm|f|c|s|d|w|z|u|(c)|(d)|(s)|(u)|(w)|(-)|(.)|(..)|[c]|[u]|[w]|[z]|np|n.p.|nc|n.c.|n/c|" +
		"nv|n.v.|ns|n.s.|n.r.|n/r|s.o.|s/d|s.d.|k. a.|n. d.|n. a.|miss|not available|unavailable|not applicable|not reported|suppressed|" +
		"n.d|n.b.|n. b.|n.e.|n. v.|s/i|s.i.|sin dato|sin datos|brak danych|keine angabe|confidential|unknown|masked|н/д|欠測|缺测|결측")
	flaggedGap = regexp.MustCompile(`^(?:(?::|\.\.) ?(?:[a-z]{1,3}|\([a-z]\))|\.[a-z])$`)
	infinities = wordSet("inf|infinity|∞")

	doubtfulNumber = regexp.MustCompile(`(?i)^(?:(?:about|approx\.?|ca?\.|ca|[<>~≈≤≥]=?) ?-?\d[\d.,]*|-?\d[\d.,]* ?[?+]+)$`)
)

func isAgencyMark(cell string) bool { return len(cell) <= 14 && agencyMarks[strings.ToLower(cell)] }

func classify(s string) kind {
	if s == "" {
		return emptyCell
	}
	if len(s) > 400 {
		return textCell
	}
	if n := readNumeral(s); n.byPoint || n.byComma {
		return numberCell
	}
	if len(s) <= 10 && (missingMarks[strings.ToLower(s)] || (s[0] == ':' || s[0] == '.') && flaggedGap.MatchString(s)) ||
		(s[0] == '#' || s[0] == 'E') && formulaError.MatchString(s) {
		return missingCell
	}
	if _, ok := parseStamp(s); ok {
		return dateCell
	}
	if infinities[strings.ToLower(strings.TrimLeft(s, "+-"))] || hasDigit(s) && doubtfulNumber.MatchString(s) {
		return doubtfulCell
	}
	return textCell
}

// trimCell removes the padding, visible or not, around a cell.
func trimCell(s string) string {
	if visible := func(c byte) bool { return c > ' ' && c < utf8.RuneSelf }; s != "" && visible(s[0]) && visible(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0 || r == '\u200b' || r == '\ufeff'
	})
}
