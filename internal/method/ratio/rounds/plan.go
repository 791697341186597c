package rounds

import (
	"cmp"
	"fmt"
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/local"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// LeastBudget is the fewest simulations that the rounds can work with.
	LeastBudget = 800
	// mostCells bounds the values of all the series together.
	mostCells = 100_000

	// Short rounds find the region, and full ones resolve the posterior in it.
	shortSteps, fullSteps             = 160, 900
	shortSimulations, fullSimulations = 6144, 57344
	mostRounds, mostFull, mostRefined = 24, 5, 3
	// usualCells is the size of series beyond which a round takes fewer steps.
	usualCells = 200
	// A round holds about this many values at a time, and simulates afresh when it has used them.
	tableValues = 6 << 20
	// Slow simulations are dealt out in multiples of this many jobs, so that as many workers all stay busy.
	spread = 16
	// No simulation is used for training more often than this.
	mostEpochs = 30
)

// A plan shares out the simulations.
type plan struct {
	cells int
	// budget is what the rounds may spend, without the fits.
	budget      int
	short, full size
	// The fits are made at nodes, each with its simulations, against a reference sample.
	nodes, simulations, reference int
}

// A size is the work of one round.
type size struct {
	full bool
	// Besides the simulations to train on there are others, to test the network on.
	simulations, others, steps int
}

// Serves says why the rounds cannot take some series together.
func Serves(observed []series.Series) error {
	cells := 0
	for _, s := range observed {
		cells += s.Rows() * len(s.Values)
	}
	if cells > mostCells {
		return fmt.Errorf("DIRE's rounds take up to %d values, and these are %d: choose fewer rows, columns or series, or the exact method", mostCells, cells)
	}
	return nil
}

func wholeBatches(count int) int { return max(count/k.Lanes, 1) * k.Lanes }

// evenBatches rounds down to a multiple of spread batches, if count is that many.
func evenBatches(count int) int {
	if count < spread*k.Lanes {
		return wholeBatches(count)
	}
	return count / (spread * k.Lanes) * spread * k.Lanes
}

func newPlan(p Problem, cells int) (plan, error) {
	if p.Budget != 0 && p.Budget < LeastBudget {
		return plan{}, fmt.Errorf("a budget that leaves %d simulations is too small to train and fit on: allow at least 1000 in all", p.Budget)
	}
	d := len(p.Model.Parameters)
	effort := min(max(math.Sqrt(usualCells/float64(cells)), 0.25), 1)
	steps := cmp.Or(p.Steps, int(effort*fullSteps*(1+float64(max(d-3, 0))/10)))
	scale := float64(steps) / fullSteps
	pl := plan{
		cells: cells, budget: math.MaxInt, nodes: spread * min(2+d/3, 4),
		simulations: cmp.Or(p.Simulations, wholeBatches(int(effort*(lfire.DefaultSimulations+k.Lanes)))),
		short:       size{simulations: int(shortSimulations * min(max(scale, 0.5), 2)), steps: int(shortSteps * min(max(scale, 0.5), 2))},
		full:        size{full: true, simulations: int(fullSimulations * scale), steps: steps},
	}
	pl.full.simulations, pl.full.steps = max(pl.full.simulations, pl.short.simulations), max(steps, pl.short.steps)
	pl.reference = min(k.Blocks(2*pl.simulations)*k.Lanes, pl.tableSize())
	if p.Budget != 0 {
		const fitsShare = 8
		for pl.nodes*k.Blocks(pl.simulations)*k.Lanes > p.Budget/fitsShare && pl.nodes > leastNodes {
			if pl.simulations > 4*k.Lanes || pl.nodes <= spread && pl.simulations > 2*k.Lanes || pl.nodes <= spread/2 && pl.simulations > k.Lanes {
				pl.simulations = wholeBatches(pl.simulations - 1)
			} else {
				pl.nodes--
			}
		}
		pl.reference = min(pl.reference, max(evenBatches(p.Budget/24), 2*k.Lanes))
		pl.budget = p.Budget - pl.nodes*k.Blocks(pl.simulations)*k.Lanes - pl.reference
		pl.short.simulations = min(pl.short.simulations, max(evenBatches(pl.budget/11), 5*k.Lanes))
	}
	return pl, nil
}

// tableSize is the most simulations to hold at a time.
func (p plan) tableSize() int {
	return max(wholeBatches(tableValues/p.cells), local.BatchesInStep*k.Lanes)
}

// size returns the work of the next round.
func (p plan) size(s state) size {
	left, next := p.budget-s.Spent, p.short
	// The short rounds leave two fifths of a budget for a full one.
	if s.Settled || s.Round >= mostRounds || left-p.short.simulations < p.budget/5*2 {
		// Where one full round was not enough, it is the network that has more to learn.
		next = p.full
		next.simulations, next.steps = next.simulations*(2+s.Refined)/2, next.steps*(2+s.Refined)/2
		if s.Borrowed != nil {
			next.simulations, next.steps = next.simulations*3/5, next.steps*3/5
		}
	}
	all := min(next.simulations+next.simulations/8, left)
	next.others = min(wholeBatches(all/9), spread*k.Lanes, p.tableSize())
	next.simulations = wholeBatches(min(max(all-next.others, 2*k.Lanes), next.simulations))
	next.steps = min(next.steps, max(mostEpochs*next.simulations/(local.BatchesInStep*k.Lanes), 100))
	return next
}

// allowsAnother tells whether another full round can follow, and be no worse than the last.
func (p plan) allowsAnother(s state) bool {
	return s.Full < mostFull && s.Refined < mostRefined && s.Round < mostRounds && p.budget-s.Spent >= min(p.full.simulations/2, p.budget/3)
}
