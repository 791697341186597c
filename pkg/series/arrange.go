package series

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/dire-go/dire/internal/text/wording"
)

// gapRow stands in a list of rows for a time that the file skips.
const gapRow = -1

// An arrangement is a series' rows oldest first, with gapRow for a skipped time.
type arrangement struct {
	rows []int
	// times holds each row's point on the axis. It is nil if they do not order the rows.
	times       []float64
	workingDays bool
	// slipped says that a time stepped back, and was taken for that before it.
	slipped bool
	notes   notes
}

// arrange puts the rows at these positions of the table in the order of their times.
// If asTheyStand, as for a model that takes times, each needs a time, and no gaps are put between.
func (t *table) arrange(a *axis, positions []int, asTheyStand bool, sharedStep float64) (out arrangement, err error) {
	out.rows, out.times = make([]int, 0, len(positions)), make([]float64, 0, len(positions))
	untimed := -1
	if !asTheyStand {
		positions = t.withoutUntimedEnds(a, positions, &out.notes)
	}
	for _, i := range positions {
		r := t.rows[i]
		if math.IsNaN(a.times[i]) {
			if !slices.ContainsFunc(t.row(r), func(k kind) bool { return !k.isGap() }) {
				continue
			}
			if untimed < 0 {
				untimed = r
			}
		}
		out.rows, out.times = append(out.rows, r), append(out.times, a.times[i])
	}
	name := quote(a.column.Name)
	if ups, downs := countSteps(observed(out.times)); downs > ups && (untimed >= 0 || a.finer != nil || downs >= 3*ups || !a.calendar) {
		slices.Reverse(out.rows)
		slices.Reverse(out.times)
		out.notes.addf("The newest row came first; the rows were put oldest first.")
	}
	switch {
	case untimed >= 0 && asTheyStand:
		return out, t.errorAt(untimed, a.column.at(), "the model needs a time for each row, and %s gives none here; fill it in, or remove the row", name)
	case untimed >= 0:
		out.notes.addf("%s gives no time on %s, so the rows were taken as equally spaced.", name, t.lineName(untimed))
		out.times = nil
		return out, nil
	case a.finer != nil && !asTheyStand:
		out.notes.addf("%s could not be read as times, so rows with the same %s were taken to be in order, and equally spaced.", quote(a.finer.Name), name)
		if countDistinct(out.times) == 1 && t.countsDown(out.rows, a.finer) {
			slices.Reverse(out.rows)
			out.notes.addf("The numbers in %s run backwards, so the last row was taken for the oldest.", quote(a.finer.Name))
		}
		out.sort()
		out.times = nil
		return out, nil
	}
	if err := t.putInOrder(&out, a, asTheyStand); err != nil || out.times == nil || out.slipped {
		return out, err
	}
	out.undoClockChanges(a)
	if repeats := len(out.times) - countDistinct(out.times); repeats > 0 && !asTheyStand {
		at := slices.Index(differences(out.times), 0) + 1
		out.notes.addf("%s has %s, the first at %s on %s. Every row was kept, and they were taken as equally spaced.",
			name, wording.Counted(repeats, "repeated time"), a.when(out.times[at]), t.lineName(out.rows[at]))
	} else if repeats == 0 {
		t.space(&out, a, asTheyStand, sharedStep)
	}
	return out, nil
}

// withoutUntimedEnds leaves out a first or last row that alone has no time, as an ID or a total has not.
func (t *table) withoutUntimedEnds(a *axis, positions []int, n *notes) []int {
	isUntimed := func(i int) bool { return math.IsNaN(a.times[i]) }
	last := len(positions) - 1
	if last < 4 || slices.ContainsFunc(positions[1:last], isUntimed) {
		return positions
	}
	return slices.DeleteFunc(slices.Clone(positions), func(i int) bool {
		r := t.rows[i]
		isStray := isUntimed(i) && t.kind(r, a.column.at()) == emptyCell && countValues(t.row(r)) > 0 && (i == 0 || i == len(t.rows)-1)
		if isStray {
			n.addf("Left out %s, which has no time in %s, as an ID or a total has not. If it is an observation, fill that in.", t.lineName(r), quote(a.column.Name))
		}
		return isStray
	})
}

var digitRun = regexp.MustCompile(`\d+`)

// countsDown reports whether labels differ only in their numbers, and those fall from row to row.
func (t *table) countsDown(rows []int, c *column) bool {
	byValue := func(a, b string) int { return cmp.Compare(atoi(a), atoi(b)) }
	for i := 1; i < len(rows); i++ {
		above, label := t.cell(rows[i-1], c.at()), t.cell(rows[i], c.at())
		if digitRun.ReplaceAllString(above, "0") != digitRun.ReplaceAllString(label, "0") ||
			slices.CompareFunc(digitRun.FindAllString(above, -1), digitRun.FindAllString(label, -1), byValue) <= 0 {
			return false
		}
	}
	return len(rows) > 2
}

