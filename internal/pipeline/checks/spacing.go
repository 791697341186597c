package checks

import (
	"fmt"
	"slices"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A step leads to a row of one of the series from the row before.
type step struct{ series, row int }

// UnevenTimes finds steps of different lengths, within a series or between two,
// that a model takes to be alike. The finding is zero if there are none.
func UnevenTimes(m *model.Model, all []series.Series) diagnose.Finding {
	first, second, found := unlikeSteps(m, all)
	if !found {
		return diagnose.Finding{}
	}
	words := func(at step) string {
		s := all[at.series]
		return fmt.Sprintf("from %s to %s%s", s.When(at.row-1), s.When(at.row), ofSeries(all, at.series))
	}
	return diagnose.Finding{
		Code: diagnose.CodeUnevenTimes, Question: "Are the rows equally spaced, as the model takes them?",
		Found:  fmt.Sprintf("The times are uneven, but the model takes the step %s to be as long as that %s.", words(first), words(second)),
		Advice: "Give the model file the key time, so that it uses the series' own times, or add gaps to make the rows even.",
	}
}

func unlikeSteps(m *model.Model, all []series.Series) (first, second step, found bool) {
	if i := slices.IndexFunc(all, m.IgnoresTimes); i >= 0 {
		shortest, longest := extremeSteps(all[i])
		return step{i, longest}, step{i, shortest}, true
	}
	const alike = 1.15 // as months are, when they are counted in days
	for i, s := range all {
		if m.Time != "" || s.Times == nil || s.Rows() < 2 {
			continue
		}
		// The shortest step leaves out a market's weekends.
		shortest, _ := extremeSteps(s)
		if second = (step{i, shortest}); first.row == 0 {
			first = second
		}
		a, b := stepLength(all[first.series], first.row), stepLength(s, shortest)
		if max(a, b) > alike*min(a, b) || unlikeUnits(s, all[first.series]) {
			return first, second, true
		}
	}
	return step{}, step{}, false
}

func stepLength(s series.Series, row int) float64 { return s.Time(row) - s.Time(row-1) }

func extremeSteps(s series.Series) (shortest, longest int) {
	shortest, longest = 1, 1
	for row := 2; row < s.Rows(); row++ {
		if length := stepLength(s, row); length < stepLength(s, shortest) {
			shortest = row
		} else if length > stepLength(s, longest) {
			longest = row
		}
	}
	return shortest, longest
}

// OneUnitOfTime refuses series whose times a model would read in different units.
func OneUnitOfTime(m *model.Model, all []series.Series) error {
	known := slices.IndexFunc(all, func(s series.Series) bool { return unitOf(s) != "" })
	if m.Time == "" || known < 0 {
		return nil
	}
	if other := slices.IndexFunc(all, func(s series.Series) bool { return unlikeUnits(s, all[known]) }); other >= 0 {
		return fmt.Errorf("the times%s count %ss and those%s count %ss: name one unit in the model file, as in “time: day”, or convert the times",
			ofSeries(all, known), unitOf(all[known]), ofSeries(all, other), unitOf(all[other]))
	}
	return nil
}

func unitOf(s series.Series) string {
	if s.Times == nil {
		return ""
	}
	return s.Times.Unit
}

func unlikeUnits(a, b series.Series) bool {
	return unitOf(a) != "" && unitOf(b) != "" && unitOf(a) != unitOf(b)
}
