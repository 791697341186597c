package lfire

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/posterior"
)

// Finished fits are stored at once, unless that would take over a twentieth of the time.
const savingShare = 20

// ErrBudget is the cause when the fits would take more simulations than Options.Budget. None has been spent then.
var ErrBudget = errors.New("the budget is too small")

// simulateReference makes the set's reference sample, and its frame for a pooled network.
func (e *Estimator) simulateReference(ctx context.Context, s *set) error {
	thetas := s.plan.reference()
	table, err := s.plan.source.Tabulate(ctx, e.options.Executor, k.Key(e.options.Seed, "reference", uint64(s.plan.round)), thetas,
		func(done, total int) { e.options.Progress(Progress{Reference: true, Done: done, Total: total}) })
	if err != nil {
		return err
	}
	if table.Len() < 2*fewest {
		return simulate.ErrMostlyFailed
	}
	if e.pooled() {
		if s.frame == nil {
			s.frame = newFrame(e.summary.Network, table, thetas)
		}
		table = e.relative(s).extend(table)
	}
	s.reference, s.attempts = table, len(thetas)
	return nil
}

// ensure makes those of the nodes' fits that the set lacks, and counts them.
func (e *Estimator) ensure(ctx context.Context, s *set, nodes []int, preview func() *posterior.Posterior) (int, error) {
	missing := slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { _, ok := s.fits[node]; return ok })
	if len(missing) == 0 {
		return 0, nil
	}
	cost := len(missing) * k.Blocks(e.options.Simulations) * k.Lanes
	if s.reference == nil {
		cost += k.Blocks(len(s.plan.reference())) * k.Lanes
	}
	if e.options.Budget != 0 && e.spent+cost > e.options.Budget {
		return 0, fmt.Errorf("%w: the fits take %d simulations and %d are left; raise the budget, or ask for fewer points or fewer simulations at each", ErrBudget, cost, e.options.Budget-e.spent)
	}
	e.spent += cost
	if s.reference == nil {
		if err := e.simulateReference(ctx, s); err != nil {
			return 0, err
		}
	}
	// A shuffled order lets a preview see the whole region early.
	k.Rand(0).Shuffle(len(missing), func(i, j int) { missing[i], missing[j] = missing[j], missing[i] })
	work := e.options.Simulations * (s.plan.source.Rows*len(e.model.Columns) + 10*s.reference.Size*s.reference.Size)
	chunks := slices.Collect(slices.Chunk(missing, min(max(1_000_000/work, 1), max(len(missing)/32, 1))))
	jobs, workspaces := make([]job.Job, len(chunks)), new(sync.Pool)
	for i, chunk := range chunks {
		j := &fitJob{Source: s.plan.source, Reference: s.reference, Attempts: s.attempts, Frame: s.frame, Simulations: e.options.Simulations, workspaces: workspaces}
		for _, node := range chunk {
			j.Thetas = append(j.Thetas, s.nodes[node])
			j.Keys = append(j.Keys, k.Key(e.options.Seed, fmt.Sprint("node ", s.plan.round), uint64(node)))
		}
		jobs[i] = j
	}

	done, began, saving := 0, time.Now(), time.Duration(0)
	defer e.save(s)
	e.options.Progress(Progress{Total: len(missing)})
	err := job.Each(ctx, e.options.Executor, jobs, func(index int, out *fitOutput) error {
		for i, node := range chunks[index] {
			s.fits[node] = out.Fits[i]
		}
		done += len(out.Fits)
		if start := time.Now(); savingShare*saving <= start.Sub(began) {
			e.save(s)
			saving += time.Since(start)
		}
		e.options.Progress(Progress{Done: done, Total: len(missing), Preview: preview})
		return nil
	})
	return done, err
}
