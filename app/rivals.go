//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// contestOf names results by their models, and numbers those that share one.
func contestOf(rivals []*saved.Run) (contest call.Contest, key string) {
	seen := map[string]int{}
	for _, run := range rivals {
		name := cmp.Or(run.Title, run.Result.Model)
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, seen[name])
		}
		contest.Records, contest.Names = append(contest.Records, run.Record), append(contest.Names, name)
		key += run.Inputs + " "
	}
	return contest, key
}

// rivalsCard puts the results of several models side by side.
func (p *page) rivalsCard() app.UI {
	problem := p.analysis.Problem()
	rivals := problem.Rivals()
	contest, _ := contestOf(rivals)
	title := "Models side by side"
	if len(rivals) == 1 {
		title = "Kept, to compare with the next model"
	}
	return card("rivals", title,
		when(len(rivals) > 1, func() app.UI { return p.contestView(problem) }),
		columns(each(rivals, func(i int, run *saved.Run) app.UI { return p.rivalView(problem, run, contest.Names[i], i) })),
	)
}

func (p *page) rivalView(problem *saved.Entry, run *saved.Run, name string, index int) app.UI {
	a, shown := p.analysis, run == problem.Run
	return tight(
		row(app.H3().Text(name), trustBadge(run.Result.Checks)).Class("spread"),
		p.sketch(fmt.Sprint("rival-", index), half, call.Drawing{Figure: call.FitFigure, Records: []call.Packed[call.Record]{run.Record}}),
		table("Estimates of "+name, "numbers", heads("Parameter", "Mean ± SD"),
			each(reported(run.Result), func(_ int, e posterior.Estimate) app.UI {
				return app.Tr().Body(app.Td().Text(e.Name), app.Td().Text(meanAndSD(e, e)))
			})).Class("short"),
		row(
			when(shown, func() app.UI { return hint("Shown above.") }),
			when(!shown && run.Origin != nil, func() app.UI {
				return button("Go back", func() {
					p.changeModel(func(*saved.Analysis) { a.Return(run.Origin, problem) })
					p.reveal("answers")
				}).Class("quiet").Aria("label", "Go back to "+name)
			}),
			when(!shown, func() app.UI {
				return button("Remove", func() {
					kept := problem.Kept
					p.offerUndo("The result of "+name+" was removed.", func() { problem.Kept = kept; p.save() })
					problem.Kept = slices.DeleteFunc(slices.Clone(kept), func(r *saved.Run) bool { return r == run })
					p.forgetFigures("rival-")
					p.save()
				}).Class("quiet").Aria("label", "Remove "+name)
			}),
		),
	).Class("rival")
}

// contestView gives the comparison's verdict: at once where every model has its
// evidence, and else when asked, since that takes simulations.
func (p *page) contestView(problem *saved.Entry) app.UI {
	rivals := problem.Rivals()
	contest, key := contestOf(rivals)
	if !slices.ContainsFunc(rivals, func(r *saved.Run) bool { return r.Result.LogEvidence == nil }) {
		p.compared.follow(p, contest, asking(p.models, call.Compare))
		switch {
		case !p.compared.current:
			return hint("Comparing…").Aria("busy", true)
		case p.compared.err != nil:
			return message(warning, "They cannot be compared: "+p.compared.err.Error())
		}
		return p.verdictView(contest, p.compared.answer)
	}
	if problem.Verdict != nil && problem.Verdict.Of == key {
		return p.verdictView(contest, problem.Verdict.Compared)
	}
	contest.Workers = p.workers
	return tight(
		hint("Not every result has an exact evidence, so DIRE compares these models by learning to tell their simulations apart."),
		p.taskButton(comparing, "compare-models", "Compare the models", "", func() {
			p.start(comparing, func(t *task) error {
				compared, err := lead(p, t, call.Compare, contest)
				if err == nil {
					p.during(t, func() { problem.Verdict = &saved.Verdict{Compared: compared, Of: key}; p.save() })
				}
				return err
			})
		}),
		when(p.busyWith(comparing), p.progressView),
		p.failureOf(comparing),
	)
}

func (p *page) verdictView(contest call.Contest, c call.Compared) app.UI {
	number := func(value *float64, standardError float64) string {
		if value == nil {
			return "none"
		}
		return wording.WithError(*value, standardError)
	}
	document := func(label string, d call.Document) app.UI {
		question := call.Exported{Document: d, Name: p.analysis.Name, Records: contest.Records, Comparison: c.Whole}
		question.Calibrations = make([]call.Packed[diagnose.Calibration], len(contest.Records))
		return button(label, func() { download(p, string(d), p.files, call.Export, question) }).Class("quiet")
	}
	return tight(
		app.P().ID("model-verdict").Class("message").Body(app.Strong().Body(prose(c.Brief.Verdict))),
		each(c.Brief.Warnings, func(_ int, w analysis.Warning) app.UI { return message(warning, w.Message) }),
		table("Models compared", "numbers", heads("Model", "Probability", "Log evidence", "Predictive score"), each(c.Brief.Models, func(_ int, r analysis.Rival) app.UI {
			return app.Tr().Body(app.Td().Text(r.Model), app.Td().Text(wording.Percent(r.Probability)), app.Td().Text(number(r.LogEvidence, r.LogEvidenceError)),
				app.Td().Text(number(r.PredictiveScore, 0)))
		})),
		when(len(c.Brief.Models) > 2, func() app.UI {
			return p.figure("models", whole, "Each model's probability, if all were equally likely beforehand.", call.Drawing{Figure: call.ModelsFigure, Comparison: c.Whole})
		}),
		row(
			document("Comparison report (HTML)", call.ModelsReport), document("Comparison table (CSV)", call.ModelsTable),
			p.manualButton("What these numbers mean", "comparing", ""),
		),
	)
}
