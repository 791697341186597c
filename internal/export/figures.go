package export

import (
	"errors"
	"slices"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/figure"
)

// A Figure has a name that suits a file, and a caption that says how to read it.
type Figure struct {
	Name, Caption string
	*figure.Figure
}

// Figures returns every figure of the result. The names are series, marginals,
// joint, predictive, ranks, coverage and recovery; those whose
// data is missing are left out.
func (a *Analysis) Figures() []Figure {
	return slices.Concat([]Figure{a.seriesFigure()}, a.posteriorFigures(), a.predictiveFigures(), a.calibrationFigures())
}

func (a *Analysis) seriesFigure() Figure {
	return Figure{"series", "The series as the model was given it.", figure.Series(a.Series)}
}

func (a *Analysis) posteriorFigures() []Figure {
	overlay := figure.Overlay{Posteriors: []figure.Labelled{{Posterior: &a.Result.Posterior}}, Exact: a.Exact, Truth: a.Truth}
	figures := []Figure{{"marginals", "The posterior density of each parameter.", figure.Marginals(overlay)}}
	if len(a.Result.Parameters) > 1 {
		figures = append(figures, Figure{"joint", "The joint posterior. The contours hold 50% and 95% of it.", figure.Joint(overlay)})
	}
	return figures
}

func (a *Analysis) predictiveFigures() []Figure {
	if a.Result.Checks == nil || a.Result.Checks.Predictive == nil {
		return nil
	}
	return []Figure{{
		"predictive", "The series over simulations from the posterior. It should look like one of them.",
		figure.Predictive(a.Series, *a.Result.Checks.Predictive),
	}}
}

func (a *Analysis) calibrationFigures() []Figure {
	if a.Calibration == nil {
		return nil
	}
	return CalibrationFigures(a.Calibration)
}

// CalibrationFigures returns the figures named ranks, coverage and recovery.
func CalibrationFigures(c *diagnose.Calibration) []Figure {
	var names []string
	truths, means := make([][]float64, c.Tasks), make([][]float64, c.Tasks)
	for _, p := range c.Parameters {
		names = append(names, p.Name)
		for task := range min(c.Tasks, len(p.Truths), len(p.Means)) {
			truths[task], means[task] = append(truths[task], p.Truths[task]), append(means[task], p.Means[task])
		}
	}
	return []Figure{
		{"ranks", "Where the true values fell in their posteriors. The line should stay inside the grey band.", figure.Ranks(*c)},
		{"coverage", "How often intervals held the true value. A line below the band means that they are too narrow.", figure.Coverage(*c)},
		{
			"recovery", "Each point is one simulated series. The closer they lie to the line, the more a series tells.",
			figure.Recovery(names, truths, figure.Means{Thetas: means}),
		},
	}
}

// Comparison returns the figure that compares the intervals of many series.
func Comparison(analyses []*Analysis) (Figure, error) {
	var posteriors []figure.Labelled
	labels := shortLabels(analyses)
	for i, a := range analyses {
		if !slices.Equal(a.parameterNames(), analyses[0].parameterNames()) {
			return Figure{}, errors.New("the results have different parameters: compare results of one model")
		}
		label := labels[i]
		if checks := a.Result.Checks; checks != nil && checks.Trust == diagnose.Unsound {
			label += " (mismatch)"
		}
		posteriors = append(posteriors, figure.Labelled{Label: label, Posterior: &a.Result.Posterior})
	}
	return Figure{"comparison", "The posterior mean and 95% interval for each series.", figure.Intervals(posteriors)}, nil
}
