//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

var (
	trustTones  = map[diagnose.Trust]string{diagnose.Sound: good, diagnose.Caution: warning, diagnose.Unsound: failure}
	trustLabels = map[diagnose.Trust]string{diagnose.Sound: "Passed", diagnose.Caution: "Use with care", diagnose.Unsound: "Do not trust"}
)

func (p *page) trustStep() app.UI {
	run := p.shownRun()
	var checks analysis.Checks
	if run.Result.Checks != nil {
		checks = *run.Result.Checks
	}
	// Failed findings are warnings too, and are shown once.
	notes := slices.DeleteFunc(slices.Clone(run.Result.Warnings), func(w analysis.Warning) bool {
		return slices.ContainsFunc(checks.Findings, func(f diagnose.Finding) bool { return !f.Passed && f.Code == w.Code })
	})
	return step("trust-step", "Can I trust it?",
		when(p.analysis.Stale(p.analysis.Entry()), func() app.UI { return message(warning, "These checks are of the stale result above.") }),
		when(checks.Verdict != "", func() app.UI {
			return app.P().ID("verdict").Class("message", trustTones[checks.Trust]).Body(app.Strong().Text(checks.Verdict))
		}),
		tight(each(notes, func(_ int, w analysis.Warning) app.UI { return message(warning, w.Message) })),
		when(len(checks.Findings) > 0, func() app.UI {
			return app.Ul().ID("findings").Class("findings").Body(each(checks.Findings, finding))
		}),
		when(run.Predictive, func() app.UI {
			return p.figure("posterior-predictive", whole,
				"Your series over series simulated from the posterior. If the model suits it, it looks like one of them.",
				call.Drawing{Figure: call.PredictiveFigure, Records: []call.Packed[call.Record]{run.Record}})
		}),
		p.calibrationView(),
	)
}

func finding(_ int, f diagnose.Finding) app.UI {
	badge := app.Span().Class("badge", good).Text("Passed")
	if !f.Passed {
		badge = app.Span().Class("badge", warning).Text("Look")
	}
	return app.Li().DataSet("code", f.Code).Body(app.Strong().Text(f.Question), badge, app.P().Text(f.Found+" "+f.Advice))
}

func trustBadge(checks *analysis.Checks) app.UI {
	return when(checks != nil, func() app.UI {
		return app.Span().Class("badge", trustTones[checks.Trust]).Text(trustLabels[checks.Trust])
	})
}
