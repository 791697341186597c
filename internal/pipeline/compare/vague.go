package compare

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
)

// warnOfVaguePriors asks whether the verdict would stand if no prior were far
// wider than the data call for. Evidence falls in step with such a prior's
// width, although the posterior stays as it is.
func warnOfVaguePriors(c *analysis.Comparison, candidates []Candidate, logs []float64) {
	narrowed, vague := slices.Clone(logs), make([][]string, len(candidates))
	for i, candidate := range candidates {
		if candidate.Result == nil {
			return
		}
		for p, cost := range vagueness(candidate) {
			if narrowed[i] += cost; cost > 0 {
				vague[i] = append(vague[i], candidate.Model.Parameters[p].Name)
			}
		}
	}
	best, next := firstTwo(logs)
	then, thenNext := firstTwo(narrowed)
	decided, thenDecided := logs[best]-logs[next] >= math.Log(leastFactor), narrowed[then]-narrowed[thenNext] >= math.Log(leastFactor)
	if decided == thenDecided && (best == then || !decided) {
		return
	}
	// The model that would gain is the one that its priors hold back.
	held, other := then, thenNext
	if then == best && !thenDecided {
		held, other = thenNext, then
	} else if then != best {
		other = best
	}
	gain := narrowed[held] - logs[held] - (narrowed[other] - logs[other])
	if gain < math.Log(leastFactor) {
		return
	}
	own := slices.DeleteFunc(slices.Clone(vague[held]), func(name string) bool { return slices.Contains(vague[other], name) })
	if len(own) == 0 {
		own = vague[held]
	}
	warn(c, CodeVaguePriors, fmt.Sprintf("Vague priors decide this comparison. In %s, the prior of %s is far wider than the data call for, which costs it about %.1f in log evidence against %s. "+
		"Give priors that say what you expected beforehand, and compare again.", c.Models[held].Model, wording.Listed(own), gain, c.Models[other].Model))
}

// vagueness returns the log evidence that each parameter loses by a prior that
// is over twice as wide as what a single value of the data would tell.
func vagueness(c Candidate) []float64 {
	values := 0
	for _, s := range c.Series {
		values += s.Rows()*len(s.Values) - s.GapCount()
	}
	draws := c.Result.Sample(256, 1)
	costs, scores := make([]float64, len(c.Model.Parameters)), make([]float64, len(draws))
	for i, p := range c.Model.Parameters {
		for j, theta := range draws {
			scores[j] = p.Prior.ToNormal(theta[i])
		}
		if centre, sd := stat.MeanStdDev(scores, nil); sd > 0 && !p.Prior.Whole() {
			// The posterior covers about this share of the prior's mass.
			covered := sd * math.Exp(-min(centre*centre, 9)/2)
			costs[i] = max(-math.Log(covered*2*math.Sqrt(float64(values))), 0)
		}
	}
	return costs
}
