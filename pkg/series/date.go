package series

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A stamp is a date, a time of day or both, as one cell spells it.
type stamp struct {
	year, month, day int
	clock, offset    float64 // seconds since midnight, and east of UTC

	eitherOrder bool // 01/02/2024: month and day may be the other way round
	shortYear   bool // the century is a guess
	season      bool // 2001/02 may be a winter
	clockOnly   bool
}

var (
	clockPattern   = regexp.MustCompile(`(?:^|t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$`)
	yearFirst      = regexp.MustCompile(`^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$`)
	yearLast       = regexp.MustCompile(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)$`)
	yearAndPart    = regexp.MustCompile(`^([12]\d{3})(?:[-/:–]|[-/: ]?([mqw]))(\d\d?|\d{4})$`)
	partAndYear    = regexp.MustCompile(`^(q?)(\d\d?)[-/ ]([12]\d{3})$`)
	monthShortYear = regexp.MustCompile(`^\pL+-\d\d$`)

	monthNames = strings.Fields("january february march april may june july august september october november december")
	weekdays   = wordSet("mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|friday|saturday|sunday")
)

// monthNumber returns the month that an English name or its start stands for, or 0.
func monthNumber(name string) int {
	name = strings.ToLower(strings.TrimSuffix(name, "."))
	for m, month := range monthNames {
		if len(name) >= 3 && strings.HasPrefix(month, name) {
			return m + 1
		}
	}
	return 0
}

func parseStamp(s string) (stamp, bool) {
	if t, ok := parseISOStamp(s); ok {
		return t, true
	}
	return parseAnyStamp(s)
}

// parseISOStamp is the fast way for 2024-01-31 and 2024-01-31 12:00:00, of which large files consist.
func parseISOStamp(s string) (t stamp, ok bool) {
	const form = "0000-00-00 00:00:00"
	if len(s) > len(time.DateOnly)+1 {
		s = strings.TrimSuffix(s, "Z")
	}
	if len(s) != len(time.DateOnly) && len(s) != len(form)-len(":00") && len(s) != len(form) {
		return t, false
	}
	var parts [6]int
	for i, part := 0, 0; i < len(s); i++ {
		switch c := s[i]; {
		case form[i] == '0' && isDigit(c):
			parts[part] = 10*parts[part] + int(c-'0')
		case form[i] == c, form[i] == ' ' && c == 'T':
			part++
		default:
			return t, false
		}
	}
	t = stamp{year: parts[0], month: parts[1], day: parts[2], clock: float64(3600*parts[3] + 60*parts[4] + parts[5])}
	return t, t.valid()
}

func parseAnyStamp(s string) (t stamp, ok bool) {
	if len(s) < 4 || len(s) > 48 || !hasDigit(s) {
		return t, false
	}
	s = strings.ToLower(s)
	if strings.Contains(s, ":") {
		if m := clockPattern.FindStringSubmatch(s); m != nil {
			t.setClock(m)
			if s = s[:len(s)-len(m[0])]; s == "" {
				t.year, t.month, t.day, t.clockOnly = 1970, 1, 1, true
				return t, true
			}
		}
	}
	t.month, t.day = 1, 1
	if !t.setNumericDate(s) && !t.setWordyDate(s) {
		return t, false
	}
	return t, t.valid() || t.eitherOrder && t.swapped().valid()
}

func (t *stamp) setClock(m []string) {
	hour := atoi(m[1])
	if m[4] != "" {
		hour %= 12
	}
	if m[4] == "pm" {
		hour += 12
	}
	seconds, _ := strconv.ParseFloat(m[3], 64) // absent seconds are zero
	t.clock = float64(hour*3600+atoi(m[2])*60) + seconds
	t.offset = float64(atoi(m[5]+m[6])*3600 + atoi(m[5]+m[7])*60)
}

func (t *stamp) setNumericDate(s string) bool {
	if !isDigit(s[0]) && s[0] != 'q' {
		return false
	}
	if m := yearFirst.FindStringSubmatch(s); m != nil {
		t.year, t.month, t.day = atoi(m[1]), atoi(m[2]), atoi(m[3])
	} else if m := yearLast.FindStringSubmatch(s); m != nil {
		t.day, t.month, t.eitherOrder = atoi(m[1]), atoi(m[3]), m[2] != "."
		t.setYear(m[4])
	} else if m := yearAndPart.FindStringSubmatch(s); m != nil {
		t.year = atoi(m[1])
		t.setPart(m[2], atoi(m[3]))
	} else if m := partAndYear.FindStringSubmatch(s); m != nil {
		t.year = atoi(m[3])
		t.setPart(m[1], atoi(m[2]))
	} else {
		return false
	}
	return true
}

// setPart places the stamp in quarter, week or month n of its year.
func (t *stamp) setPart(unit string, n int) {
	switch unit {
	case "q":
		t.month = 3*n - 2
	case "w":
		january4 := time.Date(t.year, 1, 4, 0, 0, 0, 0, time.UTC) // always in ISO week 1
		monday := january4.AddDate(0, 0, 7*(n-1)-(int(january4.Weekday())+6)%7)
		t.year, t.month, t.day = monday.Year(), int(monday.Month()), monday.Day()
	default:
		t.month, t.season = n, unit == "" && (n == t.year+1 || n == (t.year+1)%100)
		if t.season && (n < 1 || n > 12) {
			t.month = 1
		}
	}
}

func (t *stamp) setYear(digits string) {
	t.year, t.shortYear = atoi(digits), len(digits) == 2
	if t.shortYear {
		t.year = 1950 + (t.year+50)%100
	}
}

// setWordyDate reads dates such as "3 Jan 2024", "January 3, 2024" and "Jan-24".
func (t *stamp) setWordyDate(s string) bool {
	var numbers []string
	month := 0
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch {
		case allDigits(word) && len(word) <= 4:
			numbers = append(numbers, word)
		case month == 0 && monthNumber(word) > 0:
			month = monthNumber(word)
		case !weekdays[word]:
			return false
		}
	}
	switch {
	case month == 0:
		return false
	case len(numbers) == 1 && (len(numbers[0]) == 4 || monthShortYear.MatchString(s)):
		t.setYear(numbers[0])
	case len(numbers) == 2 && len(numbers[0]) == 4:
		t.year, t.day = atoi(numbers[0]), atoi(numbers[1])
	case len(numbers) == 2 && len(numbers[1])%2 == 0:
		t.day = atoi(numbers[0])
		t.setYear(numbers[1])
	default:
		return false
	}
	t.month = month
	return true
}

func (t stamp) swapped() stamp {
	if t.eitherOrder {
		t.month, t.day = t.day, t.month
	}
	return t
}

func (t stamp) midnight() time.Time {
	return time.Date(t.year, time.Month(t.month), t.day, 0, 0, 0, 0, time.UTC)
}

func (t stamp) valid() bool {
	return t.month >= 1 && t.month <= 12 && t.day >= 1 && (t.day <= 28 || t.day <= 31 && t.midnight().Day() == t.day)
}

// atoi reads digits that a pattern has matched; none are zero.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

var quarterName = regexp.MustCompile(`(?i)^(?:q|qtr|quarter) ?([1-4])$`)

// firstMonthOf returns the month at which the period with this name starts, or 0.
func firstMonthOf(name string) int {
	if m := quarterName.FindStringSubmatch(name); m != nil {
		return 3*atoi(m[1]) - 2
	}
	return monthNumber(name)
}
