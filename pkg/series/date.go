package series

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A stamp is a date, a time of day or both, as one cell spells it. The zero stamp is no time.
type stamp struct {
	year, month, day int
	clock, offset    float64 // seconds since midnight, and east of UTC

	// part is the number beside the year in a label such as 2024-03, and periods what it may count.
	part    int
	periods periods

	eitherOrder bool // 01/02/2024: month and day may be the other way round
	shortYear   bool // the century is a guess
	yearFirst   bool // 21/03/04: day and year may be the other way round
	maybeDay    bool // Jan 21: the year may be a day
	zoned       bool
	clockOnly   bool
}

var (
	clockPattern = regexp.MustCompile(`(?:^|t|_|,? +)(\d{1,3})[:h時时](\d\d)分?(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?` +
		`(z|utc|gmt|bst|[cem]es?[tz]|[ecmp][sd]t|[jk]st|uhr|h)? ?(?:([+-])(\d\d):?(\d\d)?)?$`)
	spacedDuration   = regexp.MustCompile(`^(\d{1,3}) ?h (\d\d?) ?min(?: (\d\d?) ?s)?$`)
	hourPattern      = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|.*日)[t ]?(\d\d?)[時时z]?$`)
	compactStamp     = regexp.MustCompile(`^([12]\d{3})(\d\d)(\d\d)[t:_ ](\d\d):?(\d\d)(?::?(\d\d))?z?$`)
	wholeDays        = regexp.MustCompile(`^(\d{1,5}) days?$`)
	separatedDate    = regexp.MustCompile(`^\d+(?: ?[-/._] ?| )\d+(?: ?[-/._] ?| )\d+`)
	koreanQuarter    = regexp.MustCompile(`^(\d{4})\D{1,4}([1-4])/4(?:\D*분기)?$`)
	eastAsianWeekday = regexp.MustCompile(` ?\([月火水木金土日월화수목금토일]\)| ?[月火水木金土日]曜日| ?[월화수목금토일]요일| ?星期.`)
	eastAsianHalfDay = regexp.MustCompile(`(?:오전|오후|午前|午後|上午|下午) ?[\d:]+$`)
	// yearAfterClock is the way of Unix's date, and clockAfterColon that of SAS.
	yearAfterClock  = regexp.MustCompile(`^(.+\d)( \d\d?:\d\d:\d\d(?: \S+)?)( \d{4})$`)
	clockAfterColon = regexp.MustCompile(`^(\d\d?[a-z]{3}\d{4}):`)
	zoneHours       = map[string]float64{
		"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3, "jst": 9, "kst": 9,
		"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
	}
)

func parseStamp(s string) (stamp, bool) {
	if t, ok := parseISOStamp(s); ok {
		return t, true
	}
	return parseAnyStamp(s)
}

// parseISOStamp is the fast way for 2024-01-31 and 2024-01-31 12:00:00, of which large files consist.
func parseISOStamp(s string) (t stamp, ok bool) {
	const form = "0000-00-00 00:00:00"
	zoned := false
	if len(s) > len(time.DateOnly)+1 {
		s, zoned = strings.CutSuffix(s, "Z")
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
	t = stamp{year: parts[0], month: parts[1], day: parts[2], clock: float64(3600*parts[3] + 60*parts[4] + parts[5]), zoned: zoned}
	return t, t.valid()
}

func parseAnyStamp(s string) (t stamp, ok bool) {
	if len(s) < 4 || len(s) > 64 || !hasDigit(s) && !strings.Contains(s, "年") {
		return t, false
	}
	s = fold(s)
	if !isASCII(s) {
		s = eastAsianHalfDay.ReplaceAllStringFunc(eastAsianWeekday.ReplaceAllString(s, ""), moveHalfDay)
	}
	if strings.Count(s, ":") > 1 {
		s = clockAfterColon.ReplaceAllString(yearAfterClock.ReplaceAllString(s, "$1$3$2"), "$1 ")
	}
	// Before a whole date, "mar" is Tuesday.
	if date := strings.TrimLeft(strings.TrimPrefix(s, "mar"), "., "); strings.HasPrefix(s, "mar") && date != "" && isDigit(date[0]) {
		if t, ok = parseAnyStamp(date); ok && t.periods == 0 && !t.clockOnly {
			return t, true
		}
	}
	// An interval counts by its start.
	for _, to := range []string{" - ", " – ", " to ", "/"} {
		if start, end, found := strings.Cut(s, to); found && len(start) >= 8 && len(end) >= 5 && isDigit(end[0]) {
			if t, ok = parseAnyStamp(start); ok && t.periods == 0 {
				return t, true
			}
		}
	}
	t = stamp{month: 1, day: 1}
	s, hasClock := t.cutClock(s)
	if days := wholeDays.FindStringSubmatch(s); hasClock && (s == "" || days != nil) {
		if t.year, t.clockOnly = 1970, true; days != nil {
			t.clock += secondsPerDay * float64(atoi(days[1]))
		}
		return t, true
	}
	if !t.setDate(s) {
		return t, false
	}
	return t, t.valid() || t.swapped().valid() || t.reversed().valid()
}

// moveHalfDay rewrites "오후 10:00" as "10:00 pm".
func moveHalfDay(clock string) string {
	digits := clock[strings.IndexAny(clock, "0123456789:"):]
	if strings.ContainsAny(clock, "후後下") {
		return " " + digits + " pm"
	}
	return " " + digits + " am"
}

// cutClock takes the time of day off the end of s.
func (t *stamp) cutClock(s string) (date string, found bool) {
	if len(s) >= 11 && isDigit(s[0]) {
		if m := compactStamp.FindStringSubmatch(s); m != nil {
			t.clock = float64(3600*atoi(m[4]) + 60*atoi(m[5]) + atoi(m[6]))
			return m[1] + "-" + m[2] + "-" + m[3], true
		}
		if m := hourPattern.FindStringSubmatch(s); m != nil {
			t.clock = float64(3600 * atoi(m[2]))
			return m[1], true
		}
	}
	if !strings.ContainsAny(s, ":h時时") {
		return s, false
	}
	if m := spacedDuration.FindStringSubmatch(s); m != nil {
		t.clock = float64(3600*atoi(m[1]) + 60*atoi(m[2]) + atoi(m[3]))
		return "", true
	}
	m := clockPattern.FindStringSubmatch(s)
	if m == nil {
		return s, false
	}
	hour := atoi(m[1])
	if m[4] != "" {
		hour %= 12
	}
	if m[4] == "p" {
		hour += 12
	}
	seconds, _ := strconv.ParseFloat(strings.Replace(m[3], ",", ".", 1), 64) // absent seconds are zero
	t.clock = float64(hour*3600+atoi(m[2])*60) + seconds
	zone, named := zoneHours[m[5]]
	t.offset, t.zoned = 3600*zone+float64(atoi(m[6]+m[7])*3600+atoi(m[6]+m[8])*60), named || m[6] != ""
	return s[:len(s)-len(m[0])], true
}

// setDate reads a date, or a year with or without a part of it.
func (t *stamp) setDate(s string) bool {
	if s == "" || strings.IndexByte("-.,:*", s[0]) >= 0 {
		return false
	}
	if m := koreanQuarter.FindStringSubmatch(s); m != nil && !strings.ContainsAny(s[4:5], "/-") {
		return t.setPart(m[1], m[2], byQuarter)
	}
	p, ok := readPhrase(s)
	n := p.numbers
	switch {
	case !ok || len(n) == 0:
		return false
	case p.month > 0:
		return t.setNamedMonth(p.month, n, s)
	case len(n) == 1, len(n) == 2 && n[0] == n[1] && p.isYear:
		t.year, t.periods = atoi(n[0]), byYear
		return p.isYear && t.year >= 1500 && t.year <= 2200
	case len(n) == 2:
		return t.setYearAndPart(p, s)
	case len(n) != 3:
		return false
	case p.periods == byWeek && len(n[0]) == 4 && len(n[2]) == 1 && !strings.HasPrefix(s, "w"): // 2024-W05-3
		date := weekStart(atoi(n[0]), atoi(n[1]), time.Monday).AddDate(0, 0, atoi(n[2])-1)
		t.year, t.month, t.day = date.Year(), int(date.Month()), date.Day()
		return true
	case p.periods == byMonth && p.isYear && strings.ContainsAny(s, "-~〜–"): // 2024年1-3月
		return t.setPart(n[0], n[1], byMonth)
	case !p.isYear && !p.roman && !separatedDate.MatchString(strings.TrimLeft(s, "abcdefghijklmnopqrstuvwxyz,. ")):
		return false
	case len(n[0]) == 4 && len(n[1]) <= 2 && len(n[2]) <= 2:
		t.year, t.month, t.day = atoi(n[0]), atoi(n[1]), atoi(n[2])
		return true
	case len(n[0]) > 2 || len(n[1]) > 2 || len(n[2])%2 == 1 || len(n[2]) == 2 && strings.Contains(s, " "):
		return false
	}
	t.day, t.month = atoi(n[0]), atoi(n[1])
	t.eitherOrder = !p.roman && (!strings.Contains(s, ".") || s[0] == 'x')
	t.setYear(n[2])
	t.yearFirst = t.shortYear && len(n[0]) == 2
	return true
}

// setNamedMonth reads dates such as "3 Jan 2024", "January 3, 2024" and "Jan-24".
func (t *stamp) setNamedMonth(month int, n []string, s string) bool {
	t.month = month
	switch {
	case len(n) == 1 && len(n[0]) != 3:
		t.setYear(n[0])
		t.part, t.periods = month, byMonth
		if t.shortYear || len(n[0]) == 1 {
			t.year, t.shortYear = centuryOf(atoi(n[0])), true
			t.maybeDay = isDigit(s[0]) || len(n[0]) == 1 || !strings.ContainsAny(s, "-/'’")
		}
	case len(n) == 2 && len(n[0]) == 4:
		t.year, t.day = atoi(n[0]), atoi(n[1])
	case len(n) == 2 && len(n[1])%2 == 0:
		t.day = atoi(n[0])
		t.setYear(n[1])
	default:
		return false
	}
	return true
}

// setYearAndPart reads labels such as 2024-03, 2023/24, Q1 2024 and 1T24.
func (t *stamp) setYearAndPart(p phrase, s string) bool {
	year, number := p.numbers[0], p.numbers[1]
	if len(year) != 4 && (len(number) == 4 || len(year) == 1 || !isDigit(s[0])) {
		year, number = number, year
	}
	may := p.periods
	switch {
	case may == byQuarter && len(number) == 2 && !strings.Contains(s, "q"): // T is also a Polish or Czech week
		may |= byWeek
	case may != 0:
	case p.roman:
		may = byMonth | byQuarter | byHalf
	case strings.ContainsAny(s, ",") || strings.Contains(s, ".") && !strings.Contains(s, " ") && !p.isYear && len(number) != 2:
		return false
	case len(number) == 4: // a range of years
		t.year, t.periods = atoi(year), byYear
		return isYear(float64(t.year)) && atoi(number) > t.year && atoi(number) <= t.year+10
	case len(number) == 3:
		may = byDay
	case len(number) == 1:
		may = byMonth | byQuarter | byHalf | byWeek
	default:
		may = byMonth | byWeek
		if atoi(number) == (atoi(year)+1)%100 && year == p.numbers[0] {
			may |= bySeason
		}
	}
	if len(year) == 2 && (p.periods == byQuarter || p.periods == byWeek) {
		year, t.shortYear = itoa(centuryOf(atoi(year))), true
	}
	return t.setPart(year, number, may)
}

func (t *stamp) setPart(year, number string, may periods) bool {
	t.year, t.part = atoi(year), atoi(number)
	t.periods = may.thatHold(t.part)
	return t.periods != 0 && isYear(float64(t.year))
}

func (t *stamp) setYear(digits string) {
	if t.year, t.shortYear = atoi(digits), len(digits) == 2; t.shortYear {
		t.year = centuryOf(t.year)
	}
}

func centuryOf(shortYear int) int { return 1940 + (shortYear+60)%100 }

// swapped returns the date with the month first, where it may be.
func (t stamp) swapped() stamp {
	if t.eitherOrder {
		t.month, t.day = t.day, t.month
	}
	return t
}

// reversed returns the date with the year first, where it may be.
func (t stamp) reversed() stamp {
	if t.yearFirst {
		t.year, t.day = centuryOf(t.day), t.year%100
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

func itoa(n int) string { return strconv.Itoa(n) }
