package series

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A numeral is a cell read under each of the two decimal marks.
type numeral struct {
	point, comma     float64
	byPoint, byComma bool
}

// ambiguous reports whether the decimal mark matters, as it does in 1,234.
func (n numeral) ambiguous() bool { return n.byPoint && n.byComma && n.point != n.comma }

// value returns the number under the given mark, or under the only mark that fits.
func (n numeral) value(mark byte) float64 {
	if n.byComma && (mark == ',' || !n.byPoint) {
		return n.comma
	}
	return n.point
}

func readNumeral(s string) numeral {
	if n, ok := readOrdinaryNumeral(s); ok {
		return n
	}
	return readAnyNumeral(s)
}

// readOrdinaryNumeral is the fast way for numbers such as -12.5, of which large files consist.
func readOrdinaryNumeral(s string) (n numeral, ok bool) {
	digits := strings.TrimPrefix(s, "-")
	if digits == "" || len(digits) > 15 { // these stay exact in a float64
		return n, false
	}
	mantissa, point := int64(0), -1
	for i := range len(digits) {
		switch c := digits[i]; {
		case isDigit(c):
			mantissa = 10*mantissa + int64(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return n, false
		}
	}
	value := float64(mantissa)
	if len(digits) < len(s) {
		value = -value
	}
	if point < 0 {
		return numeral{value, value, true, true}, true
	}
	places := len(digits) - 1 - point
	// Three places may be a group of thousands.
	return numeral{point: value / math.Pow10(places), byPoint: true}, places != 0 && places != 3
}

func readAnyNumeral(s string) (n numeral) {
	if !hasDigit(s) {
		return n
	}
	if !isPlain(s) {
		if s = undecorate(s); !isPlain(s) {
			return n
		}
	}
	n.point, n.byPoint = parseNumber(s, ".", ",")
	if strings.ContainsAny(s, ".,") {
		n.comma, n.byComma = parseNumber(s, ",", ".")
	} else {
		n.comma, n.byComma = n.point, n.byPoint
	}
	return n
}

// isPlain reports whether s has only the characters of an ordinary number.
func isPlain(s string) bool {
	for i := range len(s) {
		switch c := s[i]; {
		case isDigit(c), c == '.', c == ',':
		case i == len(s)-1:
			return false
		case c == '-', c == '+', c == 'e', c == 'E':
		case (c == ' ' || c == '\'') && i > 0 && isDigit(s[i-1]) && isDigit(s[i+1]):
		default:
			return false
		}
	}
	return s != ""
}

// undecorate turns the spellings of typesetters, accountants and Fortran into
// plain ones, and drops a currency sign, a unit or a flag.
func undecorate(s string) string {
	s = strings.Map(func(r rune) rune {
		switch {
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r == '−' || r == '–':
			return '-'
		case r == '’':
			return '\''
		case unicode.IsSpace(r) && r > unicode.MaxASCII:
			return ' '
		case unicode.Is(unicode.Sc, r):
			return -1
		}
		return r
	}, s)
	s = strings.TrimSpace(strings.TrimSuffix(s, "%"))
	s, _ = cutSuffix(s)
	if at := strings.IndexAny(s, "dD"); at > 0 && at+1 < len(s) && (s[at+1] == '+' || s[at+1] == '-') {
		s = s[:at] + "e" + s[at+1:]
	}
	switch {
	case len(s) > 2 && s[0] == '(' && s[len(s)-1] == ')':
		return "-" + s[1:len(s)-1]
	case len(s) > 1 && s[len(s)-1] == '-':
		return "-" + s[:len(s)-1]
	}
	return s
}

// parseNumber reads s with one decimal mark. Thousands may be set off by the
// other mark, a space or an apostrophe. Too large a number reads as infinite.
func parseNumber(s, mark, other string) (float64, bool) {
	whole, fraction, hasFraction := strings.Cut(s, mark)
	if strings.ContainsAny(fraction, "., '") || mark == "," && hasFraction && fraction == "" {
		return 0, false
	}
	if at := strings.IndexAny(whole, "., '"); at >= 0 {
		separator := whole[at : at+1]
		if !isGrouped(strings.TrimLeft(whole, "+-"), separator) || separator == other && strings.ContainsAny(fraction, "eE") {
			return 0, false
		}
		s = strings.ReplaceAll(whole, separator, "") + "." + fraction
	} else if hasFraction && mark == "," {
		s = whole + "." + fraction
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// isGrouped reports whether s is digits in groups of three, as in 12,345,678.
func isGrouped(s, separator string) bool {
	first, rest, _ := strings.Cut(s, separator)
	if !allDigits(first) || len(first) > 3 || first[0] == '0' {
		return false
	}
	for group := range strings.SplitSeq(rest, separator) {
		if len(group) != 3 || !allDigits(group) {
			return false
		}
	}
	return true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// hasDigit also knows full-width digits.
func hasDigit(s string) bool { return strings.ContainsFunc(s, unicode.IsDigit) }

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
