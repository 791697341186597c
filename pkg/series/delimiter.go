package series

import (
	"slices"
	"strings"
)

// delimiters are in order of preference: a comma or a space may also stand
// inside a number, and a tab or a semicolon may not.
const delimiters = "\t;|, "

// findDelimiter returns the delimiter under which the lines fall apart into
// values, or 0 if each line is one value.
func findDelimiter(text string, opts Options) (byte, error) {
	var scores [len(delimiters)]float64
	stride, seen := 1+strings.Count(text, "\n")/300, 0
	commaHeader := false
	for _, line := range contentLines(text) {
		commaHeader = commaHeader || seen == 0 && strings.Contains(line, ",") && !hasDigit(line)
		if seen++; seen <= 50 || seen%stride == 0 {
			for i := range scores {
				scores[i] += valueShare(line[:min(len(line), 2000)], delimiters[i], commaHeader)
			}
		}
	}
	best := slices.Max(scores[:])
	delimiter := delimiters[slices.IndexFunc(scores[:], func(score float64) bool { return score >= best/2 })]
	if best == 0 {
		return ',', nil
	}
	if delimiter != ',' && delimiter != ' ' {
		return delimiter, nil
	}
	single, err := isSingleColumn(text, delimiter, opts)
	if single {
		delimiter = 0
	}
	return delimiter, err
}

// valueShare returns the share of a line's fields that are values, or 0 if
// some field looks like several values run together. commaHeader says that the names are parted by commas.
func valueShare(line string, delimiter byte, commaHeader bool) float64 {
	fields, values, texts, garbled := 0, 0, 0, 0
	splitRecord(line, delimiter, func(field string) {
		fields++
		field = trimCell(field)
		k := classify(field)
		if k == dateCell && delimiter == ',' && !commaHeader && strings.Trim(field, "0123456789 ") == "" && !strings.Contains(field, " 0") {
			k = textCell // 1990 5 is rather two numbers than a month
		}
		switch k {
		case numberCell, dateCell, doubtfulCell:
			values++
		case textCell:
			texts++
			if strings.ContainsAny(field, "0123456789") && strings.ContainsAny(field, strings.Replace(delimiters, string(delimiter), "", 1)) &&
				strings.Trim(field, delimiters+`0123456789.:/+-eE"`) == "" {
				garbled++
			}
		}
	})
	if values <= garbled || fields < 2 && delimiter != ' ' {
		return 0
	}
	return float64(values) / float64(values+texts+3*garbled)
}

// wholeLines is the evidence on whether lines such as "17,1" or "1 234" are
// one number or two.
type wholeLines struct {
	header       string
	split, whole int // numbers with and without the delimiter
	others       int // lines of several values that are no single number
	firstSplit   int // the line of the first split number
	example      string
	wholeInside  bool // a whole number stands before a split one
	leadingZero  bool // 3,05 or -0,5
	trailingZero bool // 3,50
	tailLengths  map[int]bool
	heads        []float64
}

func surveyLines(text string, delimiter byte) (w wholeLines) {
	w.tailLengths = map[int]bool{}
	for number, line := range contentLines(text) {
		line = trimCell(line)
		head, tail, isSplit := strings.Cut(line, string(delimiter))
		switch k := classify(line); {
		case k != numberCell && k != missingCell:
			if valueShare(line[:min(len(line), 2000)], delimiter, false) > 0.5 && isSplit {
				w.others++
			} else if w.split+w.whole == 0 {
				w.header = line
			}
		case k == missingCell || !isSplit:
			w.whole++
		default:
			if w.split++; w.split == 1 {
				w.firstSplit, w.example = number, line
			}
			w.wholeInside = w.wholeInside || w.whole > 0
			w.leadingZero = w.leadingZero || head == "-0" || len(tail) > 1 && tail[0] == '0' && isDigit(tail[1])
			w.trailingZero = w.trailingZero || strings.HasSuffix(tail, "0")
			w.tailLengths[len(tail)] = true
			w.heads = append(w.heads, readNumeral(head).point)
		}
		if w.others > 3 {
			break
		}
	}
	return w
}

// isSingleColumn decides whether the commas or spaces stand inside numbers.
func isSingleColumn(text string, delimiter byte, opts Options) (bool, error) {
	w := surveyLines(text, delimiter)
	names := 0
	splitRecord(w.header, delimiter, func(string) { names++ })
	switch {
	case w.split == 0:
		return w.others == 0 && delimiter == ' ' && w.whole > 1, nil
	case w.others > 0, delimiter == ',' && names > 1, opts.Layout == Wrapped:
		return false, nil
	case delimiter == ' ':
		return w.leadingZero || w.wholeInside && names < 2 || strings.Contains(w.example, ",") && w.whole > 0, nil
	case opts.Decimal == ",", w.leadingZero, w.wholeInside:
		return true, nil
	case len(w.heads) >= 4 && evenShare(w.heads) > 0.7, len(opts.Want) > 1, len(opts.Columns) > 1:
		return false, nil
	case len(w.tailLengths) > 1 && w.trailingZero: // decimals have either a fixed length or no zero at the end
		return false, nil
	case opts.Decimal == ".":
		return w.header != "" && readNumeral(w.example).byPoint, nil
	case w.header != "":
		return true, nil
	case strings.Count(w.example, ",") > 1:
		return false, nil
	}
	return false, errorOnLine(w.firstSplit, "%s could be one number or two columns; add a header, or say which the decimal mark is", quote(w.example)).setBy("decimal")
}
