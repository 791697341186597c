package export

import (
	"cmp"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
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
	r.writeAnswer()
	if figures := r.stateFigures(); len(figures) > 0 {
		r.section("Hidden states")
		r.figures(figures...)
	}
	r.section("Densities")
	r.figures(r.posteriorFigures()...)
	r.writeChecks()
	r.writeSeries()
	r.sharedSection("Model", r.writeModel)
	if r.Calibration != nil {
		r.sharedSection("Calibration", r.writeCalibration)
	}
	r.sharedSection("Methods", r.writeMethods)
	r.writeRepetition()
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
			switch {
			case f.Skipped:
				r.write(`<div class="skipped"><dt>%s</dt><dd>Not made. %s %s</dd></div>`, f.Question, f.Found, f.Advice)
			case f.Passed:
				r.write("<dt>%s</dt><dd>Passed. %s</dd>", f.Question, f.Found)
			default:
				shown[f.Code] = true
				r.write(`<div class="warning %s"><dt>%s</dt><dd>Warning (<code>%s</code>). %s %s</dd></div>`, string(f.Trust()), f.Question, f.Code, f.Found, f.Advice)
			}
		}
	}
	for _, w := range r.Result.Warnings {
		if !shown[w.Code] {
			r.write(`<div class="warning"><dt>Warning (<code>%s</code>)</dt><dd>%s</dd></div>`, w.Code, w.Message)
		}
	}
	r.write("</dl>")
	r.figures(r.checkFigures()...)
}

func (r report) writeSeries() {
	r.section("Series")
	all, rows, gaps := r.All(), 0, 0
	for _, s := range all {
		rows, gaps = rows+s.Rows(), gaps+s.GapCount()
	}
	size := wording.Listed([]string{wording.Counted(rows, "row"), wording.Counted(len(r.Series.Values), "column"), wording.Counted(gaps, "gap")})
	switch s := r.Series; {
	case len(all) > 1:
		size = wording.Grouped(len(all)) + " series that share the parameters: " + size + " in all"
	case s.Times != nil:
		size += ", from " + s.When(0) + " to " + s.When(rows-1)
	}
	facts := []string{size}
	add := func(name string, values ...string) {
		if len(values) > 0 {
			facts = append(facts, name+": "+strings.Join(values, ", "))
		}
	}
	add("Read from", r.files()...)
	for _, condition := range r.Source.Options.Where {
		add("Rows kept", condition.Column+" = "+condition.Value)
	}
	add("Inputs", r.inputNames()...)
	add("Transforms", r.Source.Options.Transforms...)
	r.list(append(facts, r.Source.Notes...))
	r.figures(r.seriesFigures()...)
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
