package series

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/dire-go/dire/internal/text/wording"
)

// An arrangement is a table's rows oldest first, with gapRow for a skipped time.
type arrangement struct {
	rows  []int
	notes notes
	// disorder grades what had to be mended or let pass.
	disorder int
}

// arrange puts the table's rows in the order of their times.
func (t *table) arrange(a *axis) (out arrangement) {
	if a == nil {
		out.rows = t.rows
		return out
	}
	times := make([]float64, 0, len(t.rows))
	out.rows = make([]int, 0, len(t.rows))
	untimed := -1
	for i, r := range t.rows {
		if math.IsNaN(a.times[i]) {
			if !slices.ContainsFunc(t.row(r), func(k kind) bool { return !k.isGap() }) {
				continue
			}
			if untimed < 0 {
				untimed = r
			}
		}
		out.rows, times = append(out.rows, r), append(times, a.times[i])
	}
	name := quote(a.column.Name)
	if ups, downs := countSteps(observed(times)); downs > ups {
		slices.Reverse(out.rows)
		slices.Reverse(times)
		out.notes.addf("The newest row came first; the rows were put oldest first.")
	}
	if untimed >= 0 {
		out.notes.addf("%s gives no time on %s, so the rows were taken as equally spaced.", name, t.lineName(untimed))
		return out
	}
	inOrder := sorted(times)
	if distinct := len(slices.Compact(slices.Clone(inOrder))); distinct < len(times) {
		if a.coarse {
			return out
		}
		out.disorder += 8
		out.notes.addf("%s has %s, the first on %s. Every row was kept; if the file holds several series, take the rows of one.",
			name, wording.Counted(len(times)-distinct, "repeated time"), t.lineName(out.rows[firstRepeat(times)]))
		return out
	}
	if !slices.IsSorted(times) {
		out.disorder += 4
		if !a.calendar && !areShuffled(times, a.column) {
			back := 1
			for times[back] > times[back-1] {
				back++
			}
			out.notes.addf("The times in %s are uneven and step back on %s. The rows were kept in their order and taken as equally spaced.", name, t.lineName(out.rows[back]))
			return out
		}
		out.sortBy(times)
		out.notes.addf("The rows were not in order, and were sorted by %s.", name)
	}
	t.fillGaps(&out, inOrder, a)
	return out
}

// areShuffled reports whether numbers that are out of order call for sorting.
// Among measured times a step back is more likely a slip, and weeks 51, 52, 1, 2 are in order.
func areShuffled(times []float64, c *column) bool {
	_, downs := countSteps(times)
	if startsOver := downs == 1 && times[len(times)-1] < times[0]; startsOver && !isYear(times[0]) || isRowNumber(c) {
		return false
	}
	_, exact := exactStep(sorted(times))
	return exact || oneWayShare(times) < 0.9
}

func firstRepeat(times []float64) int {
	seen := map[float64]bool{}
	return slices.IndexFunc(times, func(v float64) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}

func (out *arrangement) sortBy(times []float64) {
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
	for i, from := range order {
		order[i] = out.rows[from]
	}
	out.rows = order
}

// maxStretch bounds how many times longer filling its gaps may make a series.
const maxStretch = 10

// fillGaps inserts a gap for each time that is skipped. The times rise strictly.
func (t *table) fillGaps(out *arrangement, times []float64, a *axis) {
	if len(times) < 3 {
		return
	}
	stretch := float64(maxStretch)
	if a.calendar {
		if months, ok := inMonths(times); ok {
			times = months
		} else if areTradingDays(times) {
			out.notes.addf("The dates are working days; weekends and holidays are not gaps.")
			t.noteClosure(out, times)
			return
		} else if slices.Min(differences(times)) < secondsPerDay/2 {
			stretch = 1.5 // more would be nights and weekends, when nothing is measured
		}
	}
	step, exact := exactStep(times)
	length := math.Round((times[len(times)-1]-times[0])/step) + 1
	if !exact || length > stretch*float64(len(times)) || length*float64(t.valued) > MaxCells {
		out.disorder += 2
		steps := differences(times)
		widest := slices.Index(steps, slices.Max(steps))
		out.notes.addf("The times in %s are uneven, with the longest step before %s. The rows were taken as equally spaced.",
			quote(a.column.Name), t.lineName(out.rows[widest+1]))
		return
	}
	filled, firstAfter := append(make([]int, 0, int(length)), out.rows[0]), -1
	for i := 1; i < len(times); i++ {
		for range int(math.Round((times[i]-times[i-1])/step)) - 1 {
			if filled = append(filled, gapRow); firstAfter < 0 {
				firstAfter = out.rows[i]
			}
		}
		filled = append(filled, out.rows[i])
	}
	if firstAfter >= 0 {
		out.disorder++
		out.notes.addf("%s skips %s, the first before %s; each became a gap.", quote(a.column.Name), wording.Counted(len(filled)-len(times), "time"), t.lineName(firstAfter))
	}
	out.rows = filled
}

// inMonths counts monthly, quarterly and yearly dates in months, which makes them even.
func inMonths(seconds []float64) (months []float64, ok bool) {
	fourWeekly := true
	for i, s := range seconds {
		date := utc(s)
		months = append(months, float64(12*date.Year()+int(date.Month())))
		if i == 0 {
			continue
		}
		days := (s - seconds[i-1]) / secondsPerDay
		if days < 25 || months[i] == months[i-1] {
			return nil, false
		}
		fourWeekly = fourWeekly && math.Mod(days, 28) == 0
	}
	return months, !fourWeekly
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
	weekend := !seen[time.Saturday] && !seen[time.Sunday]
	// Some markets close on Friday, and a time zone can shift the days.
	otherWeekend := len(seconds) >= 20 && slices.Contains(seen[:], false)
	return (weekend || otherWeekend) && 2*daily >= len(seconds)-1 && daily < len(seconds)-1
}

// noteClosure points at a break in working days that no holiday explains.
func (t *table) noteClosure(out *arrangement, seconds []float64) {
	for i := 1; i < len(seconds); i++ {
		if days := (seconds[i] - seconds[i-1]) / secondsPerDay; days > 12 {
			out.disorder += 2
			out.notes.addf("The dates are uneven: %.0f days pass before %s. The rows were taken as equally spaced.", days, t.lineName(out.rows[i]))
			return
		}
	}
}

// gapRow stands in a list of rows for a time that the file skips.
const gapRow = -1
