package figure

import (
	"github.com/dire-go/dire/internal/numeric/matrix"
)

// A Cloud is what a summary predicts for series simulated at one θ and from
// the marginal, with the fit that tells the two apart.
type Cloud struct {
	Theta []float64
	// AtTheta and Marginal hold one predicted θ for each series.
	AtTheta  [][]float64
	Marginal [][]float64
	// Observed is the prediction for the observed series, or nil.
	Observed []float64
	// Score[i][j] is the fitted log ratio at the prediction (X[i], Y[j]) of the
	// first two parameters. The boundary is its zero contour.
	X     []float64
	Y     []float64
	Score [][]float64
}

// Predictions draws a cloud's first two parameters with the fitted boundary,
// or the two densities of its only parameter.
func Predictions(names []string, c Cloud) *Figure {
	f := &Figure{title: "Predictions at one θ against those for the whole prior", grid: grid{widest: 480}}
	marginalColour, thetaColour, observedColour := hue(0), hue(1), hue(2)
	predicted := func(parameter int) axis {
		a := newAxis("predicted "+nameAt(names, parameter, "parameter"),
			matrix.Column(c.AtTheta, parameter), matrix.Column(c.Marginal, parameter), matrix.Column([][]float64{c.Theta, c.Observed}, parameter))
		return a.padded()
	}
	f.explain("series from the whole prior", dotKey(marginalColour))
	f.explain("series simulated at θ", dotKey(thetaColour))

	if len(c.Theta) < 2 {
		marginalX, marginalY := kernelDensity(matrix.Column(c.Marginal, 0))
		thetaX, thetaY := kernelDensity(matrix.Column(c.AtTheta, 0))
		p := newPanel(predicted(0), densityAxis(marginalY, thetaY))
		p.curve(marginalX, marginalY, pen{colour: marginalColour, width: 1.8})
		p.curve(thetaX, thetaY, pen{colour: thetaColour, width: 1.8})
		marks := matrix.Column([][]float64{c.Theta, c.Observed}, 0)
		p.vertical(marks[0], truthPen)
		f.explain("θ", ruleKey)
		if len(c.Observed) > 0 {
			p.vertical(marks[1], pen{colour: observedColour, width: 1.8})
			f.explain("observed series", lineKey(pen{colour: observedColour, width: 1.8}))
		}
		f.panels, f.grid.height = []*panel{p}, 200
		return f
	}

	p := newPanel(predicted(0), predicted(1))
	p.scatter(matrix.Column(c.Marginal, 0), matrix.Column(c.Marginal, 1), 1.5, faded(marginalColour, 0.6))
	p.scatter(matrix.Column(c.AtTheta, 0), matrix.Column(c.AtTheta, 1), 1.5, faded(thetaColour, 0.7))
	if score := (field{c.X, c.Y, c.Score}); score.drawable() {
		p.paths(score.contour(0), exactPen)
		f.explain("fitted boundary", lineKey(exactPen))
	}
	p.cross(c.Theta[0], c.Theta[1])
	f.explain("θ", crossKey)
	if len(c.Observed) >= 2 {
		p.scatter(c.Observed[:1], c.Observed[1:2], 6, ink)
		p.scatter(c.Observed[:1], c.Observed[1:2], 4.5, observedColour)
		f.explain("observed series", dotKey(observedColour))
	}
	f.panels = []*panel{p}
	return f
}
