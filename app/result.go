//go:build js

package app

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

func (p *page) previewCard() app.UI {
	t := p.task
	draw := func(kind call.Figure) app.UI {
		return p.sketch("preview-"+string(kind), half, call.Drawing{Figure: kind, Preview: t.preview})
	}
	return card("preview", "A first look, which still moves",
		estimateTable("Preview", call.Outcome{Result: analysis.Result{Posterior: posterior.Posterior{Parameters: t.estimates}}}),
		columns(draw(call.MarginalsFigure), when(len(t.estimates) > 1, func() app.UI { return draw(call.JointFigure) })),
	)
}

// resultView puts the answer first, then what it rests on.
func (p *page) resultView() app.UI {
	run, final := p.shownRun(), !p.busyWith(inferring)
	stale := final && p.currentRun() == nil
	p.listed.follow(p, run.Record, asking(p.files, call.Figures))
	view := stack(
		when(stale, func() app.UI {
			return message(warning, "This result is stale: the model, the series or a setting has changed since. Press Infer to bring it up to date.")
		}),
		p.answerCard(run),
		when(final && !stale && blamesModel(run), func() app.UI {
			return p.suggestionCard("Models to try next")
		}),
		when(final && len(p.analysis.Problem().Rivals()) > 1, p.rivalsCard),
		p.figureCard("states", "What was not observed", call.StatesFigure, call.EffectsFigure),
		p.figureCard("densities", "What the data say of each parameter", call.EstimatesFigure, call.MarginalsFigure),
		p.figureCard("inputs", "What drove the model", call.InputsFigure),
		p.trustCard(run),
		when(final, p.exportCard),
		when(final, p.methodCard),
	).ID("result")
	if stale {
		view.Class("stale")
	}
	return view
}

func (p *page) answerCard(run *saved.Run) app.UI {
	return card("answer", cmp.Or(run.Title, run.Result.Model)+" on "+run.Result.File,
		p.verdictLine(run),
		when(p.example && run.Truth != nil, p.exampleNote),
		p.resultFigure(call.FitFigure, whole),
		tight(estimateTable("Posterior", run.Outcome), columnTerms(run.Outcome)),
		when(len(run.Result.Modes) > 1, func() app.UI { return modesView(run.Result.Modes) }),
		when(run.Result.Course != nil, func() app.UI { return p.forecastView(run) }),
	)
}

// captionOf returns a figure's caption, if the result on screen has that figure.
func (p *page) captionOf(kind call.Figure) (string, bool) {
	if i := slices.IndexFunc(p.listed.answer, func(c call.Captioned) bool { return c.Figure == kind }); i >= 0 && p.listed.current {
		return p.listed.answer[i].Caption, true
	}
	return "", false
}

func (p *page) hasFigure(kind call.Figure) bool {
	_, found := p.captionOf(kind)
	return found
}

// resultFigure draws the result on screen, with its overlay where that can be shown.
func (p *page) resultFigure(kind call.Figure, s span) app.HTMLFigure {
	run := p.shownRun()
	drawing := call.Drawing{Figure: kind, Records: []call.Packed[call.Record]{run.Record}, Names: []string{labelOf(run)}}
	if overlay := p.shownOverlay(); overlay != nil && (kind == call.MarginalsFigure || kind == call.JointFigure) {
		drawing.Records, drawing.Names = append(drawing.Records, overlay.Record), []string{choiceOf(run), choiceOf(overlay)}
	}
	caption, _ := p.captionOf(kind)
	return p.figure("posterior-"+string(kind), s, caption, drawing)
}

// figureCard holds those of some figures that the result has.
func (p *page) figureCard(id, title string, kinds ...call.Figure) app.UI {
	kinds = slices.DeleteFunc(kinds, func(kind call.Figure) bool { return !p.hasFigure(kind) })
	return when(len(kinds) > 0, func() app.UI {
		return card(id, title, each(kinds, func(_ int, kind call.Figure) app.UI { return p.resultFigure(kind, whole) }))
	})
}

// methodCard has the paper's own views, and the words that go with them.
func (p *page) methodCard() app.UI {
	run := p.shownRun()
	views := func() app.UI {
		return stack(
			when(p.hasFigure(call.JointFigure), func() app.UI {
				joint := p.resultFigure(call.JointFigure, narrowed(len(run.Result.Parameters) == 2))
				if hasCloud(run) {
					joint.Class("clickable").OnClick(on(p.pickTheta))
				}
				return joint
			}),
			when(hasCloud(run), p.cloudView),
			when(run.Predictive && p.hasFigure(call.PredictiveFigure), func() app.UI { return p.resultFigure(call.PredictiveFigure, whole) }),
			when(p.currentRun() != nil, p.overlayControls),
		)
	}
	const id = "method-fold"
	return app.Section().Class("card slim").Aria("label", "How it was computed").Body(
		folded("Parameters together, and how they were computed",
			provenanceView(run),
			when(p.opened[id], views),
			when(hasNetwork(run), func() app.UI {
				return row(button("Network", func() {
					download(p, run.Result.Model+"-"+run.Result.Summary+".network", p.runner, call.Network, run.Record)
				}).ID("export-network"), hint("Downloads the summary's weights, for this page or the dire command."))
			}),
		).ID(id).Open(p.opened[id]).OnToggle(p.rememberFold(id)),
	)
}

func hasNetwork(run *saved.Run) bool {
	r := run.Result
	return !run.NoNetwork && r.Summary != "" && r.Summary != "manual" && r.Method != analysis.ABC
}
