//go:build js

package app

import (
	"slices"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

func hasCloud(run *saved.Run) bool {
	return hasNetwork(run) && run.Result.Method == analysis.LFIRE && len(run.Result.Series) == 0
}

func means(run *saved.Run) []float64 {
	theta := make([]float64, len(run.Result.Parameters))
	for i, e := range run.Result.Parameters {
		theta[i], _ = parseNumber(rounded(e.Mean, e.SD)) // it was just written
	}
	return theta
}

// pickTheta takes the clicked point, and the mean of the parameters that its panel does not show.
func (p *page) pickTheta(event js.Value) {
	run := p.shownRun()
	under, found := panelUnder(event)
	if !found || run == nil {
		return
	}
	p.theta = means(run)
	for _, axis := range under.parametersAt(event.Get("clientX").Float(), event.Get("clientY").Float()) {
		if axis.parameter >= 0 && axis.parameter < len(p.theta) {
			p.theta[axis.parameter], _ = parseNumber(axis.text) // it was just written
		}
	}
	p.forgetMistakes("theta-")
}

// cloudView is the paper's first figure, at a θ that was clicked or typed.
func (p *page) cloudView() app.UI {
	run := p.shownRun()
	if len(p.theta) != len(run.Result.Parameters) {
		return row(
			button("Show how one fit works", func() { p.theta = means(run) }).ID("show-cloud"),
			hint("Or click a point of the figure, to see what the summary makes of series simulated there."),
		)
	}
	if p.task == nil {
		p.cloud.follow(p, call.Prediction{Record: run.Record, Theta: p.theta, Workers: p.workers}, asking(p.runner, call.Predict))
	}
	names := make([]string, len(p.theta))
	for i, e := range run.Result.Parameters {
		names[i] = e.Name
	}
	return columns(
		tight(
			app.H3().Text("How one fit works"),
			app.P().Text("θ is one value for each parameter, and the summary guesses it from a series. Its guesses for series simulated at this θ form one cloud, and those for "+
				"series from the whole prior another. A logistic regression draws the boundary between them. The deeper the observed "+
				"series lies on this θ's side, the higher the posterior is there."),
			row(each(names, func(i int, name string) app.UI {
				return p.numberField(field{id: "theta-" + name, label: name}, p.theta[i], means(run)[i], func(value float64) {
					p.theta = slices.Clone(p.theta)
					p.theta[i] = value
				})
			})).Class("fields"),
			row(button("Close", p.closeCloud).Class("quiet")),
		),
		tight(
			when(!p.cloud.current, func() app.UI { return hint("Simulating at this θ…") }),
			message(failure, errorText(p.cloud.err)),
			when(p.cloud.answer.ID != "", func() app.UI {
				return p.figure("posterior-cloud", half, "", call.Drawing{Figure: call.CloudFigure, Names: names, Cloud: p.cloud.answer})
			}),
		),
	)
}

func (p *page) closeCloud() {
	p.theta, p.cloud = nil, derived[call.Prediction, call.Packed[analysis.Cloud]]{}
	p.forgetMistakes("theta-")
}
