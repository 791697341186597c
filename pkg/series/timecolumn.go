package series

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

var (
	yearNames = wordSet("year|years|yr|yy|yyyy|an|année|annee|jahr|año|ano|anno|anio|jaar|år|rok|év|yıl|год|рік|έτος|年|年度|年份|년|연도|년도|" +
		"epiyear|isoyear|mmwryear|meldejahr")
	dayNames    = wordSet("day|jour|tag|día|dia|giorno|dag|день|日|일")
	hourNames   = wordSet("hour|stunde|heure|hora|ora|時|时")
	minuteNames = wordSet("minute|分")
	dateNames   = wordSet("date|dates|datum|data|fecha|dato|päivämäärä|tarih|дата|日期|日付|年月日|날짜|일자")
	// periodNames leave open which part of a year they count.
	periodNames = wordSet("period|période|periode|periodo|período|perioden|zeitraum|okres|период|期間|시점|기간")
	// sureTimeNames, with those above and the words for periods, make a column time even if it is out of order.
	sureTimeNames = wordSet("datetime|timestamp|time|zeit|temps|tiempo|tempo|tijd|tid|время|時間|时间|時刻|日時|年月|시간|일시|timeperiod|" +
		"weekday|dayofweek|index|unnamed0|rownames|timestep|yearmonth|yearweek|yearquarter|mmwrweek|yyyymm|yyyyww|yyyymmdd")
	// likelyTimeNames make a column time if it runs one way.
	likelyTimeNames = wordSet("t|ts|times|days|weeks|months|hours|minutes|seconds|step|generation|gen|epoch|iteration|" +
		"jd|mjd|bjd|hjd|season|tick|trial|sample|wk|kw|se|sem|tad|data")
	// counterNames make a column an index if it counts on in steps of one.
	counterNames = wordSet("i|id|idx|no|nr|obs|row|observation|cycle|cyclenr")

	// datePlaceholders are parts of a date beside a year; alone, mm is a length.
	datePlaceholders = map[string]string{"mm": "month", "mo": "month", "dd": "day", "dy": "day", "hh": "hour", "hr": "hour", "wk": "week", "kw": "week", "se": "week"}

	// defaultName matches what R, pandas and this package call a column without a name.
	defaultName    = regexp.MustCompile(`^V?\d+$|\[,?\d+\]$`)
	unitInBrackets = regexp.MustCompile(`\s*[(\[].*[)\]]$`)
)

func isTimeName(name string) bool {
	if len(name) > 100 {
		return false
	}
	key := nameKey(unitInBrackets.ReplaceAllString(name, ""))
	isPeriod := len(key) > 2 && periodWords[fold(key)] != 0 && !likelyTimeNames[key]
	return isPeriod || key == "mo" || yearNames[key] || hourNames[key] || minuteNames[key] || sureTimeNames[key] || dateNames[key] && key != "data"
}

// hintsAtTime knows names such as "t", "time_s" and "Survey year", but not "cases per day".
func hintsAtTime(name string) bool {
	words := nameWords(unitInBrackets.ReplaceAllString(name, ""))
	if slices.Contains(words, "per") || strings.Contains(name, "/") {
		return false
	}
	return len(words) == 1 && (likelyTimeNames[words[0]] || periodNames[words[0]]) || len(words) == 2 && words[0] == "t" ||
		slices.ContainsFunc(words, func(word string) bool { return len(word) > 3 && word != "index" && isTimeName(word) })
}

func isYear(v float64) bool { return v == math.Trunc(v) && v >= 1000 && v <= 2200 }

