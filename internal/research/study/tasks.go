package study

import (
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A task is a series whose θ is known.
type task struct {
	Theta  []float64
	Series series.Series
}

// draw returns tasks of the model's usual length from the prior. They depend on
// the seed alone, so every method meets the same ones, and a longer list starts alike.
func (l *lab) draw(m *model.Model, count int) ([]task, error) {
	random := kernel.Rand(kernel.Key(l.Seed, "study of "+m.Name, 0))
	return simulateTasks(m, count, func() ([]float64, uint64) { return m.Draw(random), random.Uint64() })
}

// tasksOf draws a built-in model's tasks, of its usual length if rows is 0.
func (l *lab) tasksOf(name string, rows, count int) (*model.Model, []task, error) {
	m, err := model.Named(name)
	if err != nil {
		return nil, nil, err
	}
	if rows > 0 {
		m.Rows = rows
	}
	tasks, err := l.draw(m, count)
	return m, tasks, err
}

// drawAt returns tasks that share a θ.
func (l *lab) drawAt(m *model.Model, theta []float64, count int) ([]task, error) {
	random := kernel.Rand(kernel.Key(l.Seed, fmt.Sprint("study of ", m.Name, theta), 0))
	return simulateTasks(m, count, func() ([]float64, uint64) { return theta, random.Uint64() })
}

// simulateTasks passes over simulations that fail, as nobody could have observed those.
func simulateTasks(m *model.Model, count int, next func() (theta []float64, seed uint64)) (tasks []task, err error) {
	for failed := 0; len(tasks) < count; {
		theta, seed := next()
		observed, err := m.Simulate(theta, m.Rows, seed)
		if err == nil {
			tasks = append(tasks, task{theta, observed})
		} else if failed++; failed > 10*count || !errors.Is(err, model.ErrFailed) {
			return nil, err
		}
	}
	return tasks, nil
}
