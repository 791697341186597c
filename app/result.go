//go:build js

package app

import (
	"fmt"
	"slices"
	"strings"
	"syscall/js"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// shownRun returns the result on screen. A new run hides the old one.
func (p *page) shownRun() *saved.Run {
	if e := p.analysis.Entry(); e != nil && !p.busyWith(inferring) {
		return e.Run
	}
	return nil
}

// shownOverlay returns the second result, if it is for the same inputs as the first.
func (p *page) shownOverlay() *saved.Run {
	if e := p.analysis.Entry(); e.Overlay != nil && e.Overlay.Inputs == e.Run.Inputs {
		return e.Overlay
	}
	return nil
}

func (p *page) previewView() app.UI {
	t := p.task
	return stack(
		app.H3().Text("A preview, which sharpens as fits arrive"),
		estimateTable("Preview", call.Outcome{Result: analysis.Result{Posterior: posterior.Posterior{Parameters: t.estimates}}}),
		densities(len(t.estimates), hint("These figures still move. The result takes their place when the last fit is done."), func(name string, s span, kind call.Figure) app.UI {
			return p.sketch("preview-"+name, s, call.Drawing{Figure: kind, Preview: t.preview})
		}),
	)
}

// densities lays out the notes under a table, the marginals and the joint posterior.
func densities(parameters int, notes app.UI, draw func(name string, s span, kind call.Figure) app.UI) app.UI {
	switch parameters {
	case 1:
		return stack(notes, draw("marginals", whole, call.MarginalsFigure))
	case 2:
		return columns(stack(notes, draw("marginals", half, call.MarginalsFigure)), draw("joint", half, call.JointFigure))
	}
	return stack(notes, draw("marginals", whole, call.MarginalsFigure), draw("joint", whole, call.JointFigure))
}

func (p *page) resultView() app.UI {
	run, overlay := p.shownRun(), p.shownOverlay()
	drawing := call.Drawing{Records: []call.Packed[call.Record]{run.Record}, Names: []string{"DIRE"}}
	if overlay != nil {
		drawing.Records, drawing.Names = append(drawing.Records, overlay.Record), []string{labelOf(run), labelOf(overlay)}
	}
	stale, class := "", ""
	if p.analysis.Stale(p.analysis.Entry()) {
		stale, class = "This result is stale: the model, the series or a setting has changed since. Press Infer to bring it up to date.", "stale"
	}
	return stack(
		message(warning, stale),
		when(stale == "" && run.Result.Checks != nil && run.Result.Checks.Trust != diagnose.Sound, func() app.UI {
			return row(
				app.Span().Text(run.Result.Checks.Verdict),
				button("See why", func() { p.reveal("trust-step") }).Class("quiet"),
			).ID("doubt").Class("message spread", trustTones[run.Result.Checks.Trust])
		}),
		estimateTable("Posterior", run.Outcome),
		densities(len(run.Result.Parameters), tight(hint(columnNotes(run.Outcome)), hint(provenance(run)).ID("provenance")), func(name string, s span, kind call.Figure) app.UI {
			drawing.Figure = kind
			if kind == call.MarginalsFigure {
				return p.figure("posterior-"+name, s, "Each parameter on its own: the higher the curve, the more plausible the value.", drawing)
			}
			const together = "The parameters together, with contours around 50% and 95% of the probability."
			if !hasCloud(run) {
				return p.figure("posterior-"+name, s, together, drawing)
			}
			joint := p.figure("posterior-"+name, s, together+" Click a point to see what the summary makes of series simulated there.", drawing)
			return joint.Class("clickable").OnClick(on(p.pickTheta))
		}),
		when(hasCloud(run), p.cloudView),
		when(stale == "", p.overlayControls),
	).ID("result").Class(class)
}

func hasNetwork(run *saved.Run) bool {
	return run.Result.Summary != "manual" && run.Result.Method != analysis.ABC
}

func hasCloud(run *saved.Run) bool { return hasNetwork(run) && run.Result.Method == analysis.LFIRE }

func labelOf(run *saved.Run) string {
	if run.Result.Method == analysis.LFIRE {
		return run.Result.Summary
	}
	return run.Result.Method
}

func hasMonteCarloError(o call.Outcome) bool {
	return slices.ContainsFunc(o.Result.Parameters, func(e posterior.Estimate) bool { return e.MonteCarloError > 0 })
}

func estimateTable(name string, o call.Outcome) app.UI {
	titles := []string{"Parameter", "Mean", "SD", "Median", "95% interval"}
	if hasMonteCarloError(o) {
		titles = append(titles, "MC error")
	}
	if o.Exact != nil {
		titles = append(titles, "Exact")
	}
	if o.Truth != nil {
		titles = append(titles, "Truth")
	}
	return table(name, "numbers estimates", heads(titles...), each(o.Result.Parameters, func(i int, e posterior.Estimate) app.UI {
		text := func(value float64) string { return rounded(value, e.SD) }
		texts := []string{e.Name, text(e.Mean), text(e.SD), text(e.Median), text(e.Lower) + " to " + text(e.Upper)}
		if hasMonteCarloError(o) {
			texts = append(texts, text(e.MonteCarloError))
		}
		if o.Exact != nil {
			texts = append(texts, text(o.Exact[i].Mean)+" ± "+text(o.Exact[i].SD))
		}
		if o.Truth != nil {
			texts = append(texts, plain(o.Truth[i]))
		}
		return app.Tr().Body(cells(texts...))
	}))
}

func columnNotes(o call.Outcome) string {
	notes := "The mean is the estimate and the SD its uncertainty. The parameter is as likely below the median as above, and inside the interval with 95% probability."
	if hasMonteCarloError(o) {
		notes += " The MC (Monte Carlo) error is how far the mean would move with another seed."
	}
	if o.Exact != nil {
		notes += " Exact is the mean ± SD from this model's likelihood, which DIRE does not use."
	}
	if o.Truth != nil {
		notes += " Truth is the value that the series was simulated with."
	}
	return notes
}

func provenance(run *saved.Run) string {
	r := run.Result
	parts := []string{r.Model + " on " + r.File, "summary " + r.Summary}
	if r.Method != analysis.LFIRE {
		parts = append(parts, choiceLabels[r.Method])
	}
	if r.Fits > 0 {
		parts = append(parts, fmt.Sprintf("%s, %s of them stored", counted(r.Fits, "fit"), grouped(r.StoredFits)))
	}
	if r.Acceptance > 0 {
		parts = append(parts, fmt.Sprintf("%.0f%% of proposals accepted", 100*r.Acceptance))
	}
	if r.EffectiveSize > 0 {
		parts = append(parts, "effective sample size "+grouped(int(r.EffectiveSize)))
	}
	parts = append(parts, fmt.Sprint("seed ", r.Seed))
	if run.Seconds > 0 {
		parts = append(parts, duration(time.Duration(run.Seconds*float64(time.Second))))
	}
	return strings.Join(parts, " · ")
}

func (p *page) overlayControls() app.UI {
	d, entry, overlay := p.description(), p.analysis.Entry(), p.shownOverlay()
	others := slices.DeleteFunc(slices.Concat(d.Summaries, d.Methods), func(name string) bool {
		return name == analysis.LFIRE || name == labelOf(entry.Run)
	})
	return when(len(others) > 0, func() app.UI {
		return folded("Compare with another summary or method",
			row(
				when(p.task == nil, func() app.UI {
					return selectField(field{id: "overlay", label: "Overlay", placeholder: "Choose…"}, choices(others), "", p.overlay)
				}),
				when(p.busyWith(overlaying), func() app.UI { return button("Cancel", p.cancel) }),
				when(overlay != nil, func() app.UI {
					return button("Remove the overlay", func() { entry.Overlay = nil; p.save() })
				}),
			).Class("ends"),
			when(p.busyWith(overlaying), p.progressView),
			p.failureOf(overlaying),
			when(overlay != nil, func() app.UI {
				return tight(estimateTable("Overlaid result", overlay.Outcome), hint(provenance(overlay)))
			}),
		).ID("compare")
	})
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
	axes := pointedAt(event)
	if len(axes) == 0 || run == nil {
		return
	}
	p.theta = means(run)
	for _, axis := range axes {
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
		return row(button("Show how one fit works", func() { p.theta = means(run) }).ID("show-cloud").Class("quiet"))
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
			app.P().Text("The summary guesses θ from a series. Its guesses for series simulated at this θ form one cloud, and those for "+
				"series from the whole prior another. A logistic regression draws the boundary between them. The deeper the observed "+
				"series lies on this θ's side, the higher the posterior is there."),
			row(each(names, func(i int, name string) app.UI {
				return p.numberField(field{id: "theta-" + name, label: name}, p.theta[i], means(run)[i], func(value float64) {
					p.theta = slices.Clone(p.theta)
					p.theta[i] = value
				})
			})).Class("fields"),
			row(button("Close", func() { p.theta = nil }).Class("quiet")),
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
