// Package simulate makes the summaries of simulated series that have the
// design of an observed one.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// largest bounds a usable value or summary, so that its square is a float32.
const largest = 1e18

// ErrMostlyFailed is the error when too few simulations succeed to go on with.
var ErrMostlyFailed = errors.New("nearly all simulations of this length overflow or hit a limit: narrow the priors, use fewer rows, or check the model")

// A Source is a plain value from which a worker can make summaries.
type Source struct {
	Model   job.Model
	Summary summary.Summary
	series.Design
}

// Like returns the source of series with the design of an observed one.
func Like(m *model.Model, s summary.Summary, observed series.Series) (Source, error) {
	if err := Check(m, observed); err != nil {
		return Source{}, err
	}
	source := Source{Model: job.Model{Model: m}, Summary: s, Design: m.DesignOf(observed)}
	_, err := source.NewFunc()
	return source, err
}

// Check reports why a model cannot take series that share their θ, whatever the summary.
func Check(m *model.Model, observed ...series.Series) error {
	present := 0
	for i, s := range observed {
		if err := checkOne(m, s); err != nil && len(observed) > 1 {
			return fmt.Errorf("%s: %w", series.Names(observed)[i], err)
		} else if err != nil {
			return err
		}
		present += s.Rows()*len(s.Values) - s.GapCount()
	}
	if present < 3 {
		return fmt.Errorf("the series has only %d values besides its gaps: check the columns and rows that were chosen", present)
	}
	return nil
}

func checkOne(m *model.Model, observed series.Series) error {
	if len(observed.Values) != len(m.Columns) {
		return fmt.Errorf("the series has %d columns and %s takes %d: choose the columns", len(observed.Values), m.Name, len(m.Columns))
	}
	if observed.Rows() > model.MaxRows {
		return fmt.Errorf("the series has %d rows and the limit is %d: choose a range of rows", observed.Rows(), model.MaxRows)
	}
	for c, column := range observed.Values {
		if len(column) != observed.Rows() {
			return fmt.Errorf("column %d has %d rows and the first has %d: mark what is missing as gaps", c+1, len(column), observed.Rows())
		}
		for t, value := range column {
			switch {
			case math.IsNaN(value):
				continue
			case math.Abs(value) > largest:
				return fmt.Errorf("row %d of column %d is %g, beyond ±%g: mend it or scale the series", t+1, c+1, value, largest)
			case m.Counts && (value < 0 || value != math.Trunc(value)):
				return fmt.Errorf("row %d of column %d is %g, but %s takes counts: mend it, or round the series", t+1, c+1, value, m.Name)
			}
		}
	}
	return m.CheckDesign(m.DesignOf(observed))
}

// NewFunc returns the summary's function for one goroutine.
func (s Source) NewFunc() (summary.Func, error) {
	return s.Summary.NewFunc(s.Model.Model, s.Rows, s.Gaps)
}

// Observe returns the summary of an observed series, the same in every lane.
func (s Source) Observe(observed series.Series) ([]k.Row, error) {
	summarise, err := s.NewFunc()
	if err != nil {
		return nil, err
	}
	summaries := summarise(InEveryLane(observed.Values))
	if !usable(summaries, 0) {
		return nil, fmt.Errorf("the %s summary of this series overflows or is undefined: check the series' units, and that it is not constant", s.Summary.Name)
	}
	return summaries, nil
}

// InEveryLane lays a series' columns out as a batch's values, with zeros in the gaps.
func InEveryLane(columns [][]float64) []k.Row {
	values := make([]k.Row, len(columns[0])*len(columns))
	for cell := range values {
		if value := columns[cell%len(columns)][cell/len(columns)]; !math.IsNaN(value) {
			k.Fill(values[cell:cell+1], float32(value))
		}
	}
	return values
}

func usable(summaries []k.Row, lane int) bool {
	for i := range summaries {
		if x := summaries[i][lane]; !(x > -largest && x < largest) {
			return false
		}
	}
	return true
}

// A Runner makes summaries for one goroutine.
type Runner struct {
	batch     *model.Batch
	summarise summary.Func
}

// NewRunner returns a runner for the source.
func (s Source) NewRunner() (*Runner, error) {
	summarise, err := s.NewFunc()
	return &Runner{s.Model.NewBatchOn(s.Design), summarise}, err
}

// Run returns the summaries of count series on the streams from first of a
// key's family. Series i is at thetas[i], or at the last θ beyond the list.
func (r *Runner) Run(ctx context.Context, key uint64, first, count int, thetas ...[]float64) (*Table, error) {
	table := new(Table)
	for at := 0; at < count; at += k.Lanes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := r.batch.Run(key, first+at, thetas[min(at, len(thetas)-1):]...); err != nil {
			return nil, err
		}
		summaries := r.summarise(r.batch.Values)
		table.Size = len(summaries)
		for lane := range min(k.Lanes, count-at) {
			if !r.batch.Failed[lane] && usable(summaries, lane) {
				table.add(summaries, lane, first+at+lane)
			}
		}
	}
	return table, nil
}
