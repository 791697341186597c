package export

import (
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// writeAnswer writes what a reader came for: the verdict, the fit, the estimates and the forecast.
func (r report) writeAnswer() {
	if checks := r.Result.Checks; checks != nil {
		r.write(`<p class="verdict %s">%s</p>`, string(checks.Trust), checks.Verdict)
		var doubts []string
		for _, f := range checks.Findings {
			if f.Failed() {
				doubts = append(doubts, f.Found)
			}
		}
		r.list(doubts)
	}
	if v := r.Result.Verification; v != nil {
		r.write("<p>%s</p>", VerificationLine(v))
	}
	r.figures(r.fitFigure())
	r.section("Posterior")
	r.writeEstimates()
	r.writeModes()
	r.writeCorrection()
	if evidence := r.Result.LogEvidence; evidence != nil {
		r.write("<p>The log evidence is %s.</p>", wording.WithError(*evidence, r.Result.LogEvidenceError))
	}
	r.writeForecast()
}

// rounded writes a value down to the second digit of its uncertainty.
func rounded(value, uncertainty float64) string { return wording.Rounded(value, uncertainty, 2) }

func medianAndInterval(e posterior.Estimate) (median, interval string) {
	texts := wording.RoundedAlike(e.Scale(), 2, e.Median, e.Lower, e.Upper)
	return texts[0], texts[1] + "\u00a0to\u00a0" + texts[2]
}

// meanAndSD writes the named one of the estimates.
func meanAndSD(estimates []posterior.Estimate, name string) string {
	i := slices.IndexFunc(estimates, func(e posterior.Estimate) bool { return e.Name == name })
	if i < 0 {
		return "n/a"
	}
	e := estimates[i]
	return rounded(e.Mean, e.Scale()) + "\u00a0±\u00a0" + rounded(e.SD, e.Scale())
}

// Undefined says of each derived quantity that has no value in part of the posterior how large that part is.
func Undefined(derived []posterior.Estimate) (sentences []string) {
	for _, e := range derived {
		if e.Undefined > 0 {
			sentences = append(sentences, fmt.Sprintf("%s has no value in %s of the posterior; its row describes the rest.", e.Name, wording.Percent(e.Undefined)))
		}
	}
	return sentences
}

func (r report) writeEstimates() {
	head := []string{"Parameter", "Mean", "SD", "Median", "95% interval", "Monte Carlo error"}
	if len(r.Truth) > 0 {
		head = append(head, "True value")
	}
	var rows [][]string
	for i, e := range r.estimates() {
		median, interval := medianAndInterval(e)
		row := []string{e.Name, rounded(e.Mean, e.Scale()), rounded(e.SD, e.Scale()), median, interval, "n/a", ""}
		if e.MonteCarloError > 0 {
			row[5] = rounded(e.MonteCarloError, e.MonteCarloError)
		}
		if i < len(r.Truth) {
			row[6] = rounded(r.Truth[i], e.Scale())
		}
		rows = append(rows, row[:len(head)])
	}
	r.table("Posterior", head, rows)
	notes := []string{"The Monte Carlo error is about how far the mean would move with another seed."}
	if derived := r.Result.Derived; len(derived) > 0 {
		notes = append(notes, "Derived from the parameters: "+wording.Listed(namesOf(derived))+".")
	}
	r.note(append(notes, Undefined(r.Result.Derived)...)...)
}

// sideBySide writes a table with a row for each quantity of the first list, and a column for each list.
func (r report) sideBySide(name string, head []string, lists ...[]posterior.Estimate) {
	var rows [][]string
	for _, first := range lists[0] {
		row := []string{first.Name}
		for _, list := range lists {
			row = append(row, meanAndSD(list, first.Name))
		}
		rows = append(rows, row)
	}
	r.table(name, append([]string{"Parameter"}, head...), rows)
}

func (r report) writeModes() {
	var head []string
	var lists [][]posterior.Estimate
	for i, mode := range r.Result.Modes {
		head, lists = append(head, fmt.Sprintf("Mode %d (%s)", i+1, wording.Percent(mode.Mass))), append(lists, mode.Parameters)
	}
	if len(lists) > 0 {
		r.write("<p>The posterior has %s, so its mean may lie where it has little mass. Each one's mass, and its mean ± SD:</p>",
			wording.Counted(len(lists), "separate mode"))
		r.sideBySide("Modes", head, lists...)
	}
}

func (r report) writeCorrection() {
	if v := r.Result.Verification; v != nil && v.Status == analysis.Corrected && len(v.Parameters) > 0 {
		r.write("<p>The answer beside the posterior that it corrects, as mean ± SD:</p>")
		r.sideBySide("Both posteriors", []string{"Exact method", "DIRE alone"}, r.estimates(), slices.Concat(v.Parameters, v.Derived))
	}
}

func (r report) writeForecast() {
	// openRows is the length up to which the table is not folded away.
	const openRows, mostRows = 12, 1000
	moments := r.forecast()
	if len(moments) == 0 {
		return
	}
	head, names := []string{"Time", "Column", "Median", "95% interval", "Series"}, series.Names(r.All())
	if len(names) == 1 {
		head = head[:4]
	}
	var rows [][]string
	for _, m := range moments[:min(len(moments), mostRows)] {
		median, interval := medianAndInterval(m.Estimate)
		rows = append(rows, []string{m.time, m.Name, median, interval, names[m.series]}[:len(head)])
	}
	r.section("Forecast")
	if r.course().Approximate {
		r.write("<p>This forecast is approximate: it comes from simulations alone.</p>")
	}
	if inputs := r.inputNames(); len(inputs) > 0 {
		r.write("<p>Beyond the file's last row it holds %s unchanged.</p>", wording.Listed(inputs))
	}
	if len(rows) <= openRows {
		r.table("Forecast", head, rows)
		return
	}
	count := wording.Grouped(len(moments))
	if len(moments) > mostRows {
		count = "first " + wording.Grouped(mostRows) + " of " + count
	}
	r.write("<details><summary>The %s values</summary>", count)
	r.table("Forecast", head, rows)
	r.write("</details>")
}
