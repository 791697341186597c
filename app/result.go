//go:build js

package app

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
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
		when(p.example && stale == "", p.exampleNote),
		when(stale == "" && run.Result.Checks != nil && run.Result.Checks.Trust != diagnose.Sound, func() app.UI {
			return row(
				app.Span().Text(run.Result.Checks.Verdict),
				button("See why", func() { p.reveal("trust-step") }).Class("quiet"),
			).ID("doubt").Class("message spread", trustTones[run.Result.Checks.Trust])
		}),
		estimateTable("Posterior", run.Outcome),
		densities(len(run.Result.Parameters), tight(columnTerms(run.Outcome), provenanceView(run)), func(name string, s span, kind call.Figure) app.UI {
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
