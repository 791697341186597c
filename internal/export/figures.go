package export

import (
	"errors"
	"slices"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/posterior"
)

// A Figure has a name that suits a file, and a caption that says how to read it.
type Figure struct {
	Name, Caption string
	*figure.Figure
}

// drawn leaves out the figures that have nothing to show.
func drawn(figures ...Figure) []Figure { return slices.DeleteFunc(figures, Figure.Empty) }

// Figures returns every figure that the result has, in the order in which to read them.
func (a *Analysis) Figures() []Figure {
	return slices.Concat([]Figure{a.fitFigure()}, a.stateFigures(), a.posteriorFigures(), a.checkFigures(), a.seriesFigures(), a.calibrationFigures())
}

// fitFigure draws the data with the fit and the forecast, as far as the result has them.
func (a *Analysis) fitFigure() Figure {
	course := a.course()
	caption := "The data over the fit: where the model would put a second observation of each row or, with no noise of observation, " +
		"its prediction from the row before. Nearly all should lie in the pale band."
	switch {
	case len(course.Fit) == 0:
		caption = "The data. This result has no fit to draw."
	case course.Approximate:
		caption = "The data over the range of series simulated from the posterior. About 95% of the data should lie in the pale band."
	}
	return Figure{"fit", caption, figure.Fit(a.All(), course)}
}

func (a *Analysis) stateFigures() []Figure {
	all, states := a.All(), a.course().States
	return drawn(
		Figure{"states", "The model's hidden states, given all the data.", figure.States(all, states)},
		Figure{"effects", "What sets each series apart: the states that it keeps throughout, given all the data.", figure.Effects(all, states)},
	)
}

func (a *Analysis) seriesFigures() []Figure {
	values := figure.Series(a.Series)
	if len(a.Replicates) > 0 {
		values = figure.Fit(a.All(), analysis.Course{})
	}
	return drawn(
		Figure{"series", "The series as the model was given it.", values},
		Figure{"inputs", "The known values that drive the model. Each holds until the next row.", figure.Inputs(a.All())},
	)
}

// overlay returns the posterior with the one that its verification gave, the exact one and the truth, where they are known.
func (a *Analysis) overlay() figure.Overlay {
	o := figure.Overlay{Posteriors: []figure.Labelled{{Posterior: &a.Result.Posterior}}, Exact: a.Exact, Truth: a.Truth}
	v := a.Result.Verification
	if v == nil || len(v.Parameters) == 0 {
		return o
	}
	other := &posterior.Posterior{Parameters: v.Parameters, Derived: v.Derived, Marginals: v.Marginals}
	switch {
	case v.Status == analysis.Corrected:
		o.Posteriors[0].Label, o.Exact = "exact posterior (the answer)", nil
		o.Posteriors = append(o.Posteriors, figure.Labelled{Label: "DIRE alone", Posterior: other})
	case v.Status == analysis.Confirmed && o.Exact == nil:
		o.Exact = other
	}
	return o
}

func (a *Analysis) posteriorFigures() []Figure {
	o := a.overlay()
	figures := []Figure{
		{"marginals", "The posterior of each quantity. The more it stands out from the prior, the more the data told.", figure.Marginals(o)},
		{"estimates", "The posterior mean and 95% interval of each element of a vector.", figure.Vectors(o)},
	}
	if len(a.Result.Parameters) > 1 {
		// The verification keeps no joint densities of the other posterior.
		o.Posteriors = []figure.Labelled{{Posterior: &a.Result.Posterior}}
		if o.Exact != a.Exact {
			o.Exact = nil
		}
		figures = append(figures, Figure{"joint", "The joint posterior. The contours hold 50% and 95% of it.", figure.Joint(o)})
	}
	return drawn(figures...)
}

func (a *Analysis) checkFigures() []Figure {
	figures := []Figure{{
		"residuals", "How far each value lies from its prediction by the rows before it, in standard deviations. They should scatter without a pattern.",
		figure.Residuals(a.All(), a.course().Residuals),
	}}
	if checks := a.Result.Checks; checks != nil && checks.Predictive != nil {
		caption := "The series over simulations from the posterior. It should look like one of them."
		if len(a.Replicates) > 0 {
			caption = "The first series over simulations from the posterior. It should look like one of them."
		}
		predictive := *checks.Predictive
		predictive.Forecast = nil // the fit's figure has it, or a better one
		figures = append(figures, Figure{"predictive", caption, figure.Predictive(a.Series, predictive)})
	}
	return drawn(figures...)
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

// unsoundMark follows the name of a series whose posterior is not to be trusted.
func unsoundMark(checks *analysis.Checks) string {
	for _, f := range checks.Findings {
		if f.Trust() == diagnose.Unsound {
			return " (" + f.Code + ")"
		}
	}
	return " (mismatch)"
}

// Comparison returns the figure that compares the intervals of many series.
func Comparison(analyses []*Analysis) (Figure, error) {
	var posteriors []figure.Labelled
	labels := shortLabels(analyses)
	for i, a := range analyses {
		if !slices.Equal(namesOf(a.Result.Parameters), namesOf(analyses[0].Result.Parameters)) {
			return Figure{}, errors.New("the results have different parameters: compare results of one model")
		}
		label := labels[i]
		if checks := a.Result.Checks; checks != nil && checks.Trust == diagnose.Unsound {
			label += unsoundMark(checks)
		}
		posteriors = append(posteriors, figure.Labelled{Label: label, Posterior: &a.Result.Posterior})
	}
	return Figure{"comparison", "The posterior mean and 95% interval for each series.", figure.Intervals(posteriors)}, nil
}
