package pipeline

import (
	"fmt"
	"math"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// Companions returns what a result's exports show beside it: the posterior of a known
// likelihood, and a stored calibration. Either is nil where there is none.
func Companions(env Environment, settings analysis.Settings, observed []series.Series) (exact *posterior.Posterior, calibration *diagnose.Calibration) {
	if len(observed) == 1 {
		exact, _ = Exact(settings, observed[0])
	}
	calibration, _ = StoredCalibration(env, settings, CalibrationOptions{Like: observed})
	return exact, calibration
}

// Exact returns the exact posterior, ready to draw, for a model whose likelihood is known.
func Exact(settings analysis.Settings, observed series.Series) (*posterior.Posterior, error) {
	m, err := Open(settings)
	if err != nil {
		return nil, err
	}
	exact, err := ExactPosterior(m, observed)
	if err != nil {
		return nil, err
	}
	exact.Smooth(m)
	return exact, nil
}

// ExactPosterior integrates a model's known likelihood. It serves scores and overlays only.
func ExactPosterior(m *model.Model, observed series.Series) (*posterior.Posterior, error) {
	if m.LogLikelihood == nil {
		return nil, fmt.Errorf("the exact posterior of %s is not known", m.Name)
	}
	if err := simulate.Check(m, observed); err != nil {
		return nil, err
	}
	constants := m.ConstantValues()
	if math.IsNaN(m.LogLikelihood(m.Example(), constants, observed.Values[0])) {
		return nil, fmt.Errorf("the exact posterior of %s is not known for a series with gaps", m.Name)
	}
	exact, _, err := posterior.Integrate(m, func(thetas [][]float64) []float64 {
		scores := make([]float64, len(thetas))
		for j, theta := range thetas {
			scores[j] = m.LogLikelihood(theta, constants, observed.Values[0])
		}
		return scores
	}, 4096)
	return exact, err
}
