package series

import (
	"fmt"
	"math"
	"time"
)

const (
	secondsPerDay = 86400
	// longestHoliday is the most days that may pass between working days.
	longestHoliday = 12
	// clockPeriod is the Period of times of day without a date, and of durations.
	clockPeriod = "clock"
	stampLayout = "2006-01-02 15:04:05.999999"
)

var (
	// secondsIn holds the mean length of each unit.
	secondsIn = map[string]float64{
		"second": 1, "minute": 60, "hour": 3600, "day": secondsPerDay, "week": 7 * secondsPerDay,
		"month": 365.25 * secondsPerDay / 12, "quarter": 365.25 * secondsPerDay / 4, "year": 365.25 * secondsPerDay,
	}
	monthsIn = map[string]int{"month": 1, "quarter": 3, "year": 12}
)

// A calendar converts between dates and counts of a unit since an origin.
type calendar struct {
	origin time.Time
	unit   string
}

func (t *Times) calendar() (c calendar, ok bool) {
	if t.Origin == "" {
		return c, false
	}
	layout := stampLayout
	if len(t.Origin) == len(time.DateOnly) {
		layout = time.DateOnly
	}
	origin, err := time.Parse(layout, t.Origin)
	return calendar{origin, t.Unit}, err == nil && secondsIn[t.Unit] > 0
}

func (c calendar) date(count float64) time.Time {
	if n := monthsIn[c.unit]; n > 0 {
		months := max(min(count*float64(n), 1e6), -1e6)
		whole := math.Floor(months + 1e-9)
		start, end := c.monthsOn(int(whole)), c.monthsOn(int(whole)+1)
		return utc(start + (months-whole)*(end-start)).Round(time.Second)
	}
	return utc(unixSeconds(c.origin) + max(min(count*secondsIn[c.unit], 1e13), -1e13))
}

func (c calendar) count(date time.Time) float64 {
	at := unixSeconds(date)
	n := monthsIn[c.unit]
	if n == 0 {
		seconds := float64(date.Unix()-c.origin.Unix()) + float64(date.Nanosecond()-c.origin.Nanosecond())/1e9
		return seconds / secondsIn[c.unit]
	}
	whole := monthIndex(date) - monthIndex(c.origin)
	for c.monthsOn(whole) > at {
		whole--
	}
	start, end := c.monthsOn(whole), c.monthsOn(whole+1)
	return (float64(whole) + (at-start)/(end-start)) / float64(n)
}

func (c calendar) monthsOn(months int) float64 { return unixSeconds(c.origin.AddDate(0, months, 0)) }

func monthIndex(date time.Time) int { return 12*date.Year() + int(date.Month()) - 1 }

func monthStart(index int) time.Time {
	return time.Date(0, time.Month(index+1), 1, 0, 0, 0, 0, time.UTC)
}

func unixSeconds(date time.Time) float64 {
	return float64(date.Unix()) + float64(date.Nanosecond())/1e9
}

// utc keeps microseconds, which is all that a float64 holds of a date.
func utc(seconds float64) time.Time {
	whole := math.Floor(seconds)
	return time.Unix(int64(whole), 1000*int64(math.Round((seconds-whole)*1e6))).UTC()
}

// weekStart returns the first day of a year's week. Week 1 is the first with
// four days in the year: ISO's if weeks start on Monday, epidemiologists' if on Sunday.
func weekStart(year, week int, first time.Weekday) time.Time {
	january4 := time.Date(year, 1, 4, 0, 0, 0, 0, time.UTC)
	return january4.AddDate(0, 0, 7*(week-1)-int(january4.Weekday()-first+7)%7)
}

// spellDate names the period in which a date lies.
func spellDate(date time.Time, period string, firstWeekday time.Weekday) string {
	switch period {
	case "year":
		return date.Format("2006")
	case "quarter":
		return fmt.Sprintf("%04d-Q%d", date.Year(), (date.Month()+2)/3)
	case "month":
		return date.Format("2006-01")
	case "week":
		middle := date.AddDate(0, 0, 3-int(date.Weekday()-firstWeekday+7)%7)
		return fmt.Sprintf("%04d-W%02d", middle.Year(), (middle.YearDay()+6)/7)
	case "hour", "minute":
		return date.Round(time.Second).Format("2006-01-02 15:04")
	case "second":
		return date.Format(stampLayout)
	}
	return date.Round(time.Second).Format(time.DateOnly)
}

// spellClock writes seconds as hours, which may pass 24, minutes and seconds.
func spellClock(seconds float64) string {
	seconds = math.Round(seconds*1e6) / 1e6
	rest := utc(math.Mod(seconds, 3600))
	if rest.Second() == 0 && rest.Nanosecond() == 0 {
		return fmt.Sprintf("%02.0f:%s", math.Floor(seconds/3600), rest.Format("04"))
	}
	return fmt.Sprintf("%02.0f:%s", math.Floor(seconds/3600), rest.Format("04:05.999999"))
}
