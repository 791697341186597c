package series

import (
	"math"
	"slices"
	"strconv"
	"time"
)

// Times say when each row of a series was observed.
type Times struct {
	// Name is the heading of the column that they came from.
	Name string `json:"name,omitempty"`
	// Values never decrease. Numbers stand as in the file. Dates are counted in Unit, from 0 at the first row.
	Values []float64 `json:"values"`
	// Unit is what Values count, such as "day" or "month", where that is known.
	Unit string `json:"unit,omitempty"`
	// Origin is the date at time 0, as "2024-01-31" or "2024-01-31 12:00:00". It is
	// empty unless the times are dates, and Unit is then one of "second" to "year".
	Origin string `json:"origin,omitempty"`
	// Period is what a label names: a "year", "quarter", "month", "week", "day",
	// "minute" or "second". With "clock" there is no date, and Values count from 0:00.
	Period string `json:"period,omitempty"`
	// WorkingDays says that the rows follow each other as a market's days do, so
	// that weekends and holidays between them do not make the times uneven.
	WorkingDays bool `json:"working_days,omitempty"`
	// Labels, unless nil, names each row, for periods that no calendar places.
	Labels []string `json:"labels,omitempty"`
}

func (s Series) hasTimes() bool { return s.Times != nil && len(s.Times.Values) > 0 }

// Time returns a row's time. Rows count from 0, and go on beyond the last at its usual spacing.
func (s Series) Time(row int) float64 {
	if !s.hasTimes() {
		return float64(row + 1)
	}
	values := s.Times.Values
	last := len(values) - 1
	switch {
	case row < 0:
		return values[0] + float64(row)*usualStep(values)
	case row <= last:
		return values[row]
	}
	if c, ok := s.Times.calendar(); ok {
		if date, ok := s.Times.dateAfterEnd(c, row-last); ok {
			return c.count(date)
		}
	}
	return values[last] + float64(row-last)*usualStep(values)
}

// dateAfterEnd goes on from the last row where its steps are not of one length: by working days or by months.
func (t *Times) dateAfterEnd(c calendar, steps int) (time.Time, bool) {
	date := c.date(t.Values[len(t.Values)-1])
	if monthsIn[t.Period] > 0 && monthsIn[t.Unit] == 0 {
		months := make([]float64, len(t.Values))
		for i, v := range t.Values {
			months[i] = float64(monthIndex(c.date(v)))
		}
		return date.AddDate(0, steps*int(math.Ceil(usualStep(months))), 0), true
	}
	if !t.WorkingDays {
		return date, false
	}
	open := map[time.Weekday]bool{}
	for _, v := range t.Values[max(len(t.Values)-60, 0):] {
		open[c.date(v).Weekday()] = true
	}
	for day := time.Monday; len(t.Values) < 20 && day <= time.Friday; day++ {
		open[day] = true
	}
	weeks := (steps - 1) / len(open)
	date = date.AddDate(0, 0, 7*weeks)
	for steps -= weeks * len(open); steps > 0; {
		if date = date.AddDate(0, 0, 1); open[date.Weekday()] {
			steps--
		}
	}
	return date, true
}

// usualStep returns the step of even times, and the median step of uneven ones.
func usualStep(times []float64) float64 {
	last := len(times) - 1
	if last > 0 && areEven(times) {
		return (times[last] - times[0]) / float64(last)
	}
	steps := slices.DeleteFunc(differences(times), func(step float64) bool { return !(step > 0) })
	if len(steps) == 0 {
		return 1
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}

// areEven allows for rounding, and for months that are counted in days.
func areEven(times []float64) bool {
	last := len(times) - 1
	for i := range last {
		step := (times[last] - times[0]) / float64(last)
		if !(math.Abs(times[i+1]-times[i]-step) < 0.09*step) {
			return false
		}
	}
	return true
}

// Uneven reports whether the times repeat or their steps differ, which misleads
// a model that takes the rows as equally spaced. Working days count as even.
func (s Series) Uneven() bool {
	if !s.hasTimes() {
		return false
	}
	if c, ok := s.Times.calendar(); ok && s.Times.WorkingDays {
		return slices.ContainsFunc(differences(s.Times.Values), func(step float64) bool {
			return step*secondsIn[c.unit] > longestHoliday*secondsPerDay
		})
	}
	return !areEven(s.Times.Values)
}

// TimeLabel returns a row's time as the user would write it. Rows count as for Time.
func (s Series) TimeLabel(row int) string { return s.LabelAt(s.Time(row)) }

// LabelAt words any point of the time axis, as "2024-03" or "12.5".
func (s Series) LabelAt(at float64) string {
	if !s.hasTimes() || !(math.Abs(at) < 1e300) {
		return formatTime(at)
	}
	t := s.Times
	if last := len(t.Values) - 1; len(t.Labels) == last+1 {
		step := usualStep(t.Values)
		if beyond := math.Round((at - t.Values[last]) / step); beyond > 0 {
			return t.Labels[last] + " + " + formatTime(beyond)
		}
		row, _ := slices.BinarySearch(t.Values, at-step/2)
		return t.Labels[min(row, last)]
	}
	if c, ok := t.calendar(); ok {
		return spellDate(c.date(at), t.Period, c.origin.Weekday())
	}
	if t.Period == clockPeriod && secondsIn[t.Unit] > 0 && at >= 0 {
		return spellClock(at * secondsIn[t.Unit])
	}
	return formatTime(at)
}

func formatTime(v float64) string {
	if size := math.Abs(v); size >= 1e11 && size < 1e21 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return formatValue(v)
}

// TimeName returns a title for the time axis: the file's, or else "date", "time" or "row".
func (s Series) TimeName() string {
	switch {
	case !s.hasTimes():
		return "row"
	case s.Times.Name != "":
		return s.Times.Name
	case s.Times.Origin != "":
		return "date"
	}
	return "time"
}

// When words a row's time for a sentence, as "2024-03", "day 12" or "row 6".
func (s Series) When(row int) string {
	if s.hasTimes() && (s.Times.Period != "" || s.Times.Labels != nil) {
		return s.TimeLabel(row)
	}
	return s.TimeName() + " " + s.TimeLabel(row)
}

// check refuses times that do not go with a series of so many rows.
func (t *Times) check(rows int) error {
	_, isDate := t.calendar()
	switch {
	case len(t.Values) != rows || t.Labels != nil && len(t.Labels) != rows:
		return errorf("the series has %d times for %d rows", len(t.Values), rows)
	case !slices.IsSorted(t.Values) || !areFinite(t.Values):
		return errorf("the times of the series must be finite and never decrease")
	case t.Origin != "" && !isDate:
		return errorf(`the times start from %s and count in %s; they need a date like 2024-01-31, and a unit from "second" to "year"`, quote(t.Origin), quote(t.Unit))
	case t.Period != "" && t.Period != clockPeriod && secondsIn[t.Period] == 0:
		return errorf("%s is no period of time", quote(t.Period))
	}
	return nil
}
