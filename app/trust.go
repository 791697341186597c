//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

var (
	trustTones    = map[diagnose.Trust]string{diagnose.Sound: good, diagnose.Caution: warning, diagnose.Unsound: failure}
	trustLabels   = map[diagnose.Trust]string{diagnose.Sound: "Passed", diagnose.Caution: "Use with care", diagnose.Unsound: "Do not trust"}
	findingLabels = map[diagnose.Trust]string{diagnose.Sound: "Passed", diagnose.Caution: "Look", diagnose.Unsound: "Failed"}

	statusTones  = map[analysis.Status]string{analysis.Confirmed: good, analysis.Corrected: accent}
	statusLabels = map[analysis.Status]string{
		analysis.Confirmed:   "Confirmed by an exact method",
		analysis.Corrected:   "Corrected by an exact method",
		analysis.Unresolved:  "Not verified",
		analysis.Unavailable: "Not verified",
	}
)

// verdictLine says in one line whether to trust the answer.
func (p *page) verdictLine(run *saved.Run) app.UI {
	checks, verification := run.Result.Checks, run.Result.Verification
	return when(checks != nil, func() app.UI {
		return row(
			app.Span().Body(app.Strong().Body(prose(checks.Verdict))),
			row(
				when(verification != nil, func() app.UI { return statusBadge(verification.Status).ID("verified") }),
				button("See the checks", func() { p.reveal("trust-step") }).Class("quiet"),
			),
		).ID("verdict").Class("message spread", trustTones[checks.Trust])
	})
}

func statusBadge(status analysis.Status) app.HTMLSpan {
	return badge(statusTones[status], statusLabels[status])
}

func (p *page) trustCard(run *saved.Run) app.UI {
	var checks analysis.Checks
	if run.Result.Checks != nil {
		checks = *run.Result.Checks
	}
	// Failed findings are warnings too, and are shown once.
	notes := slices.DeleteFunc(slices.Clone(run.Result.Warnings), func(w analysis.Warning) bool {
		return slices.ContainsFunc(checks.Findings, func(f diagnose.Finding) bool { return !f.Passed && f.Code == w.Code })
	})
	return card("trust-step", "Can I trust it?",
		tight(each(notes, func(_ int, w analysis.Warning) app.UI { return message(warning, w.Message) })),
		when(run.Result.Verification != nil, func() app.UI { return verificationView(run.Result) }),
		when(len(checks.Findings) > 0, func() app.UI {
			return app.Ul().ID("findings").Class("findings").Body(each(checks.Findings, finding))
		}),
		row(p.manualButton("What to do about a warning", "warnings", "")),
		when(p.hasFigure(call.ResidualsFigure), func() app.UI { return p.resultFigure(call.ResidualsFigure, whole) }),
		when(!p.busyWith(inferring), p.calibrationView),
	)
}

// verificationView says what the exact method found. Where the two posteriors differ it gives both.
func verificationView(r analysis.Result) app.UI {
	v := r.Verification
	answer, other := reported(r), slices.Concat(v.Parameters, v.Derived)
	return tight(
		row(statusBadge(v.Status)),
		app.P().Body(prose(sentence(v.Reason))),
		when(v.Status == analysis.Corrected && len(other) > 0, func() app.UI {
			rows := make([]app.UI, min(len(answer), len(other)))
			for i := range rows {
				e := answer[i]
				rows[i] = app.Tr().Body(app.Td().Text(e.Name), app.Td().Text(meanAndSD(e, e)), app.Td().Text(meanAndSD(other[i], e)))
			}
			return table("Exact and DIRE alone", "numbers", heads("Mean ± SD", "Exact: the answer", "DIRE alone"), rows...)
		}),
	).ID("verification").Class("well")
}

// finding gives a failed check the colour of the verdict that it alone would lead to.
func finding(_ int, f diagnose.Finding) app.UI {
	mark := badge(trustTones[f.Trust()], findingLabels[f.Trust()])
	if f.Skipped {
		mark = badge(neutral, "Not made")
	}
	return app.Li().DataSet("code", f.Code).Body(app.Strong().Text(f.Question), mark, app.P().Body(prose(f.Found+" "+f.Advice)))
}

func trustBadge(checks *analysis.Checks) app.UI {
	return when(checks != nil, func() app.UI { return badge(trustTones[checks.Trust], trustLabels[checks.Trust]) })
}

func blamesModel(run *saved.Run) bool {
	return run.Result.Checks != nil && slices.ContainsFunc(run.Result.Checks.Findings, diagnose.Finding.BlamesModel)
}
