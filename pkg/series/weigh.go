package series

import (
	"math"
	"slices"
)

// weigh returns the reading of a column's times that explains it best, and
// a different one that does as well, if there is such. Ties go to the earlier.
func weigh(readings []*axis) (best, rival *axis) {
	if len(readings) == 1 {
		return readings[0], nil
	}
	costs := make([]float64, len(readings))
	for i, a := range readings {
		costs[i] = a.cost()
	}
	least := slices.Min(costs)
	best = readings[slices.Index(costs, least)]
	contested := false
	for i, a := range readings {
		if a == best || a.period == "week" && best.period == "week" && a.ordersLike(best) {
			continue
		}
		if costs[i] == least && rival == nil {
			rival = a
		}
		// A reading that is rare, and no better, is not worth a word.
		contested = contested || a.penalty == 0 && (a.period != "week" || best.period != "month")
	}
	switch {
	case rival != nil && contested:
		best.notes.addf("The times were read %s; they could also be meant %s.", best.spelling, rival.spelling)
	case contested && best.spelling != "" && len(best.notes) == 0:
		best.notes.addf("The times were read %s, which makes them more regular.", best.spelling)
	}
	return best, rival
}

// cost counts what a reading of the times leaves unexplained: times that it
// makes equal, steps against the run of the file, gaps, and unevenness.
func (a *axis) cost() float64 {
	known := observed(a.times)
	distinct := slices.Compact(sorted(known))
	ups, downs := countSteps(known)
	cost := a.penalty + float64(min(ups, downs)+2*maxStretch*(len(known)-len(distinct)))
	switch s := a.spacing(distinct, 0); {
	case len(distinct) < 3, s.workingDays && slices.Max(differences(distinct)) <= longestHoliday*secondsPerDay:
		return cost
	case s.even:
		return cost + s.length - float64(len(distinct))
	}
	return cost + float64(maxStretch*len(distinct))
}

// ordersLike reports whether two readings give the rows the same order and the same gaps.
func (a *axis) ordersLike(b *axis) bool {
	x, y := observed(a.times), observed(b.times)
	orderX, orderY := sortingOrder(x), sortingOrder(y)
	sx, sy := a.spacing(slices.Compact(sorted(x)), 0), b.spacing(slices.Compact(sorted(y)), 0)
	return slices.Equal(orderX, orderY) && sx.even == sy.even && (!sx.even || sx.length == sy.length)
}

// maxStretch bounds how many times longer filling its gaps may make a series.
const maxStretch = 10

// A spacing is the grid on which times lie, if they lie on one.
type spacing struct {
	// places holds the times, as counts of months if monthly is set.
	places      []float64
	monthly     bool
	workingDays bool
	// even says that the places are whole steps apart, and fill enough of length.
	even         bool
	step, length float64
}

// spacing judges times that rise strictly. It tries shared, the step of the file's other series, first.
func (a *axis) spacing(times []float64, shared float64) (s spacing) {
	s.places = times
	if len(times) < 2 {
		return s
	}
	stretch := float64(maxStretch)
	if a.calendar {
		if months, ok := inMonths(times); ok && a.period != "week" && a.period != "day" || monthsIn[a.period] > 0 {
			s.places, s.monthly = months, true
		} else if s.workingDays = areTradingDays(times); s.workingDays {
			return s
		} else if slices.Min(differences(times)) < secondsPerDay/2 {
			stretch = 1.5 // more would be nights and weekends, when nothing is measured
		}
	}
	if s.step, s.even = exactStep(s.places); shared > 0 && areMultiples(differences(s.places), shared) {
		s.step, s.even = shared, true
	}
	s.length = math.Round((s.places[len(times)-1]-s.places[0])/s.step) + 1
	s.even = s.even && s.length <= stretch*float64(len(times))
	return s
}

// inMonths counts dates in months, and reports whether they are monthly, quarterly or yearly.
func inMonths(seconds []float64) (months []float64, ok bool) {
	fourWeekly, ok := true, true
	for i := 1; i < len(seconds) && ok; i++ {
		days := (seconds[i] - seconds[i-1]) / secondsPerDay
		ok, fourWeekly = days >= 25, fourWeekly && math.Mod(days, 28) == 0
	}
	for i := 0; ok && i < len(seconds); i++ {
		months = append(months, float64(monthIndex(utc(seconds[i]))))
	}
	return months, ok && !fourWeekly && countDistinct(months) == len(months)
}

// areTradingDays knows daily dates that pass over a weekend and never fall on one.
func areTradingDays(seconds []float64) bool {
	var seen [7]bool
	daily := 0
	for i, s := range seconds {
		seen[utc(s).Weekday()] = true
		if i == 0 {
			continue
		}
		switch days := (s - seconds[i-1]) / secondsPerDay; {
		case days < 0.9:
			return false
		case days < 1.1:
			daily++
		}
	}
	weekend := !seen[0] && !seen[6]
	// Some markets close on Friday, and a time zone can shift the days.
	otherWeekend := len(seconds) >= 20 && slices.Contains(seen[:], false)
	return (weekend || otherWeekend) && 2*daily >= len(seconds)-1 && daily < len(seconds)-1 && passesWeekend(seconds, seen)
}

// passesWeekend tells closed days from a single day that is missing in a short series.
func passesWeekend(seconds []float64, open [7]bool) bool {
	for i := 1; i < len(seconds); i++ {
		for s := seconds[i-1] + secondsPerDay; s < seconds[i]-secondsPerDay/2; s += secondsPerDay {
			if day := utc(s).Weekday(); !open[day] && (len(seconds) >= 20 || day%6 == 0) {
				return true
			} else if s > seconds[i-1]+7*secondsPerDay {
				break
			}
		}
	}
	return false
}
