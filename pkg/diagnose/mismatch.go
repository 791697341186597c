package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
)

// An Observation is the series that a posterior was inferred from.
type Observation struct {
	Series series.Series
	// Summary is what the method made of the series. It may be nil.
	Summary []float64
	// Counts says that the model's values are whole numbers.
	Counts bool
}

// Gaps returns gaps[column][row] for [NewProfiler].
func (o Observation) Gaps() [][]bool {
	gaps := make([][]bool, len(o.Series.Values))
	for column, values := range o.Series.Values {
		gaps[column] = make([]bool, len(values))
		for row, v := range values {
			gaps[column][row] = math.IsNaN(v)
		}
	}
	return gaps
}

// Simulations describe series that have the observed one's length and gaps.
// A few hundred are enough.
type Simulations struct {
	// Features come from a [Profiler].
	Features [][]float64
	// Summaries may be fewer, or nil.
	Summaries [][]float64
}

const (
	// LeastSimulations is the number below which simulations are not compared with.
	LeastSimulations = 30
	// mismatchAlarms is the share of a model's own series that each of the two
	// sets of simulations may take for a mismatch, over all features.
	mismatchAlarms = 0.01
	// unusual is the chance below which the posterior's simulations do not
	// vouch for a feature that the prior's find odd.
	unusual = 0.01
)

// An oddity is a feature in which the series is unlike a set of simulations.
type oddity struct {
	comparison
	// index counts the features of all columns; the summary's isolation is last.
	index       int
	source      string
	simulations int
}

// Mismatch asks whether the model produces series like the observed one. A
// feature is off when it lies far beyond all simulations from the posterior, or
// far beyond all from the prior and at the edge of the posterior's.
func Mismatch(o Observation, prior, posterior Simulations) Finding {
	finding := Finding{Code: CodeMismatch, Question: "Does the model produce series like this one?"}
	if len(posterior.Features) < LeastSimulations {
		return finding.withoutSimulations()
	}
	profiler := NewProfiler(o.Gaps(), o.Counts)
	observed := profiler.Features(o.Series.Values)
	oddities := findOddities(
		prior.compare(observed, o.Summary, profiler.resolution), posterior.compare(observed, o.Summary, profiler.resolution),
		len(prior.Features), len(posterior.Features))
	if finding.Passed = len(oddities) == 0; finding.Passed {
		finding.Found = "In level, spread, trend, extremes, autocorrelation and periodicity it is like the model's simulations."
		return finding
	}

	var aspects, details []string
	for _, odd := range oddities {
		aspect, detail := odd.describe(o, profiler, observed)
		if !slices.Contains(aspects, aspect) {
			aspects, details = append(aspects, aspect), append(details, detail)
		}
	}
	const mostDetails = 2
	finding.Found = "The series differs from the model's simulations in its " + wording.Listed(aspects) + ". " +
		strings.Join(details[:min(len(details), mostDetails)], " ")
	finding.Advice = mismatchAdvice[aspects[0]] + " " + changeTheModel
	return finding
}

const changeTheModel = "If the series is as it should be, change the model or choose another."

func (f Finding) withoutSimulations() Finding {
	return f.Skip("Nearly all simulations from the posterior failed, so the model gives no series to compare with.",
		"Mend the model where it overflows or hits a limit, or narrow the priors to values at which it can be simulated.")
}

var mismatchAdvice = map[string]string{
	"level":           "Check the columns and the units. Prices and other levels may need the transform returns, diff or center.",
	"spread":          "Check the units: rescale the series, or set the model's constants to match it.",
	"trend":           "Remove the trend, for example with the transform diff or returns.",
	"extremes":        "Look for a typing error or a code for missing values, and make such a value a gap. Check the units too.",
	"start":           "Check the order of the columns, and that the model starts where the series does.",
	"autocorrelation": "Check the order of the rows and the time between them, and whether the series needs the transform diff or returns.",
	"periodicity":     "Remove the seasonal cycle, or use a model that has one.",
	"summary":         "Compare the series with the simulations in the predictive plot.",
}

// compare returns a comparison for each feature and then, if there are
// summaries, one for their isolation. It returns nil for too few simulations.
func (s Simulations) compare(observed, summary []float64, resolution float64) []comparison {
	if len(s.Features) < LeastSimulations {
		return nil
	}
	var all []comparison
	for i, value := range observed {
		kind := i % featureCount
		c := compare(value, matrix.Column(s.Features, i), features[kind].scale, resolution)
		if isOutlier(kind) || kind == periodicity {
			c = c.onlyHigh()
		}
		all = append(all, c)
	}
	if len(summary) > 0 && len(s.Summaries) >= LeastSimulations {
		distance, others := isolation(summary, s.Summaries)
		all = append(all, compare(distance, others, positive, 0).onlyHigh())
	}
	return all
}

// findOddities returns the features that are off, the most telling first.
func findOddities(prior, posterior []comparison, priorCount, posteriorCount int) []oddity {
	threshold := math.Log(mismatchAlarms / float64(2*len(posterior)))
	var oddities []oddity
	for i, c := range posterior {
		switch {
		case c.logChance < threshold:
			oddities = append(oddities, oddity{c, i, "posterior", posteriorCount})
		case i < len(prior) && prior[i].logChance < threshold && c.logChance < math.Log(unusual):
			oddities = append(oddities, oddity{prior[i], i, "prior", priorCount})
		}
	}
	// An outlier upsets most other features, and the summary names no cause.
	turn := func(odd oddity) int {
		switch {
		case odd.index == len(posterior)-len(posterior)%featureCount:
			return 1
		case isOutlier(odd.index % featureCount):
			return -1
		}
		return 0
	}
	slices.SortStableFunc(oddities, func(a, b oddity) int { return cmp.Or(turn(a)-turn(b), cmp.Compare(a.logChance, b.logChance)) })
	return oddities
}

func (odd oddity) describe(o Observation, profiler *Profiler, observed []float64) (aspect, detail string) {
	if odd.index == len(observed) {
		return "summary", "Its summary lies far from those of all simulations from the " + odd.source + "."
	}
	column, kind := odd.index/featureCount, odd.index%featureCount
	value := number(odd.observed)
	if math.IsNaN(odd.observed) || math.IsInf(odd.observed, 0) {
		value = "too large to compute"
	} else if isOutlier(kind) {
		value += " (" + o.Series.When(profiler.outlierRow(o.Series.Values, column, kind)) + ")"
	}
	return features[kind].aspect, fmt.Sprintf("%s is %s, where %d simulations from the %s gave %s to %s.",
		o.subject(odd.index), value, odd.simulations, odd.source, number(odd.least), number(odd.most))
}

// subject names a feature at the start of a sentence.
func (o Observation) subject(index int) string {
	column, name := index/featureCount, features[index%featureCount].name
	if len(o.Series.Values) > 1 && column < len(o.Series.Columns) {
		return "In " + o.Series.Label(column) + ", " + name
	}
	return strings.ToUpper(name[:1]) + name[1:]
}
