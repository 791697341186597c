package series

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"
)

// The unit and the labels that an axis gives its series.

var timeUnits = func() map[string]string {
	all := map[string]string{}
	for unit, words := range map[string]string{
		"millisecond": "ms", "second": "s|sec|secs", "minute": "min|mins", "hour": "h|hr|hrs|stunde|heure|hora", "day": "d|jour|tag|día|dia|日",
		"week": "wk|woche|semaine|semana", "month": "mois|monat|mes|月", "quarter": "qtr", "year": "yr|yrs",
	} {
		for word := range wordSet(words + "|" + unit + "|" + unit + "s") {
			all[word] = unit
		}
	}
	return all
}()

// unitNamed returns the unit of time that a name such as "hours" or "Time [s]" gives, or "".
func unitNamed(name string) string {
	words := nameWords(name)
	if len(words) == 0 {
		return ""
	}
	if yearNames[nameKey(name)] {
		return "year"
	}
	return cmp.Or(timeUnits[words[len(words)-1]], timeUnits[words[0]])
}

// settle gives dates and times of day their period and unit. A model that takes
// times calls them modelTime; if that names a unit, they are counted in it.
func (a *axis) settle(modelTime string) {
	wanted := unitNamed(modelTime)
	if secondsIn[wanted] == 0 {
		wanted = ""
	}
	if !a.calendar && a.period != clockPeriod {
		if wanted != "" && a.unit != "" && a.unit != wanted {
			a.notes.addf("The model's time is %s, but %s counts %ss. Its numbers were taken as they stand.", modelTime, quote(a.column.Name), a.unit)
		}
		return
	}
	times := slices.Compact(sorted(observed(a.times)))
	if a.period == "" && a.areMonths(times, modelTime != "", wanted) {
		a.period = "month"
		for i, s := range a.times {
			if isObserved(s) {
				a.times[i] = unixSeconds(monthStart(monthIndex(utc(s))))
			}
		}
	}
	step := math.Inf(1)
	if len(times) > 1 {
		step = slices.Min(differences(times))
	}
	switch {
	case monthsIn[a.period] > 0:
		a.settleMonths(times)
	case a.period == "week":
		a.unit = "week"
	case a.period != clockPeriod && areMultiplesExactly(times, secondsPerDay):
		a.period, a.unit = "day", "day"
	default:
		a.settleClock(times, step)
	}
	if a.unit = cmp.Or(wanted, a.unit); modelTime != "" && a.calendar {
		a.notes.addf("For the model, the dates are counted in %ss from 0 at the first row.", a.unit)
	} else if modelTime != "" {
		a.notes.addf("For the model, the times are counted in %ss from 0:00.", a.unit)
	}
}

// areMonths reports whether dates stand for their months. A model that takes times gets them exactly.
func (a *axis) areMonths(times []float64, exactly bool, unit string) bool {
	all := func(holds func(time.Time) bool) bool {
		return !slices.ContainsFunc(times, func(s float64) bool { return !holds(utc(s)) })
	}
	if len(times) > 1 && areMultiplesExactly(times, secondsPerDay) && all(func(d time.Time) bool { return d.Day() == 1 }) {
		return true
	}
	if s := a.spacing(times, 0); !s.monthly || len(times) < 3 || !exactly {
		return s.monthly && s.even && len(times) >= 3
	}
	day := utc(times[0]).Day()
	return (unit == "" || monthsIn[unit] > 0) &&
		(all(func(d time.Time) bool { return d.Day() == day }) || all(func(d time.Time) bool { return d.AddDate(0, 0, 1).Day() == 1 }))
}

func (a *axis) settleMonths(times []float64) {
	months, _ := inMonths(times)
	a.unit = a.period
	for _, unit := range []string{"quarter", "year"} {
		if n := float64(monthsIn[unit]); len(months) > 2 && areMultiplesExactly(differences(months), n) {
			if a.unit = unit; areMultiplesExactly(months, n) {
				a.period = unit
			}
		}
	}
}

func (a *axis) settleClock(times []float64, step float64) {
	a.unit = "second"
	for _, unit := range []string{"minute", "hour", "day"} {
		if step >= 0.9*secondsIn[unit] && (a.calendar || unit != "day") {
			a.unit = unit
		}
	}
	if !a.calendar {
		return
	}
	if a.period = "second"; areMultiplesExactly(times, 60) {
		a.period = "minute"
	}
}

func areMultiplesExactly(x []float64, step float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return math.Mod(v, step) != 0 })
}

// when words a time for a note.
func (a *axis) when(at float64) string {
	switch {
	case a.name != nil:
		return a.name(at)
	case a.calendar:
		return spellDate(utc(at), a.period, utc(at).Weekday())
	case a.period == clockPeriod:
		return spellClock(at - secondsPerDay*min(math.Floor(at/secondsPerDay), 0))
	}
	return formatTime(at)
}

// timesOf returns the Times of a series whose rows lie at these points of the axis.
func (a *axis) timesOf(at []float64, workingDays bool) *Times {
	t := &Times{Name: a.column.header, Values: slices.Clone(at), Unit: a.unit, Period: a.period, WorkingDays: workingDays}
	if a.parts != nil {
		t.Name = "date"
	}
	switch {
	case a.calendar:
		c := calendar{utc(at[0]), a.unit}
		t.Origin = strings.TrimSuffix(c.origin.Format(stampLayout), " 00:00:00")
		for i, s := range at {
			t.Values[i] = c.count(utc(s))
		}
	case a.period == clockPeriod:
		for i, s := range at {
			if a.wrapped {
				s -= secondsPerDay * math.Floor(at[0]/secondsPerDay)
			}
			t.Values[i] = s / secondsIn[a.unit]
		}
	case a.name != nil:
		for i, v := range at {
			t.Values[i], t.Labels = v-at[0], append(t.Labels, a.name(v))
		}
	}
	return t
}
