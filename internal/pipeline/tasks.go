package pipeline

import (
	"errors"
	"math"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// EachTask draws θ from the prior and a series at it. It passes over those that
// fail, as the posterior does.
func EachTask(m *model.Model, rows, count int, key uint64, use func(truth []float64, simulated series.Series) error) error {
	like, err := usualSeries(m, rows)
	if err != nil {
		return err
	}
	return eachTaskLike(m, like, count, key, func(truth []float64, simulated []series.Series) error {
		return use(truth, simulated[0])
	})
}

// usualSeries returns one series with a model's usual design.
func usualSeries(m *model.Model, rows int) ([]series.Series, error) {
	if m.NeedsDesign() {
		s, err := m.Simulate(m.Example(), rows, 0)
		return []series.Series{s}, err
	}
	s := series.Series{Columns: m.Columns}
	for range m.Columns {
		s.Values = append(s.Values, make([]float64, rows))
	}
	return []series.Series{s}, nil
}

// eachTaskLike is EachTask for several series that share θ, each with the design of one of like.
func eachTaskLike(m *model.Model, like []series.Series, count int, key uint64, use func(truth []float64, simulated []series.Series) error) error {
	const mostTries = 100
	random := kernel.Rand(key)
	for first, done := 0, 0; done < count; first += kernel.Lanes {
		if first > mostTries*(done+kernel.Lanes) {
			return errors.New("nearly all simulations from the prior overflow or hit a limit: narrow the priors or use fewer rows")
		}
		thetas := lattice.Draws(m, random, kernel.Lanes)
		var tasks [kernel.Lanes][]series.Series
		for i, pattern := range like {
			batch := m.NewBatchOn(m.DesignOf(pattern))
			if err := batch.Run(key+uint64(i), first, thetas...); err != nil {
				return err
			}
			for lane, failed := range batch.Failed {
				if !failed {
					tasks[lane] = append(tasks[lane], filled(pattern, batch, lane))
				}
			}
		}
		for lane, task := range tasks {
			if len(task) < len(like) || done == count {
				continue
			}
			if err := use(thetas[lane], task); err != nil {
				return err
			}
			done++
		}
	}
	return nil
}

// filled returns a series with a lane's values in place of its own, and the same gaps.
func filled(pattern series.Series, batch *model.Batch, lane int) series.Series {
	values := batch.Series(lane, pattern.Columns).Values
	for c, column := range pattern.Values {
		for row, value := range column {
			if math.IsNaN(value) {
				values[c][row] = value
			}
		}
	}
	pattern.Values = values
	return pattern
}
