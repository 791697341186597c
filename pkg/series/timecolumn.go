package series

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

var (
	yearNames    = wordSet("year|years|yr|yyyy|an|année|annee|jahr|año|ano|anno|jaar|år|rok|год|年")
	monthWords   = wordSet("month|mon|mo|mois|monat|mes|mese|月")
	dayNames     = wordSet("day|jour|tag|día|dia|日")
	quarterNames = wordSet("quarter|qtr")
	hourNames    = wordSet("hour")
	// sureTimeNames, with those above, make a column time even if it is out of order.
	sureTimeNames = wordSet("date|dates|datum|fecha|дата|日期|datetime|timestamp|time|zeit|temps|tiempo|quarter|qtr|week|hour|minute|" +
		"doy|weekday|dayofyear|dayofweek|index|unnamed0|rownames|timestep|yearmonth|yyyymm|yyyymmdd")
	// likelyTimeNames make a column time if it runs one way.
	likelyTimeNames = wordSet("t|ts|times|days|weeks|months|hours|minutes|seconds|step|period|generation|gen|epoch|iteration|" +
		"jd|mjd|bjd|hjd|season|tick|trial|sample")
	// counterNames make a column an index if it counts on in steps of one.
	counterNames = wordSet("i|id|idx|no|nr|obs|row|observation")

	// datePlaceholders are parts of a date beside a column yyyy; alone, mm is a length.
	datePlaceholders = map[string]string{"mm": "month", "dd": "day", "hh": "hour"}

	// defaultName matches what R, pandas and this package call a column without a name.
	defaultName    = regexp.MustCompile(`^V?\d+$|\[,?\d+\]$`)
	unitInBrackets = regexp.MustCompile(`\s*[(\[].*[)\]]$`)
)

func isTimeName(name string) bool {
	if len(name) > 100 {
		return false
	}
	key := nameKey(unitInBrackets.ReplaceAllString(name, ""))
	return yearNames[key] || monthWords[key] || dayNames[key] || sureTimeNames[key]
}

// hintsAtTime knows names such as "t", "time_s" and "Survey year", but not "cases per day".
func hintsAtTime(name string) bool {
	words := nameWords(unitInBrackets.ReplaceAllString(name, ""))
	if slices.Contains(words, "per") || strings.Contains(name, "/") {
		return false
	}
	return len(words) == 1 && likelyTimeNames[words[0]] || len(words) == 2 && words[0] == "t" ||
		slices.ContainsFunc(words, func(word string) bool { return len(word) > 3 && word != "index" && isTimeName(word) })
}

func isYear(v float64) bool { return v == math.Trunc(v) && v >= 1000 && v <= 2200 }

// markTimes gives the role Time to the columns of numbers that are times or an
// index. Those that the user or the model asks for by name are left alone.
func (t *table) markTimes(columns, asked []*column, want []string) {
	numeric := withRole(columns, Candidate)
	free := filter(numeric, func(c *column) bool {
		return !slices.Contains(asked, c) && !slices.ContainsFunc(want, c.answersTo)
	})
	dated, left := len(withRole(columns, Time)) > 0, len(numeric)
	hasYYYY := slices.ContainsFunc(free, func(c *column) bool { return nameKey(c.header) == "yyyy" })
	for _, c := range free {
		x := t.numbersIn(c.at())
		isCorner := c.header == "" && c == columns[0] && t.names != nil
		switch {
		case hasYYYY && datePlaceholders[nameKey(c.header)] != "",
			isTimeName(c.header) && t.fitsTimeName(c, x, left > 1),
			left > 1 && hintsAtTime(c.header) && oneWayShare(x) >= 0.9:
			dated = dated || nameKey(c.header) != "unnamed0" && nameKey(c.header) != "index"
		case (isCorner || counterNames[nameKey(c.header)]) && countsByOne(x) && (left > 1 || isCorner),
			left > 1 && isCorner && (oneWayShare(x) == 1 || areDistinctWhole(x)):
		default:
			continue
		}
		c.Role = Time
		left--
	}
	if dated || left < 2 {
		return
	}
	// No name says which column is time, so the values must.
	first := withRole(columns, Candidate)[0]
	for _, c := range withRole(free, Candidate) {
		if t.looksLikeTime(c, c == first, left > len(want)) {
			c.Role = Time
			t.notes.addf("The column %s runs on like time, and was taken for it.", quote(c.Name))
			return
		}
	}
}

// fitsTimeName tells times from values that happen to bear such a name, as
// waiting times and a price index do.
func (t *table) fitsTimeName(c *column, x []float64, hasOthers bool) bool {
	switch key := nameKey(c.header); {
	case key == "index":
		return c.Number == 1 && t.format == recordFormat && hasOthers || len(x) > 0 && areWhole(x) && (countsByOne(x) || c.Number == 1 && hasOthers)
	case oneWayShare(x) >= 0.9:
		return true
	default:
		return hasOthers && (areWhole(x) || slices.IsSorted(x) || key == "time" || key == "year")
	}
}

// looksLikeTime judges a column by its values. Less is asked of the first column
// of a table without names, if the model can spare it.
func (t *table) looksLikeTime(c *column, isFirst, spare bool) bool {
	x := t.numbersIn(c.at())
	if len(x) < 3 || len(x) < len(t.rows)-1 {
		return false
	}
	if countsByOne(x) && (isYear(x[0]) && x[0] > 1500 || c.header == "" || len(x) >= 8 && min(x[0], x[len(x)-1]) <= 1) {
		return true
	}
	if _, isDate := compactDates(x); isDate && oneWayShare(x) == 1 {
		return true
	}
	even := evenShare(x)
	step, exact := exactStep(sorted(x))
	if c.header != "" && !defaultName.MatchString(c.header) {
		// The name may be a word for time in another language, or a quantity that grows steadily.
		fromZero := math.Abs(slices.Min(x)) <= 1.2*math.Abs(x[len(x)-1]-x[0])/float64(len(x)-1)
		return len(x) >= 12 && even >= 0.9 && (isFirst && spare && fromZero || exact && isConstantStep(x, step))
	}
	return exact && even > 0.7 && len(x) >= 4 || isFirst && spare && len(x) >= 8 && (even > 0.7 || oneWayShare(x) == 1)
}
