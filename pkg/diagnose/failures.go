package diagnose

import (
	"cmp"
	"fmt"
	"slices"
)

// A Tally counts the simulations at one θ, and those among them that failed.
type Tally struct {
	Theta         []float64
	Failed, Total int
}

// FailedSimulations asks how many simulations overflowed or hit a limit, and where.
func FailedSimulations(names []string, tallies []Tally) Finding {
	const tolerated = 0.001
	finding := Finding{Code: CodeFailedSimulations, Question: "Could the model be simulated throughout the prior?"}
	failed, total := 0, 0
	for _, t := range tallies {
		failed, total = failed+t.Failed, total+t.Total
	}
	finding.Passed = float64(failed) <= tolerated*float64(total)
	if failed == 0 {
		finding.Found = "No simulation failed."
		return finding
	}
	finding.Found = fmt.Sprintf("%d of %d simulations (%s%%) overflowed or hit a limit, %s.",
		failed, total, number(100*float64(failed)/float64(total)), whereFailed(names, tallies, failed, total))
	if !finding.Passed {
		finding.Advice = "The posterior takes it that the series could not have come from a failed simulation. " +
			"If such runs are possible in reality, mend the model; if not, narrow the prior to leave them out."
	}
	return finding
}

// whereFailed names the parameter whose range of nine in ten failures holds the
// smallest share of all simulations.
func whereFailed(names []string, tallies []Tally, failed, total int) string {
	where, leastShare := "all over the prior", 0.75
	sorted := slices.Clone(tallies)
	for i, name := range names {
		slices.SortStableFunc(sorted, func(a, b Tally) int { return cmp.Compare(a.Theta[i], b.Theta[i]) })
		reaching := func(count int) float64 {
			for _, t := range sorted {
				if count -= t.Failed; count <= 0 {
					return t.Theta[i]
				}
			}
			return sorted[len(sorted)-1].Theta[i]
		}
		low, high, inside := reaching(failed/20+1), reaching(failed-failed/20), 0
		for _, t := range sorted {
			if t.Theta[i] >= low && t.Theta[i] <= high {
				inside += t.Total
			}
		}
		if share := float64(inside) / float64(total); share < leastShare {
			where, leastShare = fmt.Sprintf("mostly where %s is from %s to %s", name, number(low), number(high)), share
		}
	}
	return where
}