// putInOrder sorts the rows, unless their times step back for another reason than disorder.
func (t *table) putInOrder(out *arrangement, a *axis, asTheyStand bool) error {
	times, name := out.times, quote(a.column.Name)
	if slices.IsSorted(times) {
		return nil
	}
	back := 1 + slices.IndexFunc(differences(times), func(step float64) bool { return step < 0 })
	repeats := len(times) - countDistinct(times)
	isCycle := !a.calendar && startsOver(times) && a.unit != "year" && slices.Max(times) <= 366 && (a.unit != "day" || repeats > 0 || slices.Max(times) >= 28) &&
		(periodsNamed(a.column.header) != 0 || hourNames[nameKey(a.column.header)] || a.column.kind == textCell)
	isAnotherSeries := startsOver(times) && 4*repeats >= len(times) && (!a.hasLocalHours() || !isChangeNight(times[back]))
	_, exact := exactStep(sorted(times))
	switch {
	case asTheyStand && isCycle && repeats == 0 && times[len(times)-1] < times[0]:
		return t.errorAt(out.rows[back], a.column.at(), "%s starts over here, and the model needs times that go on; count them on, or add the year", name).setBy("time")
	case asTheyStand, a.calendar && !isAnotherSeries:
	case isCycle, a.isIndex:
		out.notes.addf("%s starts over on %s. The rows were kept in their order and taken as equally spaced.", name, t.lineName(out.rows[back]))
		out.times = nil
		return nil
	case isAnotherSeries:
		return t.errorAt(out.rows[back], a.column.at(), "the times start over at %s, as if another series began; take the rows of one, or add a column that names each",
			a.when(times[back])).setBy("rows")
	case !exact && repeats == 0 && oneWayShare(times) >= 0.9 && !a.calendar && slices.Max(times[:back]) < slices.Max(times[back:]) && times[back] > times[0]:
		// Among measured times a step back is more likely a slip.
		out.notes.addf("The times in %s are uneven and step back at %s on %s. The rows were kept in their order and taken as equally spaced.",
			name, a.when(times[back]), t.lineName(out.rows[back]))
		for i := back; i < len(times); i++ {
			times[i] = max(times[i], times[i-1])
		}
		out.slipped = true
		return nil
	}
	out.sort()
	if !a.hasLocalHours() || !isChangeNight(times[back]) || oneWayShare(times) < 0.8 {
		out.notes.addf("The rows were not in order, and were sorted by %s.", name)
	}
	return nil
}

// sort keeps rows of the same time in their order.
func (out *arrangement) sort() {
	rows, times := make([]int, len(out.rows)), make([]float64, len(out.rows))
	for i, from := range sortingOrder(out.times) {
		rows[i], times[i] = out.rows[from], out.times[from]
	}
	out.rows, out.times = rows, times
}

// space inserts a gap for each time that is skipped. The times rise strictly.
func (t *table) space(out *arrangement, a *axis, asTheyStand bool, sharedStep float64) {
	s, name := a.spacing(out.times, sharedStep), quote(a.column.Name)
	out.workingDays = s.workingDays
	if asTheyStand || len(out.times) < 2 {
		return
	}
	steps := differences(out.times)
	widest := slices.Index(steps, slices.Max(steps))
	switch {
	case s.workingDays:
		out.notes.addf("The dates are working days; weekends and holidays are not gaps.")
		if days := steps[widest] / secondsPerDay; days > longestHoliday {
			out.notes.addf("The dates are uneven: %.0f days pass before %s. The rows were taken as equally spaced.", days, a.when(out.times[widest+1]))
		}
	case !s.even || s.length*float64(t.valued) > MaxCells:
		out.notes.addf("The times in %s are uneven, with the longest step from %s to %s. The rows were taken as equally spaced.",
			name, a.when(out.times[widest]), a.when(out.times[widest+1]))
	case int(s.length) > len(out.rows):
		present := len(out.rows)
		out.fillGaps(s)
		if first := slices.Index(out.rows, gapRow); first >= 0 {
			out.notes.addf("%s skips %s, the first at %s; each became a gap.", name, wording.Counted(len(out.rows)-present, "time"), a.when(out.times[first]))
		}
	}
}

func (out *arrangement) fillGaps(s spacing) {
	rows, times := append(make([]int, 0, int(s.length)), out.rows[0]), append(make([]float64, 0, int(s.length)), out.times[0])
	for i := 1; i < len(out.rows); i++ {
		width := s.places[i] - s.places[i-1]
		for k, steps := 1.0, math.Round(width/s.step); k < steps; k++ {
			at, _ := strconv.ParseFloat(strconv.FormatFloat(s.places[i-1]+k*width/steps, 'g', 15, 64), 64) // 0.3, not 0.30000000000000004
			if s.monthly {
				at = unixSeconds(monthStart(int(math.Round(at))))
			}
			rows, times = append(rows, gapRow), append(times, min(max(at, out.times[i-1]), out.times[i]))
		}
		rows, times = append(rows, out.rows[i]), append(times, out.times[i])
	}
	out.rows, out.times = rows, times
}
