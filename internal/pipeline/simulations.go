package pipeline

import (
	"errors"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// Simulate returns one series at θ. Without rows it has the model's usual length.
func Simulate(settings analysis.Settings, theta []float64, rows int) (series.Series, error) {
	m, err := Open(settings)
	if err != nil {
		return series.Series{}, err
	}
	if rows == 0 {
		rows = m.Rows
	}
	return m.Simulate(theta, rows, settings.Seed)
}

// PriorSimulations returns up to count series from the prior, leaving out those that fail.
func PriorSimulations(settings analysis.Settings, rows, count int) ([]series.Series, error) {
	m, err := Open(settings)
	if err != nil {
		return nil, err
	}
	if rows <= 0 {
		rows = m.Rows
	}
	key, batch := kernel.Key(settings.Seed, "prior", 0), m.NewBatch(min(rows, model.MaxRows))
	thetas := lattice.Draws(m, kernel.Rand(key), model.Lanes)
	if err := batch.Run(key, 0, thetas...); err != nil {
		return nil, err
	}
	var simulated []series.Series
	for lane, failed := range batch.Failed {
		if !failed && len(simulated) < count {
			simulated = append(simulated, batch.Series(lane, m.Columns))
		}
	}
	if len(simulated) == 0 && count > 0 {
		return nil, errors.New("every simulation from the prior overflowed or hit a limit: narrow the priors or check the equations")
	}
	return simulated, nil
}
