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

// reported lists a result's parameters, then its derived quantities.
func reported(r analysis.Result) []posterior.Estimate { return slices.Concat(r.Parameters, r.Derived) }

func estimateTable(name string, o call.Outcome) app.UI {
	titles := []string{"Parameter", "Mean", "SD", "Median", "95% interval"}
	if o.Exact != nil {
		titles = append(titles, "Exact")
	}
	if o.Truth != nil {
		titles = append(titles, "Truth")
	}
	return table(name, "numbers estimates", heads(titles...), each(reported(o.Result), func(i int, e posterior.Estimate) app.UI {
		scale := e.Scale()
		quantiles := wording.RoundedAlike(scale, shownDigits, e.Median, e.Lower, e.Upper)
		texts := []string{e.Name, rounded(e.Mean, scale), rounded(e.SD, scale), quantiles[0], quantiles[1] + " to " + quantiles[2]}
		if i < len(o.Exact) {
			texts = append(texts, meanAndSD(o.Exact[i], e))
		} else if o.Exact != nil {
			texts = append(texts, "")
		}
		if i < len(o.Truth) {
			texts = append(texts, brief(o.Truth[i]))
		} else if o.Truth != nil {
			texts = append(texts, "")
		}
		line := app.Tr()
		if i >= len(o.Result.Parameters) {
			line.Class("derived")
		}
		// On a phone each cell shows its column's title.
		return line.Body(each(texts, func(column int, text string) app.UI { return app.Td().DataSet("title", titles[column]).Text(text) }))
	}))
}

// modesView gives each separate part of a posterior, of which one mean says little.
func modesView(modes []posterior.Mode) app.UI {
	titles := []string{"Probability"}
	for _, e := range modes[0].Parameters {
		titles = append(titles, e.Name)
	}
	return tight(
		message(warning, fmt.Sprintf("The posterior has %d separate modes, and the means above may lie between them.", len(modes))),
		table("Modes", "numbers", heads(titles...), each(modes, func(_ int, mode posterior.Mode) app.UI {
			return app.Tr().Body(app.Td().Text(wording.Percent(mode.Mass)), each(mode.Parameters, func(_ int, e posterior.Estimate) app.UI {
				return app.Td().Text(meanAndSD(e, e))
			}))
		})),
	)
}

// meanAndSD writes an estimate to the same place as the one that it stands beside.
func meanAndSD(e, beside posterior.Estimate) string {
	return rounded(e.Mean, beside.Scale()) + " ± " + rounded(e.SD, beside.Scale())
}

func columnTerms(o call.Outcome) app.UI {
	terms := []term{
		{"Mean", "is the estimate, and"},
		{"SD", "its uncertainty."},
		{"Median", "is the value that the parameter is as likely below as above. The"},
		{"interval", "holds it with 95% probability."},
	}
	if len(o.Result.Derived) > 0 {
		terms = append(terms, term{"Derived", "quantities are computed from the parameters, draw by draw."})
	}
	if o.Exact != nil {
		terms = append(terms, term{"Exact", "is the mean ± SD from this model's known likelihood."})
	}
	if o.Truth != nil {
		terms = append(terms, term{"Truth", "is the value that the series was simulated with."})
	}
	return folded("What the columns mean", explained(terms...)).ID("terms").Class("aside")
}

func provenanceView(run *saved.Run) app.UI {
	return app.Details().Class("aside").Body(
		app.Summary().ID("provenance").Text(provenance(run)),
		explained(
			term{"The summary", "boils a series down to a few numbers."},
			term{"A round", "trains the summary again, on simulations around the posterior so far."},
			term{"A fit", "is one logistic regression, at one set of parameter values, called a node."},
			term{"Stored fits", "came with DIRE or from an earlier run, and did not have to be made again."},
			term{"The effective sample size", "is how many independent draws the posterior is worth."},
			term{"The Monte Carlo error", "is how far a mean would move with another seed."},
			term{"The seed", "fixes the random numbers, so that a run can be repeated."},
		),
	)
}

func provenance(run *saved.Run) string {
	r := run.Result
	parts := []string{r.Model + " on " + r.File, "method " + r.Method}
	if r.Summary != "" {
		parts = append(parts, "summary "+r.Summary)
	}
	if r.Rounds > 1 {
		parts = append(parts, wording.Counted(r.Rounds, "round"))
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
	if r.Simulations > 0 {
		parts = append(parts, wording.Counted(r.Simulations, "simulation"))
	}
	var worst float64
	for _, e := range r.Parameters {
		if e.SD > 0 {
			worst = max(worst, e.MonteCarloError/e.SD)
		}
	}
	if worst > 0 {
		parts = append(parts, fmt.Sprintf("Monte Carlo error up to %.2g SD", worst))
	}
	parts = append(parts, fmt.Sprint("seed ", r.Seed))
	if run.Seconds > 0 {
		parts = append(parts, duration(time.Duration(run.Seconds*float64(time.Second))))
	}
	return strings.Join(parts, " · ")
}
