package train

import (
	"context"
	"math"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/optimise"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

const (
	// peakRate suits DefaultSteps; a longer training does better with less.
	peakRate         = 1e-2
	warmUpSteps      = 60
	checkpointEvery  = 200
	mostScaleBatches = 64
	progressEvery    = 10
	longestRotated   = 256
)

func trainPooled(ctx context.Context, m *model.Model, n *network.Network, o Options) error {
	if err := setScales(m, n, o); err != nil {
		return err
	}
	t := &pooledTrainer{model: m, network: n, options: o, mean: make([]float32, len(n.Weights)), gradient: make([]float32, len(n.Weights))}
	lists, offset := [][]float32{n.Weights, t.mean}, 0
	for _, stack := range n.Pooled.Stacks {
		for _, p := range stack.Place() {
			p.Start, p.Biases, p.End = p.Start+offset, p.Biases+offset, p.End+offset
			optimiser := optimise.NewSOAP(p, longestRotated)
			t.optimisers, lists = append(t.optimisers, optimiser), append(lists, optimiser.Lists()...)
		}
		offset += stack.Weights()
	}
	var err error
	if t.state, err = newState(n, o, lists...); err != nil {
		return err
	}

	o.Progress(t.Done, o.Steps, t.Loss)
	for t.Done < o.Steps && n.Training.Stop == Finished {
		if err := t.step(ctx); err != nil {
			return err
		}
		if t.Done%progressEvery == 0 || n.Rows*n.Columns > 2000 || t.Done == o.Steps {
			o.Progress(t.Done, o.Steps, t.Loss)
		}
		if t.Done < o.Steps && o.hadEnough() {
			n.Training.Stop = Stopped
		} else if t.Done%checkpointEvery == 0 {
			if err := t.save(o); err != nil {
				return err
			}
		}
	}
	copy(n.Weights, t.mean)
	n.Training.Steps, n.Training.Simulations = t.Done, t.Done*batchesInStep*k.Lanes
	n.Training.Test, err = score(ctx, m, n, o.Design, "test", testBatches(t.Done))
	return err
}

func testBatches(steps int) int { return min(max(steps/100, 16), 160) }

// setScales sets the network's input scales from the prior's series.
func setScales(m *model.Model, n *network.Network, o Options) error {
	var samples []pooled.Sample
	const wanted = 8 * k.Lanes
	good := 0
	for index := 0; good < wanted && index < mostScaleBatches; index++ {
		batch := newBatch(m, o.Design, min(n.Rows, 500))
		if _, err := fromPrior(m, batch, n.Training.Seed, "calibration", index); err != nil {
			return err
		}
		samples = append(samples, pooled.Sample{Series: pooled.Series{Values: batch.Values}, Failed: batch.Failed})
		for _, failed := range batch.Failed {
			if !failed {
				good++
			}
		}
	}
	if good < wanted/4 {
		return errMostlyFailed
	}
	n.Pooled.SetScales(n.Weights, samples)
	return nil
}

// A pooledTrainer takes the steps whose gradients come from jobs.
type pooledTrainer struct {
	*state
	model      *model.Model
	network    *network.Network
	options    Options
	optimisers []*optimise.SOAP
	// mean is the running mean of the weights, which becomes the result.
	mean, gradient []float32
}

func (t *pooledTrainer) step(ctx context.Context) error {
	o, n := t.options, t.network
	// A ring's means over thousands of cells are so precise that the jitter of
	// learning in its windows would drown them. So those stop early.
	frozen := n.Pooled.Ring && t.Done >= o.Steps/50
	var jobs [batchesInStep]job.Job
	for i := range jobs {
		jobs[i] = &gradientJob{
			Model: job.Model{Model: t.model}, Architecture: n.Pooled, Axes: n.Axes, Weights: n.Weights, Training: t.Run,
			Rows: n.Rows, Design: o.Design, AnyLength: o.AnyLength, Frozen: frozen, Key: k.Key(o.Seed, "step", uint64(t.Done*batchesInStep+i)), engine: o.Engine,
		}
	}
	var outputs [batchesInStep]*gradientOutput
	if err := job.Each(ctx, o.Executor, jobs[:], func(i int, out *gradientOutput) error { outputs[i] = out; return nil }); err != nil {
		return err
	}

	t.Done++
	clear(t.gradient)
	recent := max(0.005, 2/float64(t.Done+1))
	for _, out := range outputs {
		if !(out.Norm > 0) || math.IsInf(out.Norm+out.Loss, 0) || math.IsNaN(out.Loss) {
			continue // every series failed, or one was wild enough to overflow
		}
		if t.Norm == 0 {
			t.Norm = out.Norm
		}
		// Long series and rare extremes give huge gradients; no batch counts for more than a usual one.
		norm := min(out.Norm, 1.5*t.Norm)
		k.Accumulate(t.gradient, out.Gradient, float32(norm/out.Norm/t.Norm))
		t.Norm += 0.02 * (norm - t.Norm)
		t.Loss += recent / batchesInStep * (min(out.Loss, 10) - t.Loss)
	}
	left := 1 - float64(t.Done-1)/float64(o.Steps)
	rate := peakRate * min(1, math.Pow(DefaultSteps/float64(o.Steps), 0.25)) * min(1, float64(t.Done)/warmUpSteps) * left
	for _, optimiser := range t.optimisers {
		if !frozen || optimiser.Start >= n.Pooled.Sliding() {
			optimiser.Step(n.Weights, t.gradient, float32(rate), t.Done)
		}
	}
	share := max(0.005, 30/float32(t.Done+29))
	k.Accumulate(t.mean, t.mean, -share)
	k.Accumulate(t.mean, n.Weights, share)
	return nil
}
