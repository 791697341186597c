//go:build js

package app

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/browser/call"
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
