package checks

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

var (
	streaksCheck   = diagnose.Finding{Code: diagnose.CodeStreaks, Question: "Does the series scatter around the model without streaks?"}
	surprisesCheck = diagnose.Finding{Code: diagnose.CodeSurprises, Question: "Does the series stay as close to the model as its noise allows?"}
)

const (
	// residualAlarms is the share of a model's own series that each test of its residuals may flag.
	residualAlarms = 0.005
	// Streaks are looked for in leastNeighbours pairs of rows, and a correlation under slightStreak is none.
	leastNeighbours = 8
	slightStreak    = 0.15

	streaksAdvice = "The model takes such errors as independent, so its intervals are likely too narrow. Give the dynamics noise of their own, or add what drives the series."
)

// residualFindings judges the one-step-ahead residuals, if there are any.
func (c *checker) residualFindings() []diagnose.Finding {
	if c.result.Course == nil || len(c.result.Course.Residuals) == 0 {
		return nil
	}
	residuals := c.result.Course.Residuals
	return append(c.residualStreaks(residuals), c.surprises(residuals))
}

// A memory sums up how residuals follow one another.
type memory struct{ pairs, products, count, squares float64 }

func (m *memory) add(values []float64) {
	for t, v := range values {
		if m.count, m.squares = m.count+1, m.squares+v*v; t > 0 {
			m.pairs, m.products = m.pairs+1, m.products+v*values[t-1]
		}
	}
}

func (m memory) correlation() float64 {
	if m.squares == 0 || m.pairs == 0 {
		return 0
	}
	return min(m.products/m.pairs/(m.squares/m.count), 1)
}

// runs tells whether the correlation is more than chance gives with the probability alarms.
func (m memory) runs(alarms float64) bool {
	return m.pairs >= leastNeighbours && m.correlation() > max(slightStreak, distuv.UnitNormal.Quantile(1-alarms)/math.Sqrt(m.pairs))
}

func (c *checker) residualStreaks(residuals []analysis.Residuals) []diagnose.Finding {
	var all memory
	columns := make([]memory, len(c.Model.Columns))
	for _, r := range residuals {
		all.add(r.Values)
		if column := slices.Index(c.Model.Columns, r.Name); column >= 0 {
			columns[column].add(r.Values)
		}
	}
	if all.pairs < leastNeighbours {
		return nil
	}
	finding, worst := streaksCheck, 0
	for column, m := range columns {
		if m.correlation() > columns[worst].correlation() {
			worst = column
		}
	}
	if finding.Passed = !all.runs(residualAlarms) && !columns[worst].runs(residualAlarms/float64(len(columns))); finding.Passed {
		finding.Found = fmt.Sprintf("Neighbouring residuals have a correlation of %.2f, which is slight or within chance.", all.correlation())
		return []diagnose.Finding{finding}
	}
	finding.Found = fmt.Sprintf("The residuals run in streaks: neighbouring ones of %s have a correlation of %.2f, where the model expects none. %s",
		c.label(worst), columns[worst].correlation(), c.longestStreak(residuals, c.Model.Columns[worst]))
	finding.Advice = streaksAdvice
	return []diagnose.Finding{finding}
}

func (c *checker) longestStreak(residuals []analysis.Residuals, column string) (sentence string) {
	longest := 0
	for _, r := range residuals {
		for first, last := 0, 0; r.Name == column && first < len(r.Values); first = last + 1 {
			for last = first; last+1 < len(r.Values) && (r.Values[last+1] > 0) == (r.Values[first] > 0); {
				last++
			}
			if s := c.all[r.Series]; last-first > longest {
				longest = last - first
				sentence = fmt.Sprintf("The values%s stay %s the predictions from %s to %s.", ofSeries(c.all, r.Series), side(r.Values[first]), s.When(r.Rows[first]), s.When(r.Rows[last]))
			}
		}
	}
	return sentence
}

func side(residual float64) string {
	if residual > 0 {
		return "above"
	}
	return "below"
}

func (c *checker) surprises(residuals []analysis.Residuals) diagnose.Finding {
	type cell struct {
		of    *analysis.Residuals
		index int
	}
	size := func(at cell) float64 { return math.Abs(at.of.Values[at.index]) }
	var all memory
	var cells []cell
	for i, r := range residuals {
		all.add(r.Values)
		for index := range r.Values {
			cells = append(cells, cell{&residuals[i], index})
		}
	}
	limit, typical := -distuv.UnitNormal.Quantile(residualAlarms/2/max(all.count, 1)), math.Sqrt(all.squares/max(all.count, 1))
	held := 0.0 // one wild value must not pass for a scatter of all
	for _, at := range cells {
		held += min(size(at), limit) * min(size(at), limit)
	}
	scattered := held > 1.2*1.2*all.count && distuv.ChiSquared{K: all.count}.Survival(held) < residualAlarms/2
	if scattered {
		limit = 2
	}
	cells = slices.DeleteFunc(cells, func(at cell) bool { return size(at) < limit })
	finding := surprisesCheck
	if finding.Passed = len(cells) == 0 && !scattered; finding.Passed {
		finding.Found = fmt.Sprintf("Every value lies within %.1f SDs of its prediction from the rows before it.", limit)
		return finding
	}

	const mostNamed = 5
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(size(b), size(a)) })
	var named []string
	for _, at := range cells[:min(len(cells), mostNamed)] {
		named = append(named, fmt.Sprintf("%s%s at %s (%.1f SDs %s)", c.label(slices.Index(c.Model.Columns, at.of.Name)), ofSeries(c.all, at.of.Series),
			c.all[at.of.Series].When(at.of.Rows[at.index]), size(at), side(at.of.Values[at.index])))
	}
	if len(cells) > mostNamed {
		named = append(named, wording.Counted(len(cells)-mostNamed, "other"))
	}
	finding.Advice = "Look for an error in such a value, and make it a gap if it is one. If it is real, observe the series through a heavier tail, such as student_t or negative_binomial."
	if scattered {
		finding.Found = fmt.Sprintf("The values lie %.1f times as far from their predictions as the model's noise allows. ", typical)
		finding.Advice = "The intervals are likely too narrow. Make the size of the noise a parameter, or add what drives the series."
	}
	if len(named) > 0 {
		finding.Found += "Given the rows before, the model is surprised by " + wording.Listed(named) + "."
	}
	return finding
}
