package export

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/safecsv"
	"github.com/dire-go/dire/pkg/posterior"
)

// Report returns one HTML page that needs no other file and runs no script.
// With several analyses it opens with their comparison.
func Report(analyses ...*Analysis) ([]byte, error) {
	if len(analyses) == 0 {
		return nil, errors.New("there is no result to report: infer a posterior first")
	}
	first := analyses[0]
	model := cmp.Or(first.Description.Title, first.Result.Model)
	if len(analyses) == 1 {
		d := newDocument(model + ": posterior for " + first.label())
		report{d, first, "h2"}.writeSections()
		return d.finish()
	}
	comparison, err := Comparison(analyses)
	if err != nil {
		return nil, err
	}
	d := newDocument(fmt.Sprintf("%s: posteriors for %d series", model, len(analyses)))
	writeComparison(d, analyses)
	d.figures(comparison)
	for _, a := range analyses {
		d.write("<article><h2>%s</h2>", a.label())
		report{d, a, "h3"}.writeSections()
		d.write("</article>")
	}
	return d.finish()
}

func writeComparison(d *document, analyses []*Analysis) {
	var rows [][]string
	for _, a := range analyses {
		row := []string{a.label()}
		for _, p := range a.Result.Parameters {
			row = append(row, rounded(p.Mean, p.SD)+" ± "+rounded(p.SD, p.SD))
		}
		rows = append(rows, append(row, cmp.Or(a.warningCodes(), "none")))
	}
	d.write("<h2>Comparison</h2><p>Each parameter's posterior mean ± standard deviation.</p>")
	d.table("Comparison", append(append([]string{"Series"}, analyses[0].parameterNames()...), "Warnings"), rows)
}

// rounded writes a value down to the second digit of its uncertainty.
func rounded(value, uncertainty float64) string {
	if uncertainty < 1e-9 || math.Abs(value) >= 1e9 {
		return strconv.FormatFloat(value, 'g', 4, 64)
	}
	return strconv.FormatFloat(value, 'f', max(0, 1-int(math.Floor(math.Log10(uncertainty)))), 64)
}

// A report writes the sections of one analysis, with headings of one level.
type report struct {
	*document
	*Analysis
	heading string
}

func (r report) section(title string) { r.write("<%[1]s>%[2]s</%[1]s>", r.heading, title) }

func (r report) writeSections() {
	if checks := r.Result.Checks; checks != nil {
		r.write(`<p class="verdict %s">%s</p>`, string(checks.Trust), checks.Verdict)
	}
	r.writePosterior()
	r.writeChecks()
	r.writeSeries()
	r.writeModel()
	r.writeMethods()
	r.writeRepetition()
}

func (r report) writePosterior() {
	r.section("Posterior")
	head := []string{"Parameter", "Mean", "SD", "Median", "95% interval", "Monte Carlo error"}
	if len(r.Truth) > 0 {
		head = append(head, "True value")
	}
	var rows [][]string
	for i, p := range r.Result.Parameters {
		row := estimateCells(p)
		if i < len(r.Truth) {
			row = append(row, rounded(r.Truth[i], p.SD))
		}
		rows = append(rows, row)
	}
	r.table("Posterior", head, rows)
	r.write(`<p class="note">The Monte Carlo error is about how far the mean would move with another seed.</p>`)
	r.figures(r.posteriorFigures()...)
}

func estimateCells(p posterior.Estimate) []string {
	monteCarloError := "not estimated"
	if p.MonteCarloError > 0 {
		monteCarloError = rounded(p.MonteCarloError, p.MonteCarloError)
	}
	return []string{
		p.Name, rounded(p.Mean, p.SD), rounded(p.SD, p.SD), rounded(p.Median, p.SD),
		rounded(p.Lower, p.SD) + " to " + rounded(p.Upper, p.SD), monteCarloError,
	}
}

