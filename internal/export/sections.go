package export

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

// A report writes the sections of one analysis, with headings of one level.
type report struct {
	*document
	*Analysis
	heading string
	self    link
	// firstWith maps the markup of a section that analyses may share to the first that had it.
	firstWith map[string]link
}

func (r report) section(title string) { r.write("<%[1]s>%[2]s</%[1]s>", r.heading, title) }

// sharedSection refers to an earlier analysis if body writes the same as it did there.
func (r report) sharedSection(title string, body func()) {
	r.section(title)
	start := r.out.Len()
	body()
	markup := string(r.out.Bytes()[start:])
	if earlier, seen := r.firstWith[markup]; seen {
		r.out.Truncate(start)
		r.write(`<p>As for <a href="#%s">%s</a>.</p>`, earlier.id, earlier.text)
		return
	}
	r.firstWith[markup] = r.self
}

func (r report) writeSections() {
	if checks := r.Result.Checks; checks != nil {
		r.write(`<p class="verdict %s">%s</p>`, string(checks.Trust), checks.Verdict)
	}
	r.writePosterior()
	r.writeChecks()
	r.writeSeries()
	r.sharedSection("Model", r.writeModel)
	if r.Calibration != nil {
		r.sharedSection("Calibration", r.writeCalibration)
	}
	r.sharedSection("Methods", r.writeMethods)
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
		rounded(p.Lower, p.SD) + "\u00a0to\u00a0" + rounded(p.Upper, p.SD), monteCarloError,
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
			if shown[f.Code] = !f.Passed; f.Passed {
				r.write("<dt>%s</dt><dd>Passed. %s</dd>", f.Question, f.Found)
			} else {
				r.write(`<div class="warning"><dt>%s</dt><dd>Warning (<code>%s</code>). %s %s</dd></div>`, f.Question, f.Code, f.Found, f.Advice)
			}
		}
	}
	for _, w := range r.Result.Warnings {
		if !shown[w.Code] {
			r.write(`<div class="warning"><dt>Warning (<code>%s</code>)</dt><dd>%s</dd></div>`, w.Code, w.Message)
		}
	}
	r.write("</dl>")
	r.figures(r.predictiveFigures()...)
}

func (r report) writeSeries() {
	r.section("Series")
	facts := []string{wording.Listed([]string{
		wording.Counted(r.Series.Rows(), "row"), wording.Counted(len(r.Series.Values), "column"), wording.Counted(r.Series.GapCount(), "gap"),
	})}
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
	if r.Description.About != "" {
		r.write("<p>%s</p>", r.Description.About)
	}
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

func (r report) writeCalibration() {
	r.write("<p>This tests the method on the model's own simulations, not on your series. %s</p>", r.Calibration.Verdict)
	r.figures(r.calibrationFigures()...)
}

func (r report) writeMethods() {
	paragraph, references := r.methods()
	r.write("<p>%s</p>", paragraph)
	r.list(references)
}

func (r report) writeRepetition() {
	r.section("Repeating this analysis")
	settings := [][]string{
		{"DIRE version", r.Result.Version},
		{"Seed", strconv.FormatUint(r.Result.Seed, 10)},
		{"Method", r.Result.Method},
		{"Summary", r.Result.Summary},
	}
	addCount := func(name string, count int) {
		if count != 0 {
			settings = append(settings, []string{name, wording.Grouped(count)})
		}
	}
	addCount("Grid points a side", r.Settings.Grid)
	addCount("Simulations for each node", r.Settings.Simulations)
	addCount("Training steps", r.Settings.TrainingSteps)
	r.table("Settings", []string{"Setting", "Value"}, settings)

	portable := r.portable()
	if original := r.command(); original != portable.command() {
		r.write("<p>From the original files:</p><pre><code>%s</code></pre>", original)
	}
	r.write("<p>From the files inside this report:</p><pre><code>%s</code></pre><ul>", portable.command())
	var values bytes.Buffer
	r.err = errors.Join(r.err, portable.Series.WriteCSV(&values))
	r.attach(seriesFile, "the series as the model was given it, after any transforms", values.Bytes())
	if r.Settings.ModelFile != "" {
		r.attach(modelFile, "the model", []byte(r.Settings.ModelFile))
	}
	if len(r.Settings.Network) > 0 {
		r.attach(networkFile, "the network", r.Settings.Network)
	}
	r.write("</ul>")
}
