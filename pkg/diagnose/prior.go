package diagnose

import (
	"fmt"
	"math"
	"strings"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

// A Prior is what the checks need to know of one parameter's prior. They work
// on the scale of its CDF, on which a skewed or unbounded prior is flat.
type Prior struct {
	CDF func(value float64) float64
	// Draws come from the whole prior, so they obey its constraints.
	Draws []float64
	// Bounds lists those ends of the prior that could be moved outwards.
	Bounds []float64
}

func (p Prior) flattened(values []float64) []float64 {
	flat := make([]float64, len(values))
	for i, v := range values {
		flat[i] = p.CDF(v)
	}
	return flat
}

// PriorEdge asks whether the posterior piles up against a bound of the prior.
func PriorEdge(p *posterior.Posterior, priors []Prior) Finding {
	finding := Finding{Code: CodePriorEdge, Question: "Does the prior leave the posterior room?"}
	weights := p.Weights()
	var piles []string
	for i, prior := range priors {
		flat := prior.flattened(matrix.Column(p.Nodes, i))
		for _, bound := range prior.Bounds {
			if pilesUp(flat, weights, prior.CDF(bound)) {
				piles = append(piles, fmt.Sprintf("The posterior of %s piles up against the prior's bound at %s.", p.Parameters[i].Name, number(bound)))
			}
		}
	}
	if finding.Passed = len(piles) == 0; finding.Passed {
		finding.Found = "No parameter piles up against a bound that could be widened."
		return finding
	}
	finding.Found = strings.Join(piles, " ")
	finding.Advice = "If values beyond the bound make sense, widen the prior and infer again: the bound may be cutting the answer off."
	return finding
}

// pilesUp tells whether the peak lies at the bound or beyond it. A normal that is
// cut off at its peak has its mean 1.32 SDs from the cut, and 12% of its mass
// within a quarter of an SD of it.
func pilesUp(values, weights []float64, bound float64) bool {
	const rounding = 1e-9
	centre, sd := moments(values, weights)
	near := 0.0
	for i, v := range values {
		if math.Abs(v-bound) <= sd/4+rounding {
			near += weights[i]
		}
	}
	return math.Abs(centre-bound) <= 1.3*sd+rounding && near >= 0.1
}

// Uninformed asks whether the series narrowed each parameter's prior.
func Uninformed(p *posterior.Posterior, priors []Prior) Finding {
	const hardlyNarrower = 0.85
	finding := Finding{Code: CodeUninformed, Question: "Did the series tell something about each parameter?"}
	weights := p.Weights()
	var wide, all []string
	for i, prior := range priors {
		_, before := moments(prior.flattened(prior.Draws), nil)
		_, after := moments(prior.flattened(matrix.Column(p.Nodes, i)), weights)
		width := fmt.Sprintf("%.0f%% for %s", 100*ratio(after, before), p.Parameters[i].Name)
		if all = append(all, width); after > hardlyNarrower*before {
			wide = append(wide, width)
		}
	}
	if finding.Passed = len(wide) == 0; finding.Passed {
		finding.Found = "The posterior's width, as a share of the prior's, is " + wording.Listed(all) + "."
		return finding
	}
	finding.Found = "The posterior is hardly narrower than the prior: its width, as a share of the prior's, is " + wording.Listed(wide) + "."
	finding.Advice = "Such an estimate mostly repeats the prior, so do not report it as a finding. A longer series may tell more."
	return finding
}
