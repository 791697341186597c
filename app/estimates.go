//go:build js

package app

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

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
			texts = append(texts, meanAndSD(o.Exact[i], e.SD))
		}
		if o.Truth != nil {
			texts = append(texts, brief(o.Truth[i]))
		}
		// On a phone each cell shows its column's title.
		return app.Tr().Body(each(texts, func(column int, text string) app.UI { return app.Td().DataSet("title", titles[column]).Text(text) }))
	}))
}

func meanAndSD(e posterior.Estimate, scale float64) string {
	return rounded(e.Mean, scale) + " ± " + rounded(e.SD, scale)
}

func columnTerms(o call.Outcome) app.UI {
	terms := []term{
		{"Mean", "is the estimate, and"},
		{"SD", "its uncertainty."},
		{"Median", "is the value that the parameter is as likely below as above. The"},
		{"interval", "holds it with 95% probability."},
	}
	if hasMonteCarloError(o) {
		terms = append(terms, term{"MC error", "(Monte Carlo) is how far the mean would move with another seed."})
	}
	if o.Exact != nil {
		terms = append(terms, term{"Exact", "is the mean ± SD from this model's likelihood, which DIRE does not use."})
	}
	if o.Truth != nil {
		terms = append(terms, term{"Truth", "is the value that the series was simulated with."})
	}
	return explained(terms...)
}

func provenanceView(run *saved.Run) app.UI {
	return app.Details().Class("aside").Body(
		app.Summary().ID("provenance").Text(provenance(run)),
		explained(
			term{"The summary", "boils a series down to a few numbers."},
			term{"A fit", "is one logistic regression, at one set of parameter values, called a node."},
			term{"Stored fits", "came with DIRE or from an earlier run, and did not have to be made again."},
			term{"The effective sample size", "is how many independent draws the posterior is worth."},
			term{"The seed", "fixes the random numbers, so that a run can be repeated."},
		),
	)
}

func provenance(run *saved.Run) string {
	r := run.Result
	parts := []string{r.Model + " on " + r.File, "summary " + r.Summary}
	if r.Method != analysis.LFIRE {
		parts = append(parts, choiceLabels[r.Method])
	}
	if r.Fits > 0 {
		parts = append(parts, fmt.Sprintf("%s, %s of them stored", wording.Counted(r.Fits, "fit"), wording.Grouped(r.StoredFits)))
	}
	if r.Acceptance > 0 {
		parts = append(parts, fmt.Sprintf("%.0f%% of proposals accepted", 100*r.Acceptance))
	}
	if r.EffectiveSize > 0 {
		parts = append(parts, "effective sample size "+wording.Grouped(int(r.EffectiveSize)))
	}
	parts = append(parts, fmt.Sprint("seed ", r.Seed))
	if run.Seconds > 0 {
		parts = append(parts, duration(time.Duration(run.Seconds*float64(time.Second))))
	}
	return strings.Join(parts, " · ")
}