// markTimes gives the role Time to the columns of numbers or labels that are
// times or an index. Those that the user or the model asks for by name are left alone.
func (t *table) markTimes(columns, asked []*column, want []string) {
	isFree := func(c *column) bool { return !slices.Contains(asked, c) && !slices.ContainsFunc(want, c.answersTo) }
	t.markPeriodNames(columns)
	t.markUnnamedParts(columns, isFree)
	numeric := withRole(columns, Candidate)
	free := filter(numeric, isFree)
	dated, left := len(withRole(columns, Time)) > 0, len(numeric)
	hasYear := slices.ContainsFunc(columns, func(c *column) bool { return yearNames[nameKey(c.header)] })
	hasYYYY := slices.ContainsFunc(free, func(c *column) bool { return c.header == "yyyy" || c.header == "YYYY" })
	for _, c := range free {
		x, key, isCorner := t.numbersIn(c.at()), nameKey(c.header), c.isCorner
		isPart := datePlaceholders[key] != "" && (hasYYYY || hasYear && key != "mm" && key != "hr" && key != "se") ||
			hasYear && (periodNames[key] || key == "sem" || len(nameWords(c.header)) == 2 && hintsAtTime(c.header))
		switch {
		case isPart && left > 1 && areWhole(x) && slices.Max(append(x, 0)) <= 366,
			isTimeName(c.header) && t.fitsTimeName(c, x, left > 1),
			left > 1 && hintsAtTime(c.header) && (oneWayShare(x) >= 0.9 || !dated && (recurs(x) || t.spellsDates(c))),
			left > 1 && !dated && t.unitOf(c) != "" && (oneWayShare(x) == 1 || recurs(x)):
			dated = dated || key != "unnamed0" && key != "index"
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

// markPeriodNames gives the role Time to columns of labels such as "March" and "Week 3".
func (t *table) markPeriodNames(columns []*column) {
	texts := filter(columns, func(c *column) bool { return c.kind == textCell && c.Role == Text })
	for _, c := range texts[:min(len(texts), maxLabelColumns)] {
		sure, all := namesTime(c.header), true
		for i := 0; all && i < len(t.rows); i++ {
			k := t.kind(t.rows[i], c.at())
			p, ok := readPart(t.cell(t.rows[i], c.at()))
			sure, all = sure || p.sure, ok || k == dateCell || k == emptyCell
		}
		if sure && (all || t.pairReadings(c) != nil) {
			c.Role = Time
		}
	}
}

func namesDate(name string) bool {
	return strings.Contains(nameKey(name), "dat") || dateNames[nameKey(name)]
}

func namesTime(name string) bool { return isTimeName(name) || hintsAtTime(name) }

// recurs knows the times of several series in one column: in runs, sorted, or each as often as the next.
func recurs(x []float64) bool {
	distinct := slices.Compact(sorted(x))
	if len(distinct) < 2 || len(distinct) == len(x) {
		return false
	}
	if ups, downs := countSteps(x); ups == 0 || downs == 0 || startsOver(x) {
		return true
	}
	counts := map[float64]int{}
	for _, v := range x {
		counts[v]++
	}
	_, exact := exactStep(distinct)
	return exact && len(distinct) > 2 && !slices.ContainsFunc(distinct, func(v float64) bool { return counts[v] != counts[x[0]] })
}

// spellsDates knows numbers such as 202452 and 2024.01 by their being regular as dates.
func (t *table) spellsDates(c *column) bool {
	x := t.timesIn(c, '.')
	distinct := countDistinct(x)
	return distinct >= 3 && slices.ContainsFunc(t.codedReadings(c, x), func(a *axis) bool {
		s := a.spacing(slices.Compact(sorted(observed(a.times))), 0)
		return s.workingDays || s.even && s.length < 1.5*float64(distinct) || a.period == "" && a.calendar && oneWayShare(x) == 1
	})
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
		return hasOthers && (areWhole(x) || recurs(x) || slices.IsSorted(x) || key == "time" || key == "year" || dateNames[key])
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
	if t.spellsDates(c) {
		return true
	}
	// In a long table each time comes once for each label.
	if distinct := slices.Compact(sorted(x)); len(distinct) >= 3 && 3*len(distinct) <= 2*len(x) && evenShare(distinct) > 0.7 {
		return isYear(distinct[0]) && distinct[0] > 1500 && countsByOne(distinct) || slices.Contains(t.kinds, textCell) && recurs(x) && (isFirst || startsOver(x))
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
