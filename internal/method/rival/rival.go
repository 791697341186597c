// Package rival holds the two methods that the paper compares LFIRE with:
// synthetic likelihood and semi-automatic ABC. Both run Markov chains in short
// rounds of jobs, so their results depend on neither the executor nor its workers.
package rival

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// Chains say how to walk. A zero field takes its default.
type Chains struct {
	// Steps is the length of each chain, without its burn-in.
	Steps int
	// PaperWalk gives a synthetic likelihood for the Ricker model the paper's
	// fixed steps. They sample the same posterior as tuned ones, but need far longer chains.
	PaperWalk bool
}

// Options say how to sample. A zero field takes its default.
type Options struct {
	Chains
	// Simulations is their number for each synthetic likelihood.
	Simulations int
	Seed        uint64
	Executor    job.Executor
	// Progress is told of each round.
	Progress func(done, total int)
}

func (o *Options) fillIn(steps int) {
	o.Steps = cmp.Or(o.Steps, steps)
	if o.Executor == nil {
		o.Executor = job.Local{}
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
}

// A Result is a posterior with how well its chains mixed after their burn-in.
type Result struct {
	*posterior.Posterior
	// Acceptance is the share of proposals accepted, and EffectiveSize that of the worst parameter.
	Acceptance, EffectiveSize float64
}

// A target is the observed summary, which simulated ones are held against.
type target struct {
	Source   simulate.Source
	Observed []float64
}

func newTarget(source simulate.Source, observed series.Series) (target, error) {
	rows, err := source.Observe(observed)
	if err != nil {
		return target{}, err
	}
	// A pooled network's further outputs serve its own ratio; these methods take its estimate of θ.
	if source.Summary.Network != nil {
		rows = rows[:len(source.Model.Parameters)]
	}
	t := target{Source: source}
	for i := range rows {
		t.Observed = append(t.Observed, float64(rows[i][0]))
	}
	return t, nil
}

// columns returns one list for each summary in use.
func (t target) columns(table *simulate.Table) [][]float64 {
	columns := make([][]float64, len(t.Observed))
	for i := range columns {
		columns[i] = make([]float64, 0, table.Len()+k.Lanes)
		for b := range k.Blocks(table.Len()) {
			for _, value := range &table.Batch(b)[i] {
				columns[i] = append(columns[i], float64(value))
			}
		}
		columns[i] = columns[i][:table.Len()]
	}
	return columns
}

// pilot is rejection ABC: of some draws from the prior it keeps those whose
// summaries come nearest, in units of their interquartile ranges.
func (t target) pilot(ctx context.Context, o Options, draws, keep int) ([][]float64, error) {
	key := k.Key(o.Seed, "pilot", 0)
	thetas := lattice.Draws(t.Source.Model.Model, k.Rand(key), draws)
	table, err := t.Source.Tabulate(ctx, o.Executor, key, thetas, nil)
	if err != nil {
		return nil, err
	}
	if table.Len() < keep {
		return nil, simulate.ErrMostlyFailed
	}
	states := make([]state, table.Len())
	for j, stream := range table.Streams {
		states[j].Theta = thetas[stream]
	}
	for i, column := range t.columns(table) {
		some := slices.Sorted(slices.Values(column[:min(len(column), 1024)]))
		spread := stat.Quantile(0.75, stat.Empirical, some, nil) - stat.Quantile(0.25, stat.Empirical, some, nil)
		for j := 0; spread > 0 && j < len(column); j++ {
			states[j].Score = math.Hypot(states[j].Score, (column[j]-t.Observed[i])/spread)
		}
	}
	return thetasOf(nearestFirst(states)[:keep]), nil
}
