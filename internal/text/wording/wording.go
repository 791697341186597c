// Package wording writes numbers, lists and users' text for people to read.
package wording

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Grouped writes a count with commas between the thousands.
func Grouped(count int) string {
	if count < 1000 {
		return strconv.Itoa(count)
	}
	return fmt.Sprintf("%s,%03d", Grouped(count/1000), count%1000)
}

// Counted words a number of things: "1 gap", "2,000 gaps".
func Counted(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return Grouped(count) + " " + thing + "s"
}

// Rounded writes a value to the place that shows so many digits of scale,
// which is usually its uncertainty.
func Rounded(value, scale float64, digits int) string {
	if !(scale >= 1e-7 && scale <= 1e9) || math.Abs(value) >= 1e15 {
		return strconv.FormatFloat(value, 'g', 4, 64)
	}
	places := max(0, digits-1-int(math.Floor(math.Log10(scale))))
	if math.Abs(value) <= 0.5*math.Pow10(-places) {
		value = 0 // no minus before a zero
	}
	return strconv.FormatFloat(value, 'f', places, 64)
}

// RoundedAlike is [Rounded] for values that stand together. If all are whole, as the quantiles of a count are, they get no decimals.
func RoundedAlike(scale float64, digits int, values ...float64) []string {
	whole := !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) >= 1e15 })
	texts := make([]string, len(values))
	for i, v := range values {
		if texts[i] = Rounded(v, scale, digits); whole {
			texts[i] = Rounded(v, 1, 1)
		}
	}
	return texts
}

// WithError writes a value with its standard error, if it has one: "-71.3 ± 0.1".
func WithError(value, standardError float64) string {
	if !(standardError > 0) {
		return Rounded(value, 0.01, 1)
	}
	scale := max(standardError, 0.01)
	return Rounded(value, scale, 1) + " ± " + Rounded(scale, scale, 1)
}

// Percent writes a probability, and never rounds one to nothing or to certainty.
func Percent(probability float64) string {
	switch percent := 100 * probability; {
	case percent < 0.1:
		return "under 0.1%"
	case percent > 99.9:
		return "over 99.9%"
	case percent < 1 || percent > 99:
		return fmt.Sprintf("%.1f%%", percent)
	default:
		return fmt.Sprintf("%.0f%%", percent)
	}
}

// Listed joins items as a sentence does: "a, b and c".
func Listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Printable returns text as one line without control characters.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}

// Shortened cuts text after so many characters, and marks the cut.
func Shortened(text string, characters int) string {
	if len(text) <= characters {
		return text
	}
	for i := range text {
		if characters == 0 {
			return text[:i] + "…"
		}
		characters--
	}
	return text
}
