package rounds

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
)

const (
	// The test is of the intervals that should miss this share of the truths.
	missedShare = 0.1
	// An interval may miss tolerance more, beyond what chance explains, which is what an SD a tenth too small does.
	tolerance  = 0.04
	leastTests = 16
	notFound   = "DIRE did not find the posterior: "
)

// nearest returns the trials of the half of some fresh series that are most like the observed one.
func (e *estimate) nearest(fresh *table, rivalPoints [][]float64) []trial {
	const mostTrials = 2048
	trials := e.trials(fresh, mostTrials, e.candidates(rivalPoints))
	distance := func(t trial) (squares float32) {
		for i, x := range t.estimate {
			squares += (x - e.observed[i][0]) * (x - e.observed[i][0])
		}
		return squares
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(distance(a), distance(b)) })
	return trials[:max(len(trials)/2, min(len(trials), 2*k.Lanes))]
}

// ranks returns where each trial's θ lies in its posterior. The region is their
// prior, so each parameter's ranks are uniform if the head is right.
func (e *estimate) ranks(trials []trial, rivalPoints [][]float64, random *rand.Rand) (ranks [][]float64) {
	weights := make([]k.Row, len(rivalPoints)/k.Lanes)
	for _, t := range trials {
		total, rank := 1+e.rivalWeights(weights, t), make([]float64, len(t.point))
		for i, truth := range t.point {
			if e.Flexible == 0 && len(rank) > 4 { // few rivals come near, and the normal head needs none
				rank[i] = distuv.UnitNormal.CDF(float64(t.deviations[i]) * math.Sqrt(float64(e.Normal)))
				continue
			}
			rank[i] = random.Float64() / total
			for j, weight := range k.Flat(weights) {
				if rivalPoints[j][i] < truth {
					rank[i] += float64(weight) / total
				}
			}
		}
		ranks = append(ranks, rank)
	}
	return ranks
}

// SelfTest judges the ranks of true θ in the posteriors of fresh simulations, one list for each simulation.
func SelfTest(m *model.Model, ranks [][]float64, advice string) diagnose.Finding {
	f := diagnose.Finding{Code: diagnose.CodeSelfTest, Question: "Do the intervals hold the truth for fresh simulations like this series?"}
	if len(ranks) < leastTests {
		return f.Skip(fmt.Sprintf("only %d simulations were left to test on", len(ranks)), advice)
	}
	worst, most, n := 0, 0.0, float64(len(ranks))
	for i := range m.Parameters {
		missed := 0.0
		for _, rank := range ranks {
			if !(math.Abs(rank[i]-0.5) <= (1-missedShare)/2) {
				missed += 1 / n
			}
		}
		if missed > most {
			worst, most = i, missed
		}
	}
	if f.Passed = most <= missedShare+tolerance+3.5*math.Sqrt(missedShare*(1-missedShare)/n); f.Passed {
		f.Found = fmt.Sprintf("Every 90%% interval held the truth for at least %.0f%% of %d fresh simulations.", 100*(1-most), len(ranks))
		return f
	}
	f.Found = fmt.Sprintf("%sthe 90%% interval of %s held the truth for only %.0f%% of %d fresh simulations.", notFound, m.Parameters[worst].Name, 100*(1-most), len(ranks))
	f.Advice = advice
	return f
}

// narrowing tells whether the rounds ended because the last gained nothing.
func (r *run) narrowing(g gain, stopped bool) diagnose.Finding {
	f := diagnose.Finding{Code: diagnose.CodeNarrowing, Question: "Had the posterior stopped changing from round to round?"}
	switch {
	case g.settled():
		f.Passed, f.Found = true, fmt.Sprintf("Round %d changed it little.", r.Round)
		return f
	case g.narrowed():
		f.Found = fmt.Sprintf("%sin round %d, the last, that of %s was still narrowing, by a factor of %.2g.", notFound, r.Round, r.Model.Parameters[g.parameter].Name, g.narrowing)
	default:
		f.Found = fmt.Sprintf("%sin round %d, the last, it was still moving.", notFound, r.Round)
	}
	if f.Advice = r.advice(); stopped {
		f.Advice = "Run it again, and let the rounds finish."
	}
	return f
}

func (r *run) advice() string {
	if r.Budget != 0 {
		return "Raise the budget, or narrow the priors to plausible values, so that fewer simulations go into the search."
	}
	return "Narrow the priors to plausible values, or use the exact method if the model allows it. More training steps, such as 4000, make each round see more."
}
