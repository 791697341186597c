package checks

import (
	"context"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// The checks simulate about checkValues values from the posterior, in a
	// number of simulations between these bounds. Several series may get half the least.
	checkValues      = 1 << 20
	leastSimulations = 4 * k.Lanes
	mostSimulations  = 16 * k.Lanes
	// mostValues bounds the values of the series that are simulated, when there are several.
	mostValues = 1 << 17
)

// A plan has the number of simulations for each purpose, in whole batches. One
// simulation is all the series once.
type plan struct{ posterior, prior, repeats, around, forecast int }

// affordable returns as many of the first series as the checks have room for.
func affordable(all []series.Series) []series.Series {
	values := 0
	for i, s := range all {
		if values += s.Rows() * len(s.Values); values > mostValues && i > 0 {
			return all[:i]
		}
	}
	return all
}

func (c *checker) keptColumns() int {
	if c.observed[0].Rows() > 1000 {
		return min(len(c.Model.Columns), plottedColumns)
	}
	return min(len(c.Model.Columns), 2*plottedColumns)
}

func (c *checker) newPlan() plan {
	const costOfAColumn = 16 // in values, for its features
	values, least := 0, leastSimulations
	for _, s := range c.observed {
		values += max(s.Rows(), costOfAColumn) * len(s.Values)
	}
	if len(c.observed) > 1 {
		least /= 2
	}
	count := min(max(checkValues/values/k.Lanes*k.Lanes, least), mostSimulations)
	half := k.Blocks(count/2) * k.Lanes
	wanted := plan{posterior: count, prior: half, repeats: max(k.Blocks(3*count/4), 3) * k.Lanes, around: min(half, 2*k.Lanes), forecast: count}
	if c.exact {
		wanted = plan{posterior: max(half, least), prior: min(half, 2*k.Lanes), around: k.Lanes, forecast: count}
	}
	if len(c.observed) > 1 {
		wanted.posterior, wanted.prior = count, min(half, 2*k.Lanes)
	}
	if c.result.Course != nil {
		wanted.forecast = 0
	}
	if c.Settings.Budget == 0 {
		return wanted
	}
	return wanted.within(c.Settings.Budget - c.result.Simulations)
}

// within shares a budget out, each purpose in turn getting the least that is of use to it.
func (wanted plan) within(budget int) (p plan) {
	for last := -1; budget != last; {
		last = budget
		for _, share := range []struct {
			given         *int
			wanted, least int
		}{
			{&p.posterior, wanted.posterior, k.Lanes},
			{&p.prior, wanted.prior, k.Lanes},
			{&p.repeats, wanted.repeats, leastDraws * repeats},
			{&p.forecast, wanted.forecast, 2 * k.Lanes},
			{&p.around, wanted.around, k.Lanes},
		} {
			if more := max(share.least-*share.given, k.Lanes); *share.given < share.wanted && more <= budget {
				*share.given, budget = *share.given+more, budget-more
			}
		}
	}
	return p
}

// overBudget is a check that the budget left no simulations for.
func overBudget(f diagnose.Finding) diagnose.Finding {
	return f.Skip("The budget left no simulations for the check “"+f.Question+"”", "Raise the budget: the checks take a tenth of it, and need about 500 simulations.")
}

// simulations are what the checks start from. Repeats has several at each of a few draws from the posterior.
type simulations struct{ posterior, prior, repeats *checkOutput }

func (c *checker) simulate(ctx context.Context) (simulations, error) {
	seed := c.Settings.Seed
	posterior := c.newJob("check the posterior", c.result.Sample(c.plan.posterior, seed))
	prior := c.newJob("check the prior", lattice.Draws(c.Model, k.Rand(k.Key(seed, "check the prior", 0)), c.plan.prior))
	posterior.Profile, posterior.Columns = true, c.columns
	if len(c.all) == 1 && !c.exact {
		prior.Profile = true
		if c.answer.Source.Summary.Name != "" {
			posterior.Source, prior.Source = &c.answer.Source, &c.answer.Source
		}
	}
	single := c.newJob("check single draws", nil)
	single.Columns = c.columns
	for _, theta := range c.result.Sample(c.plan.repeats/repeats, seed+1) {
		single.Thetas = append(single.Thetas, slices.Repeat([][]float64{theta}, repeats)...)
	}
	outputs, err := c.run(ctx, posterior, prior, single)
	if err != nil {
		return simulations{}, err
	}
	return simulations{outputs[0], outputs[1], outputs[2]}, nil
}
