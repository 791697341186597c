package checks

import (
	"context"
	"slices"

	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/diagnose"
)

// failures asks what share of the prior fails and, if any does, whether that borders the posterior.
func (c *checker) failures(ctx context.Context, simulated simulations) (diagnose.Finding, error) {
	names, prior, posterior := c.Model.ParameterNames(), simulated.prior.tallies(), simulated.posterior.tallies()
	if len(prior) == 0 {
		return overBudget(diagnose.FailedSimulations(names, nil)), nil
	}
	var around []diagnose.Tally
	if slices.ContainsFunc(slices.Concat(prior, posterior), hasFailed) {
		// Evenly spread θ measure the share better than the independent ones that showed it.
		even := c.newJob("measure the failures", nil)
		if c.Settings.Budget == 0 {
			even.Thetas = lattice.Prior(c.Model, c.plan.prior)
		}
		outputs, err := c.run(ctx, c.newJob("check around the posterior", c.widened(c.plan.around)), even)
		if err != nil {
			return diagnose.Finding{}, err
		}
		if around = outputs[0].tallies(); even.Thetas != nil && slices.ContainsFunc(outputs[1].tallies(), hasFailed) {
			prior = outputs[1].tallies()
		}
	}
	finding := diagnose.FailuresAround(names, prior, posterior, around)
	if causes := slices.Concat(simulated.prior.Causes, simulated.posterior.Causes); finding.Failed() {
		// The median is the cause of most failures, if any is.
		slices.Sort(causes)
		finding.Found += " Typically " + causes[len(causes)/2].Error() + "."
	}
	return finding, nil
}

func hasFailed(t diagnose.Tally) bool { return t.Failed > 0 }

// widened returns up to count θ in the prior's support, from the posterior made about twice as wide.
func (c *checker) widened(count int) (thetas [][]float64) {
	const tries = 16
	for draws := range slices.Chunk(c.result.Sample(3*tries*count, c.Settings.Seed+2), 3) {
		theta := draws[0]
		for i := range theta {
			theta[i] += draws[1][i] - draws[2][i]
		}
		if len(thetas) < count && c.Model.Supports(theta) {
			thetas = append(thetas, theta)
		}
	}
	return thetas
}
