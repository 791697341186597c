package rounds

import (
	"context"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
)

const (
	// A round can train where this share of the simulations succeed.
	workableShare = 0.2
	// The search for simulations that succeed gives up after this many.
	mostSearched = 1 << 17
)

// probe returns what the round simulates, and the series to test its network on.
//
// Where most simulations fail or are wild, it works towards the data. If they explode with
// time, the round takes the series' first rows only: their posterior surrounds
// that of all the rows. Otherwise the region moves to where they succeed, which
// ends the round, and there is no table.
func (r *run) probe(ctx context.Context, size size) (source, *table, error) {
	source := r.wholeSource()
	report := func(int) { r.Progress(r.progress(analysis.Simulating, 0, size.simulations), nil) }
	whole, err := r.draw(ctx, source, size.others, report)
	if err != nil {
		return source, nil, err
	}
	spare := func(count int) bool { return r.plan.budget-r.Spent-count >= min(size.simulations, r.plan.budget/3) }
	if share := source.tameShare(whole); share < workableShare && r.Round < mostRounds && !r.Whole && (!size.full || r.Budget == 0 && r.plan.allowsAnother(r.state)) {
		overflows := float64(len(source.wildnesses(whole))) < 0.01*float64(len(whole.points))
		for start, ok := source.halved(); ok && spare(size.others); {
			d, err := r.draw(ctx, start, size.others, report)
			if err != nil {
				break // an outside simulator may know one length only
			}
			next, more := start.halved()
			if tame := start.tameShare(d); tame >= 1.5*workableShare || !more && (tame > 3*share+0.01 || overflows) {
				start = start.admitting(1.5*workableShare, d)
				if t := r.tabulate(start, d); t.successShare() >= workableShare {
					return start, t, nil
				}
			}
			start, ok = next, more
		}
	}
	source = source.admitting(1.5*workableShare, whole)
	other := r.tabulate(source, whole)
	if other.successShare() >= workableShare {
		return source, other, nil
	}
	// The last of the search's tables is the largest, and so the one to test on.
	found, enough := other.points, 32+8*len(r.Model.Parameters)
	for searched := other.tried; len(found) < enough && searched < mostSearched && spare(min(searched, r.plan.tableSize())); searched += other.tried {
		if other, err = r.simulate(ctx, source, min(searched, r.plan.tableSize()), report); err != nil {
			return source, nil, err
		}
		found = append(found, other.points...)
	}
	switch {
	case len(found) < 4+2*len(r.Model.Parameters):
	case r.Moved < r.Round-1 && r.Round < mostRounds && spare(k.Lanes) || r.Round == 1:
		r.Region, r.Moved = surround(found, found, r.random), r.Round
		return source, nil, nil
	case len(other.points) > 0:
		return source, other, nil
	}
	return source, nil, simulate.ErrMostlyFailed
}
