package series

import (
	"math"
	"slices"
	"time"
)

// A Tick is a mark on the time axis.
type Tick struct {
	Time  float64 `json:"time"`
	Label string  `json:"label"`
}

// Ticks returns at most so many marks between two times, at round numbers or
// dates: years on a long axis, and months, days or hours on a short one.
func (s Series) Ticks(from, to float64, most int) []Tick {
	if most < 1 || !(from <= to) || !areFinite([]float64{to - from}) {
		return nil
	}
	var ticks []Tick
	if from < to {
		ticks = s.roundTicks(from, to, most)
	}
	if len(ticks) == 0 {
		return []Tick{{from, s.LabelAt(from)}}
	}
	return ticks
}

func (s Series) roundTicks(from, to float64, most int) (ticks []Tick) {
	least := (to - from) / (float64(most) - 0.001)
	step := roundStep(least)
	switch {
	case !s.hasTimes() || s.Times.Labels != nil:
		step = max(step, 1)
	case s.Times.Origin != "":
		if c, ok := s.Times.calendar(); ok {
			return s.Times.dateTicks(c, from, to, most)
		}
	case s.Times.Period == clockPeriod && secondsIn[s.Times.Unit] > 0:
		step = roundSeconds(least*secondsIn[s.Times.Unit]) / secondsIn[s.Times.Unit]
	case to-from >= 1 && areWhole(s.Times.Values):
		step = max(step, 1)
	}
	for _, at := range multiples(step, from, to, most) {
		ticks = append(ticks, Tick{at, s.LabelAt(at)})
	}
	return ticks
}

func (t *Times) dateTicks(c calendar, from, to float64, most int) (ticks []Tick) {
	start, end := c.date(from), c.date(to)
	least := max((unixSeconds(end)-unixSeconds(start))/(float64(most)-0.001), secondsIn[t.Period])
	if t.Period == "second" {
		least = (unixSeconds(end) - unixSeconds(start)) / (float64(most) - 0.001)
	}
	add := func(date time.Time, period string) {
		label := spellDate(date, period, c.origin.Weekday())
		if period == "month" && t.Period == "week" { // 2022-03 would read as a week
			label = date.Format("Jan 2006")
		}
		if !date.Before(start) && len(ticks) < most {
			ticks = append(ticks, Tick{c.count(date), label})
		}
	}
	if least > 14*secondsPerDay {
		months, period := 12*max(roundStep(least/secondsIn["year"]), 1), "year"
		if i := slices.IndexFunc(monthSteps, func(m float64) bool { return m*secondsIn["month"] >= least }); i >= 0 {
			months, period = monthSteps[i], "month"
		}
		if period == "month" && t.Period == "quarter" {
			period = "quarter"
		}
		for _, index := range multiples(months, float64(monthIndex(start)), float64(monthIndex(end)), most+1) {
			add(monthStart(int(index)), period)
		}
		return ticks
	}
	step, period, anchor := roundSeconds(least), "second", 0.0
	switch {
	case t.Period == "week":
		period, anchor = "week", unixSeconds(c.origin)
	case step >= secondsPerDay:
		period, anchor = "day", unixSeconds(c.origin.Truncate(24*time.Hour))
	case step >= 60:
		period = "minute"
	}
	for _, at := range multiples(step, unixSeconds(start)-anchor, unixSeconds(end)-anchor, most) {
		add(utc(anchor+at), period)
	}
	return ticks
}

var monthSteps = []float64{1, 2, 3, 6}

// roundStep returns the first of 1, 2, 5, 10, … times a power of ten that is no less than least.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

// roundSeconds is roundStep for a clock.
func roundSeconds(least float64) float64 {
	const minute, hour, day = 60, 3600, secondsPerDay
	for _, step := range []float64{15, 30, minute, 2 * minute, 5 * minute, 15 * minute, 30 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 14 * day} {
		if least > 10 && step >= least {
			return step
		}
	}
	return roundStep(least)
}

func multiples(step, from, to float64, most int) (points []float64) {
	for k := math.Ceil(from/step - 1e-9); k*step <= to+1e-9*step && len(points) < most; k++ {
		points = append(points, k*step+0) // adding 0 turns −0 into 0
	}
	return points
}
