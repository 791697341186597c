package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dire-go/dire/pkg/series"
)

// timesOf returns the times of so many rows of a series, from the first on.
func timesOf(s series.Series, first, count int) []float64 {
	times := make([]float64, count)
	for i := range times {
		times[i] = s.Time(first + i)
	}
	return times
}

// timeAxis spans a series' times and any further ones, with half a step to spare.
func timeAxis(s series.Series, further ...[]float64) axis {
	times := slices.Concat(timesOf(s, 0, s.Rows()), slices.Concat(further...))
	a := newAxis(s.TimeName(), times)
	a.whole = !slices.ContainsFunc(times, func(t float64) bool { return t != math.Trunc(t) })
	spare := 0.5
	if a.high > a.low {
		spare = (a.high - a.low) / float64(2*(len(times)-1))
	}
	a.include(a.low-spare, a.high+spare)
	if t := s.Times; t == nil || t.Period == "" && t.Origin == "" && t.Labels == nil {
		return a
	}
	a.calendar = func(low, high float64, most int) (ticks []tick) {
		for _, t := range s.Ticks(low, high, most) {
			ticks = append(ticks, tick{t.Time, t.Label})
		}
		return ticks
	}
	return a
}

// nearnessIn picks by time alone, unless a series has several rows at one time.
func nearnessIn(s series.Series) nearness {
	if len(slices.Compact(timesOf(s, 0, s.Rows()))) < s.Rows() {
		return alongAny
	}
	return alongX
}

func columnLabel(s series.Series, column int) string {
	if column < len(s.Columns) && s.Columns[column] != "" {
		return s.Label(column)
	}
	return fmt.Sprint("column ", column+1)
}

// seriesName keeps a name that is a bare number from being read as a value.
func seriesName(all []series.Series, i int) string {
	name := cmp.Or(all[i].Name, strconv.Itoa(i+1))
	if _, err := strconv.ParseFloat(name, 64); err == nil {
		return "series " + name
	}
	return name
}

// seriesAxis has a place for each series, at its index.
func seriesAxis(all []series.Series) axis {
	return namedAxis("series", series.Names(all))
}
