package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/optimise"
)

const (
	// BatchesInStep is the number of batches behind one move of the weights.
	BatchesInStep = 2
	// Each series' own θ competes with this many batches of others.
	rivalBatches = 3
	// peakRate suits a training of up to 300 steps; a longer one does better with less.
	peakRate       = 0.014
	warmUpSteps    = 12
	longestRotated = 128
)

// A Table is simulations from a region.
type Table struct {
	Batches []Batch
	// Rivals are batches of the places of θ from the region, whether or not their simulations failed.
	Rivals []k.Row
}

// A Trainer trains a network in this process. The result does not depend on the number of its workers.
type Trainer struct {
	// Done counts the steps, of Steps in all, and Loss is the recent loss.
	Done, Steps int
	Loss        float64

	network *Network
	workers job.Local
	random  *rand.Rand
	shares  [BatchesInStep]share
	// The optimisers are in groups that work at the same time.
	optimisers [BatchesInStep][]*optimise.SOAP
	// mean is the running mean of the weights, and best the one that did best on other series.
	mean, best, gradient []float32
	norm, leastLoss      float64
	order                []int
}

// A share is one batch's part in a step.
type share struct {
	runner     *Runner
	batch      *Batch
	rivals     []k.Row
	gradient   []float32
	loss, norm float64
}

// A task is a job that stays in its process.
type task func()

func (t task) Run(context.Context) (job.Output, error) { t(); return nil, nil }

// NewTrainer returns a trainer that changes the network's weights.
func NewTrainer(n *Network, steps int, workers job.Local, random *rand.Rand) *Trainer {
	t := &Trainer{
		Steps: steps, network: n, workers: workers, random: random,
		mean: slices.Clone(n.Weights), gradient: make([]float32, len(n.Weights)), leastLoss: math.Inf(1),
	}
	for i := range t.shares {
		t.shares[i] = share{runner: n.NewRunner(), gradient: make([]float32, len(n.Weights))}
	}
	offset := 0
	for i, stack := range n.stacks() {
		for j, p := range stack.Place() {
			p.Start, p.Biases, p.End = p.Start+offset, p.Biases+offset, p.End+offset
			group, longest := 0, longestRotated
			if i == trunk && j < 2 {
				group = 1
			} else if i == cellMap { // its inputs are residuals, which have little in common
				longest = p.Out
			}
			if !n.Still || i > spans {
				t.optimisers[group] = append(t.optimisers[group], optimise.NewSOAP(p, longest))
			}
		}
		offset += stack.Weights()
	}
	loose := layer.Placed{Out: 1, Start: offset, Biases: len(n.Weights), End: len(n.Weights)}
	t.optimisers[1] = append(t.optimisers[1], optimise.NewSOAP(loose, 0))
	return t
}

func (t *Trainer) together(ctx context.Context, work func(i int)) error {
	var jobs [BatchesInStep]job.Job
	for i := range jobs {
		jobs[i] = task(func() { work(i) })
	}
	return t.workers.Run(ctx, jobs[:], func(int, job.Output) error { return nil })
}

// Step moves the weights once, on the next batches of a table. It goes through all before it takes one again.
func (t *Trainer) Step(ctx context.Context, table *Table) error {
	places := t.network.Places
	if len(t.order) < BatchesInStep || slices.Max(t.order) >= len(table.Batches) {
		t.order = t.random.Perm(len(table.Batches))
	}
	for i := range t.shares {
		s := &t.shares[i]
		s.batch, s.rivals = &table.Batches[t.order[i]], s.rivals[:0]
		for range rivalBatches {
			s.rivals = append(s.rivals, table.Rivals[t.random.IntN(len(table.Rivals)/places)*places:][:places]...)
		}
	}
	t.order = t.order[BatchesInStep:]
	if err := t.together(ctx, func(i int) { t.shares[i].learn() }); err != nil {
		return err
	}
	t.Done++
	t.combine()
	left := 1 - float64(t.Done-1)/float64(t.Steps)
	rate := float32(peakRate * min(1, math.Pow(300/float64(t.Steps), 0.3)) * min(1, float64(t.Done)/warmUpSteps) * left)
	weights := t.network.Weights
	if err := t.together(ctx, func(i int) {
		for _, optimiser := range t.optimisers[i] {
			optimiser.Step(weights, t.gradient, rate, t.Done)
		}
	}); err != nil {
		return err
	}
	newest := 10 / float32(t.Done+9)
	k.Accumulate(t.mean, t.mean, -newest)
	k.Accumulate(t.mean, weights, newest)
	return nil
}

func (s *share) learn() {
	clear(s.gradient)
	s.loss = s.runner.loss(s.batch, s.rivals, s.gradient)
	var squares k.Row
	k.Dot(&squares, k.Rows(s.gradient), k.Rows(s.gradient))
	s.norm = float64(k.Total(&squares))
	for _, g := range s.gradient[len(s.gradient)/k.Lanes*k.Lanes:] {
		s.norm += float64(g * g)
	}
	s.norm = math.Sqrt(s.norm)
}

// combine sums the shares' gradients. Rare extremes give huge ones, so none counts for much more than a usual one.
func (t *Trainer) combine() {
	clear(t.gradient)
	for _, s := range t.shares {
		if !(s.norm > 0) || math.IsInf(s.norm+s.loss, 0) || math.IsNaN(s.loss) {
			continue
		}
		if t.norm == 0 {
			t.norm, t.Loss = s.norm, s.loss
		}
		norm := min(s.norm, 2*t.norm)
		k.Accumulate(t.gradient, s.gradient, float32(norm/s.norm/t.norm))
		t.norm += 0.03 * (norm - t.norm)
		t.Loss += 0.03 * (s.loss - t.Loss)
	}
}

// Validate scores the weights so far on series that the training does not use, and keeps them if they are the best yet.
func (t *Trainer) Validate(ctx context.Context, other *Table) error {
	weights := t.network.Weights
	moving := slices.Clone(weights)
	copy(weights, t.mean)
	defer copy(weights, moving)
	var losses [BatchesInStep]float64
	rivals := other.Rivals[:min(len(other.Rivals), rivalBatches*t.network.Places)]
	err := t.together(ctx, func(i int) {
		for b := i; b < len(other.Batches); b += BatchesInStep {
			losses[i] += t.shares[i].runner.loss(&other.Batches[b], rivals, nil)
		}
	})
	if loss := losses[0] + losses[1]; loss < t.leastLoss {
		t.leastLoss, t.best = loss, slices.Clone(t.mean)
	}
	return err
}

// Finish gives the network its final weights: the best that were validated, or else the latest.
func (t *Trainer) Finish() {
	if t.best == nil {
		t.best = t.mean
	}
	copy(t.network.Weights, t.best)
}
