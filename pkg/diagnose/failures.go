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
	failed, total := sumTallies(tallies)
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

// FailuresAround asks what share of the prior fails, and whether failures border
// the posterior. The tallies are of draws from the prior, from the posterior,
// and from a band around it.
func FailuresAround(names []string, prior, posterior, around []Tally) Finding {
	const mostOfPrior, mostNearby = 0.05, 0.01
	share := func(tallies []Tally) float64 {
		failed, total := sumTallies(tallies)
		return ratio(float64(failed), float64(total))
	}
	finding := FailedSimulations(names, prior)
	inPrior, inside, nearby := share(prior), share(posterior), share(around)
	if finding.Passed = inPrior <= mostOfPrior && max(inside, nearby) <= mostNearby; inPrior+inside == 0 {
		return finding
	}
	finding.Found = "No simulation from the prior failed."
	if failed, total := sumTallies(prior); inPrior > 0.97 {
		finding.Found = "Simulations overflow or hit a limit in nearly all of the prior."
	} else if failed > 0 {
		finding.Found = fmt.Sprintf("Simulations overflow or hit a limit in about %s of the prior, %s.", percent(inPrior), whereFailed(names, prior, failed, total))
	}
	finding.Advice = "Values at which the model fails get no weight, so the failures may cut the answer off. " +
		"If such values make sense, mend the model or raise its limit; if not, narrow the prior to leave them out."
	switch {
	case inside > mostNearby:
		finding.Found += fmt.Sprintf(" The failures reach into the posterior: %s of its own simulations fail.", percent(inside))
	case nearby > mostNearby:
		finding.Found += fmt.Sprintf(" The failures border the posterior: %s of the simulations just around it fail.", percent(nearby))
	case len(around) == 0:
		finding.Found += " Whether they border the posterior was not checked."
	default:
		finding.Found += " They lie clear of the posterior."
		finding.Advice = "The posterior stands unless a second answer hides among them. Narrow the prior to leave them out, or mend the model."
	}
	if finding.Passed {
		finding.Advice = ""
	}
	return finding
}

func sumTallies(tallies []Tally) (failed, total int) {
	for _, t := range tallies {
		failed, total = failed+t.Failed, total+t.Total
	}
	return failed, total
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
