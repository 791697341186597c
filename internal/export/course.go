package export

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// course returns the result's course. A result that was stored without one
// gets an approximate one from its checks, with no means or SDs.
func (a *Analysis) course() analysis.Course {
	r := a.Result
	switch {
	case r.Course != nil:
		return *r.Course
	case r.Checks == nil || r.Checks.Predictive == nil:
		return analysis.Course{}
	}
	tracks := func(bands []diagnose.Band, first int) (all []posterior.Track) {
		for _, b := range bands {
			all = append(all, posterior.Track{
				First: first, Lower: b.Lower, LowerQuartile: b.LowerQuartile, Median: b.Median, UpperQuartile: b.UpperQuartile, Upper: b.Upper,
			})
		}
		return all
	}
	return analysis.Course{Approximate: true, Fit: tracks(r.Checks.Predictive.Bands, 0), Forecast: tracks(r.Checks.Predictive.Forecast, a.Series.Rows())}
}

// A moment is one quantity's posterior at one time of one series.
type moment struct {
	series int
	time   string
	posterior.Estimate
}

// moments lists tracks by series, then by time, then in their own order.
// nameOf names a series' i-th track.
func (a *Analysis) moments(tracks []posterior.Track, nameOf func(s series.Series, i int, t posterior.Track) string) []moment {
	type placed struct {
		row int
		moment
	}
	var found []placed
	all, seen := a.All(), map[int]int{}
	for _, t := range tracks {
		if t.Series < 0 || t.Series >= len(all) {
			continue
		}
		name := nameOf(all[t.Series], seen[t.Series], t)
		seen[t.Series]++
		for i, median := range t.Median {
			at := func(values []float64) float64 {
				if i < len(values) {
					return values[i]
				}
				return math.NaN()
			}
			e := posterior.Estimate{Name: name, Mean: at(t.Mean), SD: at(t.SD), Median: median, Lower: at(t.Lower), Upper: at(t.Upper)}
			found = append(found, placed{t.First + i, moment{t.Series, timeOf(all[t.Series], t, i), e}})
		}
	}
	slices.SortStableFunc(found, func(p, q placed) int { return cmp.Or(p.series-q.series, cmp.Compare(p.row, q.row)) })
	moments := make([]moment, len(found))
	for i, p := range found {
		moments[i] = p.moment
	}
	return moments
}

func timeOf(s series.Series, t posterior.Track, i int) string {
	if i < len(t.Times) {
		return t.Times[i]
	}
	return s.TimeLabel(t.First + i)
}

func (a *Analysis) states() []moment {
	return a.moments(a.course().States, func(_ series.Series, _ int, t posterior.Track) string { return t.Name })
}

func (a *Analysis) forecast() []moment {
	return a.moments(a.course().Forecast, func(s series.Series, column int, t posterior.Track) string {
		if column < len(s.Columns) && s.Columns[column] != "" {
			return s.Label(column)
		}
		return t.Name
	})
}

// States returns, as CSV, each state variable at each row, given all the data.
// With several series, a last column says which.
func States(analyses ...*Analysis) ([]byte, error) {
	return momentTable(analyses, "variable", (*Analysis).states, (*Analysis).whyNoStates)
}

// Forecast returns the next observations as CSV. With several series, a last column says which.
func Forecast(analyses ...*Analysis) ([]byte, error) {
	return momentTable(analyses, "column", (*Analysis).forecast, (*Analysis).whyNoForecast)
}

func (a *Analysis) whyNoStates() error {
	switch v := a.Result.Verification; {
	case a.Result.Course != nil && !a.Result.Course.Approximate:
		return errors.New("there are no hidden states: the model has no state variables")
	case a.Result.LogEvidence != nil:
		return errors.New("there are no hidden states: the model's state is too large to follow over so many rows; use fewer rows or shorter lags")
	case v != nil:
		return fmt.Errorf("there are no hidden states, since only the exact method gives them. %s", v.Reason)
	}
	return errors.New("there are no hidden states, since only the exact method gives them: infer again with the default method, and no grid or summary")
}

func (a *Analysis) whyNoForecast() error {
	if checks := a.Result.Checks; a.course().Approximate && checks != nil && checks.Trust == diagnose.Unsound {
		return errors.New("there is no forecast: simulations give none from a posterior that is not to be trusted, so see its warnings first")
	}
	return errors.New("there is no forecast: the exact method gave none, and the simulations allow no approximate one")
}

// momentTable fails only when none of the analyses has a moment.
func momentTable(analyses []*Analysis, heading string, list func(*Analysis) []moment, whyNone func(*Analysis) error) ([]byte, error) {
	if len(analyses) == 0 {
		return nil, errNoResult
	}
	records := [][]string{{"time", heading, "mean", "sd", "lower", "median", "upper"}}
	several := len(analyses) > 1 || len(analyses[0].Replicates) > 0
	if several {
		records[0] = append(records[0], "series")
	}
	labels := tableLabels(analyses)
	for i, a := range analyses {
		names := labels[i : i+1]
		if len(a.Replicates) > 0 {
			names = series.Names(a.All())
		}
		for _, m := range list(a) {
			record := append([]string{timeCell(m.time), safecsv.Text(m.Name)}, numberCells(m.Mean, m.SD, m.Lower, m.Median, m.Upper)...)
			if several {
				record = append(record, safecsv.Text(names[m.series]))
			}
			records = append(records, record)
		}
	}
	if len(records) == 1 {
		return nil, whyNone(analyses[0])
	}
	return writeCSV(records)
}

// timeCell leaves a negative time a number.
func timeCell(time string) string {
	if v, err := strconv.ParseFloat(time, 64); err == nil && !math.IsInf(v, 0) {
		return time
	}
	return safecsv.Text(time)
}
