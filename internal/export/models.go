package export

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/figure"
)

// A ModelComparison says which of several models the same data support.
type ModelComparison struct {
	Comparison analysis.Comparison
	// Analyses, which may be empty, are the models' own results.
	Analyses []*Analysis
}

// cells returns the table for people, without the columns that no model has.
func (m ModelComparison) cells() (head []string, rows [][]string) {
	rivals := m.Comparison.Models
	evidence := slices.ContainsFunc(rivals, func(r analysis.Rival) bool { return r.LogEvidence != nil })
	score := slices.ContainsFunc(rivals, func(r analysis.Rival) bool { return r.PredictiveScore != nil })
	pick := func(model, probability, logEvidence, predictiveScore string) []string {
		row := []string{wording.Printable(model), probability}
		if evidence {
			row = append(row, logEvidence)
		}
		if score {
			row = append(row, predictiveScore)
		}
		return row
	}
	for _, r := range rivals {
		logEvidence, predictiveScore := "n/a", "n/a"
		if r.LogEvidence != nil {
			logEvidence = wording.WithError(*r.LogEvidence, r.LogEvidenceError)
		}
		if r.PredictiveScore != nil {
			predictiveScore = wording.Rounded(*r.PredictiveScore, 0.001, 1)
		}
		rows = append(rows, pick(r.Model, wording.Percent(r.Probability), logEvidence, predictiveScore))
	}
	return pick("Model", "Probability", "Log evidence", "Predictive score"), rows
}

// Text returns the table, with tabs between its cells, and the verdict.
func (m ModelComparison) Text() string {
	head, rows := m.cells()
	lines := []string{strings.ToLower(strings.Join(head, "\t"))}
	for _, row := range rows {
		lines = append(lines, strings.Join(row, "\t"))
	}
	return strings.Join(append(lines, m.Comparison.Verdict), "\n") + "\n"
}

// Table returns a row of CSV for each model.
func (m ModelComparison) Table() ([]byte, error) {
	orNaN := func(v *float64) float64 {
		if v == nil {
			return math.NaN()
		}
		return *v
	}
	records := [][]string{{"model", "probability", "log_evidence", "log_evidence_error", "predictive_score"}}
	for _, r := range m.Comparison.Models {
		cells := numberCells(r.Probability, orNaN(r.LogEvidence), ifKnown(r.LogEvidenceError), orNaN(r.PredictiveScore))
		records = append(records, append([]string{safecsv.Text(r.Model)}, cells...))
	}
	return writeCSV(records)
}

// Figures returns the figure named models.
func (m ModelComparison) Figures() []Figure {
	return []Figure{{"models", "The probability of each model, if one of them made the data and all were equally likely beforehand.", figure.Models(m.Comparison)}}
}

// Report returns one HTML page with the comparison, followed by each model's own result.
func (m ModelComparison) Report() ([]byte, error) {
	d := newDocument("Which model do the data support?")
	class := ""
	if len(m.Comparison.Warnings) > 0 {
		class = "caution"
	}
	d.write(`<p class="verdict %s">%s</p>`, class, m.Comparison.Verdict)
	for _, w := range m.Comparison.Warnings {
		d.write(`<p class="warning">Warning (<code>%s</code>). %s</p>`, w.Code, w.Message)
	}
	head, rows := m.cells()
	d.table("Models", head, rows)
	if len(head) > 2 {
		d.note("The log evidence is the logarithm of the data's probability under a model and its priors. " +
			"The predictive score is the mean log probability of a row, given the rows before it. Higher is better for both.")
	}
	if m.Comparison.Route == "classifier" {
		d.note("The probabilities come from a classifier that was trained on the models' simulations.")
	}
	d.figures(m.Figures()...)
	names := make([]string, len(m.Analyses))
	for i, a := range m.Analyses {
		if names[i] = cmp.Or(a.Name, a.Result.Model); len(m.Analyses) == len(m.Comparison.Models) {
			names[i] = m.Comparison.Models[i].Model
		}
	}
	writeArticles(d, "Models", names, m.Analyses)
	return d.finish()
}
