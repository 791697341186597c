package rounds

import (
	"context"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// A round can train where this share of the simulations succeed.
	workableShare = 0.2
	shortestStart = 6
	// The search for simulations that succeed gives up after this many.
	mostSearched = 1 << 17
)

// probe returns what the round simulates, and the series to test its network on.
//
// Where most simulations fail, it works towards the data. If they explode with
// time, the round takes the series' first rows only: their posterior surrounds
// that of all the rows. Otherwise the region moves to where they succeed, which
// ends the round, and there is no table.
func (r *run) probe(ctx context.Context, size size) (simulate.Together, *table, error) {
	source := simulate.Together{Model: job.Model{Model: r.Model}, Designs: r.designs}
	report := func(int) { r.Progress(r.progress(analysis.Simulating, 0, size.simulations), nil) }
	other, err := r.simulate(ctx, source, size.others, report)
	if err != nil || other.successShare() >= workableShare {
		return source, other, err
	}
	spare := func(count int) bool { return r.plan.budget-r.Spent-count >= min(size.simulations, r.plan.budget/3) }
	if r.Round < mostRounds && !r.Whole && (!size.full || r.plan.allowsAnother(r.state)) {
		for start, ok := halve(source); ok && spare(size.others); start, ok = halve(start) {
			t, err := r.simulate(ctx, start, size.others, report)
			if err != nil {
				break // an outside simulator may know one length only
			}
			if t.successShare() >= 2*workableShare {
				return start, t, nil
			}
		}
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

// halve returns the source of the first half of each series, unless all are too short.
func halve(source simulate.Together) (simulate.Together, bool) {
	shorter, ok := simulate.Together{Model: source.Model}, false
	for _, d := range source.Designs {
		if d.Rows >= 2*shortestStart {
			d, ok = firstRows(d, d.Rows/2), true
		}
		shorter.Designs = append(shorter.Designs, d)
	}
	return shorter, ok
}

func firstRows(d series.Design, rows int) series.Design {
	first := series.Design{Rows: rows}
	if d.Gaps != nil {
		first.Gaps = d.Gaps[:len(d.Gaps)/d.Rows*rows]
	}
	if d.Times != nil {
		first.Times = d.Times[:rows]
	}
	for _, input := range d.Inputs {
		first.Inputs = append(first.Inputs, input[:rows])
	}
	return first
}