func (r report) writeChecks() {
	r.section("Checks")
	shown := map[string]bool{}
	if r.Result.Checks == nil {
		r.write("<p>This result was not checked.</p>")
	}
	r.write("<dl>")
	if r.Result.Checks != nil {
		for _, f := range r.Result.Checks.Findings {
			outcome := "Passed"
			if !f.Passed {
				outcome, shown[f.Code] = "Warning", true
			}
			r.write("<dt>%s</dt><dd>%s (<code>%s</code>). %s %s</dd>", f.Question, outcome, f.Code, f.Found, f.Advice)
		}
	}
	for _, w := range r.Result.Warnings {
		if !shown[w.Code] {
			r.write("<dt>Warning (<code>%s</code>)</dt><dd>%s</dd>", w.Code, w.Message)
		}
	}
	r.write("</dl>")
	r.figures(r.predictiveFigures()...)
	if r.Calibration != nil {
		r.section("Calibration")
		r.write("<p>%s</p>", r.Calibration.Verdict)
		r.figures(r.calibrationFigures()...)
	}
}

func (r report) writeSeries() {
	r.section("Series")
	gaps := 0
	for _, column := range r.Series.Values {
		for _, v := range column {
			if math.IsNaN(v) {
				gaps++
			}
		}
	}
	facts := []string{fmt.Sprintf("Rows: %d. Columns: %d. Gaps: %d.", r.Series.Rows(), len(r.Series.Values), gaps)}
	if r.hasSource() {
		facts = append(facts, "File: "+r.Source.Name)
	}
	if transforms := r.Source.Options.Transforms; len(transforms) > 0 {
		facts = append(facts, "Transforms: "+strings.Join(transforms, ", "))
	}
	r.list(append(facts, r.Source.Notes...))
	r.figures(r.seriesFigure())
}

func (r report) writeModel() {
	r.section("Model")
	r.write("<p>%s</p>", r.Description.About)
	if definition := cmp.Or(r.Settings.ModelFile, strings.Join(r.Description.Equations, "\n")); definition != "" {
		r.write("<pre>%s</pre>", definition)
	}
	var parameters, constants [][]string
	for _, p := range r.Description.Parameters {
		parameters = append(parameters, []string{p.Name, p.Prior, p.About})
	}
	for _, c := range r.Description.Constants {
		constants = append(constants, []string{c.Name, safecsv.Number(c.Value), c.About})
	}
	r.table("Parameters", []string{"Parameter", "Prior", "Meaning"}, parameters)
	r.table("Constants", []string{"Constant", "Value", "Meaning"}, constants)
}

func (r report) writeMethods() {
	r.section("Methods")
	paragraph, references := r.methods()
	r.write("<p>%s</p>", paragraph)
	r.list(references)
}

func (r report) writeRepetition() {
	r.section("Repeating this analysis")
	count := func(n int) string {
		if n == 0 {
			return "default"
		}
		return strconv.Itoa(n)
	}
	r.table("Settings", []string{"Setting", "Value"}, [][]string{
		{"DIRE version", r.Result.Version},
		{"Seed", strconv.FormatUint(r.Result.Seed, 10)},
		{"Method", r.Result.Method},
		{"Summary", r.Result.Summary},
		{"Grid points a side", count(r.Settings.Grid)},
		{"Simulations for each node", count(r.Settings.Simulations)},
		{"Training steps", count(r.Settings.TrainingSteps)},
	})
	r.write("<pre><code>%s</code></pre><p>These files are inside this report:</p><ul>", r.Command())
	var values bytes.Buffer
	r.err = errors.Join(r.err, r.Series.WriteCSV(&values))
	r.attach(seriesFile, "the series as the model was given it, after any transforms", values.Bytes())
	if r.Settings.ModelFile != "" {
		r.attach(modelFile, "the model", []byte(r.Settings.ModelFile))
	}
	if len(r.Settings.Network) > 0 {
		r.attach(networkFile, "the network", r.Settings.Network)
	}
	r.write("</ul>")
}
