package diagnose

import (
	"fmt"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

// Unresolved asks whether the Monte Carlo error of each mean is small against
// its SD. Resolved says whether the nodes lay densely enough for the posterior.
// It reports false when there is nothing to judge by.
func Unresolved(p *posterior.Posterior, resolved bool) (Finding, bool) {
	// An error of this many SDs lowers the coverage of a 95% interval to 94%.
	const tolerated = 0.3
	finding := Finding{Code: CodeUnresolved, Question: "Is the answer computed precisely enough?"}
	if !resolved {
		finding.Found = "The posterior is narrower than the nodes can resolve, so its mean and width are rough."
		finding.Advice = "Narrow the priors to the region found, or use more simulations. On a grid, use a finer one."
		return finding, true
	}
	var large []string
	worst, known := 0.0, false
	for _, e := range p.Parameters {
		known = known || e.MonteCarloError > 0
		worst = max(worst, ratio(e.MonteCarloError, e.SD))
		if e.MonteCarloError > tolerated*e.SD {
			large = append(large, fmt.Sprintf("%s for %s (SD %s)", number(e.MonteCarloError), e.Name, number(e.SD)))
		}
	}
	if finding.Passed = len(large) == 0; finding.Passed {
		finding.Found = fmt.Sprintf("The Monte Carlo error of each mean is at most %.0f%% of its SD.", max(100*worst, 1))
		return finding, known
	}
	finding.Found = "The Monte Carlo error of the mean is large: " + wording.Listed(large) + "."
	finding.Advice = "Infer again with more simulations for each node; four times as many about halve the error."
	return finding, true
}
