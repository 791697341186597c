package diagnose

import (
	"fmt"
	"math"
	"strings"

	"github.com/dire-go/dire/internal/numeric/matrix"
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
	// LowTail and HighTail say that the density dies away on that side.
	LowTail, HighTail bool
}

func (p Prior) flattened(values []float64) []float64 {
	flat := make([]float64, len(values))
	for i, v := range values {
		flat[i] = p.CDF(v)
	}
	return flat
}

// PriorEdge asks whether the posterior piles up against a bound of the prior, or lies far out in its tail.
func PriorEdge(p *posterior.Posterior, priors []Prior) Finding {
	finding := Finding{Code: CodePriorEdge, Question: "Does the prior leave the posterior room?"}
	const (
		farTail = 1e-4
		// So few nodes have no SD to go by, and a bound within closeBy of the prior's mass is taken to hold them.
		fewNodes, closeBy = 30, 0.02
	)
	weights, few := p.Weights(), p.EffectiveSize() < fewNodes
	var piles []string
	for i, prior := range priors {
		flat := prior.flattened(matrix.Column(p.Nodes, i))
		centre, _ := moments(flat, weights)
		if prior.LowTail && centre < farTail || prior.HighTail && centre > 1-farTail {
			piles = append(piles, fmt.Sprintf("The posterior of %s lies far out in the prior's tail, which pulls it back.", p.Parameters[i].Name))
		}
		for _, bound := range prior.Bounds {
			if at := prior.CDF(bound); pilesUp(flat, weights, at) || few && math.Abs(centre-at) < closeBy {
				piles = append(piles, fmt.Sprintf("The posterior of %s piles up against the prior's bound at %s.", p.Parameters[i].Name, number(bound)))
			}
		}
	}
	if finding.Passed = len(piles) == 0; finding.Passed {
		finding.Found = "No parameter piles up against a bound that could be widened, or lies far out in its prior's tail."
		return finding
	}
	finding.Found = strings.Join(piles, " ")
	finding.Advice = "If values further out make sense, widen the prior and infer again: it may be cutting the answer off."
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
