package summary

import (
	"errors"
	"fmt"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/statistic"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// Manual is the name of the hand-picked summaries.
const Manual = "manual"

const (
	longestLag = 5
	minRows    = 10
	// maxCounts raw counts expand to 5,150 features.
	maxCounts = 100
)

// HasManual tells whether the literature has hand-picked summaries for a model.
func HasManual(m *model.Model) bool { return m.Source == "" && manuals[m.Name] != nil }

// HandPicked returns the summaries that the paper compares with. Those of the
// Ricker model depend on the observed series, and so do their fits.
func HandPicked(m *model.Model, observed series.Series) (s Summary, err error) {
	s.Name = Manual
	if err := manualServes(m, observed.Rows(), false); err != nil {
		return s, err
	}
	if m.Name == "ricker" {
		s.Differences, err = sortedDifferences(observed.Values[0])
	}
	return s, err
}

var manuals = map[string]func(s Summary, rows, columns int) (Func, error){
	"arch":           func(_ Summary, rows, _ int) (Func, error) { return correlations(rows, longestLag, true), nil },
	"ma2":            func(_ Summary, rows, _ int) (Func, error) { return correlations(rows, 2, false), nil },
	"lotka-volterra": func(_ Summary, rows, columns int) (Func, error) { return rawCounts(rows, columns) },
	"ricker":         func(s Summary, rows, _ int) (Func, error) { return wood(s.Differences, rows) },
	"lorenz":         func(_ Summary, rows, columns int) (Func, error) { return ringMoments(rows, columns), nil },
}

var errGaps = errors.New("the series has gaps and the manual summaries take none: choose the pooled summary")

func manualServes(m *model.Model, rows int, gaps bool) error {
	switch {
	case !HasManual(m):
		return fmt.Errorf("only the built-in models have manual summaries: choose the pooled summary for %s", m.Name)
	case gaps:
		return errGaps
	case rows < minRows:
		return fmt.Errorf("the series has %d rows: give at least %d", rows, minRows)
	}
	return nil
}

// correlations gives the autocorrelations from lag 1, then the autocovariances if asked.
func correlations(rows, lags int, withCovariances bool) Func {
	centred, covariances, out := make([]k.Row, rows), make([]k.Row, 1+lags), make([]k.Row, lags, 2*lags)
	return func(x []k.Row) []k.Row {
		statistic.Centre(centred, x)
		statistic.Autocovariances(covariances, centred)
		statistic.Autocorrelations(out, covariances)
		if withCovariances {
			return append(out, covariances[1:]...)
		}
		return out
	}
}

func rawCounts(rows, columns int) (Func, error) {
	if counts := rows * columns; counts > maxCounts {
		return nil, fmt.Errorf("the manual summaries of %d rows are %d counts, which expand to %d features: choose at most %d rows, or the pooled summary",
			rows, counts, counts*(counts+3)/2, maxCounts/columns)
	}
	return func(x []k.Row) []k.Row { return x }, nil
}

// ringMoments gives the mean and five covariances over time, averaged over the ring's columns.
func ringMoments(rows, columns int) Func {
	// Each covariance pairs a column with the one so many places on and steps later.
	pairs := []struct{ places, steps int }{{0, 0}, {0, 1}, {1, 0}, {columns - 1, 1}, {1, 1}}
	means, out, sum := make([]k.Row, columns), make([]k.Row, 1+len(pairs)), make([]k.Row, 1)
	return func(x []k.Row) []k.Row {
		at := func(t int) []k.Row { return x[t*columns:][:columns] }
		clear(means)
		for t := range rows {
			k.AddScaled(means, means, at(t), 1/float32(rows))
		}
		clear(out)
		statistic.Mean(&out[0], means)
		for t := range rows {
			k.Sub(at(t), at(t), means)
			for i, p := range pairs {
				if t < p.steps {
					continue
				}
				total, earlier, later := out[1+i:][:1], at(t-p.steps), at(t)
				k.Dot(&sum[0], later[p.places:], earlier)
				k.Add(total, total, sum)
				k.Dot(&sum[0], later[:p.places], earlier[columns-p.places:])
				k.Add(total, total, sum)
			}
		}
		k.Scale(out[1:], out[1:], 1/float32(rows*columns), 0)
		return out
	}
}
