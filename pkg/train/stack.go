package train

import (
	"context"
	"errors"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/optimise"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

// The paper's recipe.
const (
	batchesInStep = 256 / k.Lanes
	learningRate  = 1e-3
	patience      = 30
)

// averageRate makes the weights that are validated a mean over about the last 1,000 steps.
const averageRate = 1e-3

// An example is a batch of standardised series and θ. Its weight is 0 in a failed lane.
type example struct {
	input, target []k.Row
	weight        k.Row
}

// A stackTrainer fits one of the paper's networks to θ by least squares.
type stackTrainer struct {
	stack           *layer.Stack
	pass            layer.Pass
	adam            *optimise.Adam
	weights, mean   []float32
	gradient, slope []k.Row
	random          k.Random
}

func newStackTrainer(n *network.Network, engine layer.Engine) *stackTrainer {
	size := n.Stack.Weights()
	return &stackTrainer{
		stack: n.Stack, pass: engine(*n.Stack), adam: optimise.NewAdam(size, 0.1, 0.001),
		weights: slices.Clone(n.Weights[:size]), mean: make([]float32, size),
		gradient: make([]k.Row, k.Blocks(size)), slope: make([]k.Row, len(n.Axes)),
	}
}

func trainStack(ctx context.Context, m *model.Model, n *network.Network, o Options) error {
	examples, err := simulateExamples(ctx, m, n, o)
	if err != nil {
		return err
	}
	split := len(examples) * 4 / 5
	training, validation := examples[:split], examples[split:]
	steps := len(training) / batchesInStep

	t, best := newStackTrainer(n, o.Engine.New), n.Weights[:n.Stack.Weights()]
	s, err := newState(n, o, append([][]float32{best, t.weights, t.mean}, t.adam.Lists()...)...)
	if err != nil {
		return err
	}
	for s.Done < o.Epochs && n.Training.Stop == Finished {
		key := k.Key(o.Seed, "epoch", uint64(s.Done))
		order := k.Rand(key).Perm(len(training))
		t.random.Seed(key, 0)
		for i := range steps {
			if err := ctx.Err(); err != nil {
				return err
			}
			var batch [batchesInStep]*example
			for j := range batch {
				batch[j] = training[order[i*batchesInStep+j]]
			}
			t.step(batch, s.Done*steps+i+1)
		}
		candidate := slices.Clone(t.mean)
		loss := t.validate(candidate, training, validation)
		if math.IsNaN(loss) || math.IsInf(loss, 0) {
			return errors.New("the training diverged, as it can on series with extreme values: choose the pooled summary")
		}
		if s.Done++; s.Done == 1 || loss < s.Loss {
			s.Loss, s.BestDone = loss, s.Done
			copy(best, candidate)
		}
		o.Progress(s.Done, o.Epochs, loss)
		if s.Done-s.BestDone >= patience {
			n.Training.Stop = Stalled
		} else if o.hadEnough() {
			n.Training.Stop = Stopped
		} else if err := s.save(o); err != nil {
			return err
		}
	}

	n.Training.Simulations, n.Training.Steps, n.Training.Train = o.Simulations, s.Done*steps, new(network.Scores)
	if *n.Training.Train, err = score(ctx, m, n, o.Design, "training", len(training)); err != nil {
		return err
	}
	n.Training.Test, err = score(ctx, m, n, o.Design, "test", len(examples))
	return err
}

// miss leaves the weighted errors in slope and returns their sum of squares.
func (t *stackTrainer) miss(out []k.Row, e *example) (squares float64) {
	k.Sub(t.slope, out, e.target)
	k.MulRow(t.slope, t.slope, &e.weight)
	for i := range t.slope {
		var squared [1]k.Row
		k.Mul(squared[:], t.slope[i:], t.slope[i:])
		squares += float64(k.Total(&squared[0]))
	}
	return squares
}

// step is one step of Adam on the mean squared error; steps count from 1.
func (t *stackTrainer) step(batch [batchesInStep]*example, step int) {
	clear(t.gradient)
	gradient := k.Flat(t.gradient)
	for _, e := range batch {
		t.miss(t.pass.Forward(t.weights, e.input, layer.Learn, &t.random), e)
		k.Scale(t.slope, t.slope, 2/float32(len(t.slope)*batchesInStep*k.Lanes), 0)
		t.pass.Backward(t.slope, gradient, false)
	}
	for _, p := range t.stack.Place() {
		if p.Penalty > 0 {
			k.Accumulate(gradient[p.Start:p.Biases], t.weights[p.Start:], 2*p.Penalty)
		}
	}
	t.adam.Direction(t.gradient, step)
	k.Accumulate(t.weights, gradient, -learningRate)
	rate := max(averageRate, 8/float32(step+7))
	k.Accumulate(t.mean, t.mean, -rate)
	k.Accumulate(t.mean, t.weights, rate)
}

// validate sets any batch norm's moments in weights and returns their validation loss.
func (t *stackTrainer) validate(weights []float32, training, validation []*example) (loss float64) {
	pass := layer.Builtin(*t.stack)
	if slices.ContainsFunc(t.stack.Layers, func(l layer.Layer) bool { return l.Kind == layer.BatchNorm }) {
		for i := range 300 {
			pass.Forward(weights, training[i%len(training)].input, layer.Measure, nil)
		}
	}
	for _, e := range validation {
		loss += t.miss(pass.Forward(weights, e.input, layer.Predict, nil), e)
	}
	return loss / float64(len(validation)*k.Lanes*len(t.slope))
}

// simulateExamples draws the training set and sets the network's input scales from it.
func simulateExamples(ctx context.Context, m *model.Model, n *network.Network, o Options) ([]*example, error) {
	batch, examples := newBatch(m, o.Design, o.Rows), make([]*example, k.Blocks(o.Simulations))
	sums, squares, count := make([]float64, len(batch.Values)), make([]float64, len(batch.Values)), 0.0
	for index := range examples {
		thetas, err := fromPrior(m, batch, o.Seed, "training", index)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		e := &example{input: slices.Clone(batch.Values), target: n.Axes.Rows(thetas)}
		for lane, failed := range batch.Failed {
			if !failed {
				e.weight[lane] = 1
				count++
			}
		}
		for cell := range e.input {
			var sum, square float64
			for _, x := range e.input[cell][:] { // a failed lane holds zeros
				sum, square = sum+float64(x), square+float64(x)*float64(x)
			}
			sums[cell], squares[cell] = sums[cell]+sum, squares[cell]+square
		}
		examples[index] = e
	}
	if count < 0.02*float64(o.Simulations) {
		return nil, errMostlyFailed
	}
	scales := n.Weights[n.Stack.Weights():]
	for cell, sum := range sums {
		mean := sum / count
		scales[cell] = float32(mean)
		if variance := squares[cell]/count - mean*mean; variance > 1e-12*mean*mean {
			scales[len(sums)+cell] = float32(1 / math.Sqrt(variance))
		}
	}
	for _, e := range examples {
		layer.Standardise(e.input, scales, 1)
	}
	return examples, nil
}
