package series

import (
	"math"
	"slices"
	"time"
)

// Local times lose an hour in spring and repeat one in autumn.

// isChangeNight knows the small hours of the Sundays on which clocks are
// changed in Europe, North America, Australia and New Zealand, or were until lately.
func isChangeNight(seconds float64) bool {
	date := utc(seconds)
	if date.Weekday() != time.Sunday || date.Hour() > 3 {
		return false
	}
	switch day := date.Day(); date.Month() {
	case time.March:
		return day >= 8 && day <= 14 || day >= 25
	case time.April, time.November:
		return day <= 7
	case time.September:
		return day >= 24
	case time.October:
		return day <= 7 || day >= 25
	}
	return false
}

// summerEnd returns when the clocks have gone back, in the countries where they went forward on a date.
func summerEnd(start float64) float64 {
	date := utc(start)
	from := time.Date(date.Year(), time.October, 25, 3, 0, 0, 0, time.UTC)
	switch {
	case date.Month() >= time.September:
		from = time.Date(date.Year()+1, time.April, 1, 3, 0, 0, 0, time.UTC)
	case date.Month() == time.March && date.Day() <= 14:
		from = time.Date(date.Year(), time.November, 1, 2, 0, 0, 0, time.UTC)
	}
	return unixSeconds(from.AddDate(0, 0, (7-int(from.Weekday()))%7))
}

func (a *axis) hasLocalHours() bool { return a.calendar && !a.zoned && secondsIn[a.period] <= 60 }

// undoClockChanges puts sorted local times on the clock of the first, so that
// an hour that repeats or is skipped at a change of the clocks is neither.
func (out *arrangement) undoClockChanges(a *axis) {
	const hour = 3600
	times := out.times
	if !a.hasLocalHours() || len(times) < 3 || !slices.ContainsFunc(times, isChangeNight) {
		return
	}
	step := usualStep(slices.Compact(slices.Clone(times)))
	if step > hour {
		return
	}
	mended, shift, first := slices.Clone(times), 0.0, math.NaN()
	back := math.Inf(1)
	for i := 1; i < len(times); i++ {
		// An hour's rows come twice: in pairs, now that they are sorted.
		pairs := 0
		for j := i; j < len(times) && times[j] == times[j-1] && (j < 2 || times[j] != times[j-2]) && isChangeNight(times[j]); j += 2 {
			pairs++
		}
		switch {
		case float64(pairs)*step == hour && shift <= 0:
			for j := i - 1; j < i-1+2*pairs; j++ {
				mended[j] = times[j] + shift + hour*float64((j-i+1)%2)
			}
			i, shift = i+2*pairs-2, shift+hour
		case times[i]-times[i-1] == step+hour && shift >= 0 && isChangeNight(times[i-1]+step) && utc(times[i]).Month() != time.November:
			shift, back = shift-hour, summerEnd(times[i])
			mended[i] += shift
		case shift < 0 && times[i] > back: // the file lacks the hour that came twice
			shift = 0
		default:
			mended[i] += shift
			continue
		}
		if math.IsNaN(first) {
			first = times[i]
		}
	}
	if isObserved(first) {
		out.times = mended
		out.sort()
		out.notes.addf("The clocks change on %s. An hour that repeats or is skipped there is neither a repeat nor a gap, and the times are shown on the first row's clock.",
			utc(first).Format(time.DateOnly))
	}
}
