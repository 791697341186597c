package xlsx

import (
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// What a number is, its format's code decides, and not what the code displays:
// 0 "deceased" shows no month. excelize streams no styles, so each format is
// replaced by one that displays its meaning after meaningMark.
const (
	meaningMark = "¤"

	aDate     = "date"
	aYear     = "year"
	aClock    = "clock"
	aUnitLead = "unit "
)

var (
	// literal matches what a code displays as it stands, and its colours, conditions and locales.
	literal   = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general|e[-+]|g/標準|standard)`)
	elapsed   = regexp.MustCompile(`(?i)\[(?:h+|m+|s+)\]`)
	unitAfter = regexp.MustCompile(`[0#?l](?:\\? |_.)*" ?([\pL°/]{1,8})"$`)
)

// meaningOf returns what a format's code makes of a number, or "" if it is a plain one.
func meaningOf(code string) string {
	code, _, _ = strings.Cut(code, ";")
	letters := strings.ToLower(literal.ReplaceAllString(code, ""))
	switch {
	case elapsed.MatchString(code):
		return aClock
	case strings.Contains(letters, "y") && !strings.ContainsAny(letters, "md"):
		return aYear
	case strings.ContainsAny(letters, "ydg") || strings.Contains(letters, "m") && !strings.ContainsAny(letters, "hs"):
		return aDate
	case strings.ContainsAny(letters, "hs"):
		return aClock
	}
	if unit := unitAfter.FindStringSubmatch(code); unit != nil {
		return aUnitLead + unit[1]
	}
	return ""
}

// builtInMeaning knows the formats that have a number and no code, East Asian ones included.
func builtInMeaning(id int) string {
	switch {
	case id >= 18 && id <= 21, id == 32, id == 33, id >= 45 && id <= 47:
		return aClock
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return aDate
	}
	return ""
}

// showMeanings makes each style of the workbook display its meaning.
func showMeanings(file *excelize.File) {
	styles := file.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	formats := orNew(&styles.NumFmts)
	meanings := map[int]string{}
	for _, format := range formats.NumFmt {
		meanings[format.NumFmtID] = meaningOf(format.FormatCode)
	}
	formats.NumFmt = nil
	const firstCustom, mostMeanings = 164, 100
	ids := map[string]int{"": 0}
	for i, style := range styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		meaning, isCustom := meanings[*style.NumFmtID]
		if !isCustom {
			meaning = builtInMeaning(*style.NumFmtID)
		}
		if _, known := ids[meaning]; !known && (len(ids) < mostMeanings || !strings.HasPrefix(meaning, aUnitLead)) {
			ids[meaning] = firstCustom + len(ids)
			formats.NumFmt = append(formats.NumFmt, nil)
			format := orNew(&formats.NumFmt[len(formats.NumFmt)-1])
			format.NumFmtID, format.FormatCode = ids[meaning], `0"`+meaningMark+meaning+`"`
		}
		styles.CellXfs.Xf[i].NumFmtID = new(ids[meaning])
	}
}

// orNew fills a nil pointer, to a type that excelize does not export.
func orNew[T any](pointer **T) *T {
	if *pointer == nil {
		*pointer = new(T)
	}
	return *pointer
}
