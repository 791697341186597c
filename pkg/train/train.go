// Package train fits networks to simulations.
package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
)

// The defaults and limits of Options.
const (
	DefaultSteps       = 3000
	MaxSteps           = 2_000_000
	DefaultSimulations = 100_000
	DefaultEpochs      = 100
)

// Why a training ended, as in network.Record.
const (
	Finished = "finished"
	Stalled  = "no gain on validation"
	Stopped  = "stopped on request"
)

// Options say what to train. A zero field takes its default.
type Options struct {
	// Kind is the kind of network, pooled by default.
	Kind string
	// Rows is the series' length, by default the model's usual one. A pooled
	// network sees lengths around it, or with AnyLength all that are allowed.
	Rows      int
	AnyLength bool
	// Design gives the times and inputs for a model that needs them, and takes the place of Rows.
	// The network sees no other length. By default it is the model's SampleDesign.
	Design *series.Design
	Seed   uint64
	// Steps is for a pooled network, which draws 256 fresh series for each.
	Steps int
	// Simulations and Epochs are for the others. A fifth of the series validate.
	Simulations, Epochs int
	// OutputPenalty moves DireNet's L2 penalty from the hidden dense layer, where
	// the authors' published network has it, to the output layer, as their text says.
	OutputPenalty bool

	// Progress, if set, is called now and then with the recent loss.
	Progress func(done, total int, loss float64)
	// Enough, once closed, ends the training early with the network so far.
	Enough <-chan struct{}
	// Checkpoint, if set, is handed the state now and then. Given the last one
	// as Resume, the same options end with the same network as an unbroken run.
	Checkpoint func(state []byte) error
	Resume     []byte

	// Executor and Engine are for DIRE's own programs. By default the built-in
	// engine runs on every processor. Another engine needs a local executor.
	Executor job.Executor
	Engine   Engine
}

// An Engine runs layers forwards and backwards.
type Engine struct {
	Name string
	New  layer.Engine
}

// Network trains a network for a model. The result depends on neither the
// executor nor the number of its workers.
func Network(ctx context.Context, m *model.Model, options Options) (*network.Network, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	if err := options.complete(m); err != nil {
		return nil, err
	}
	n, err := network.New(options.Kind, m, options.Rows, options.Seed)
	if err != nil {
		return nil, err
	}
	if options.OutputPenalty && n.Kind == network.DireNet {
		last := n.Stack.Layers[len(n.Stack.Layers)-2:]
		last[0].Penalty, last[1].Penalty = last[1].Penalty, last[0].Penalty
	}
	n.Training = network.Record{Engine: options.Engine.Name, Seed: options.Seed, Stop: Finished}
	if n.Pooled != nil {
		err = trainPooled(ctx, m, n, options)
	} else {
		err = trainStack(ctx, m, n, options)
	}
	if err != nil {
		return nil, err
	}
	return n, nil
}

func (o *Options) complete(m *model.Model) error {
	fill := func(value *int, usual int) {
		if *value == 0 {
			*value = usual
		}
	}
	fill(&o.Rows, m.Rows)
	if o.Design != nil {
		if err := m.CheckDesign(*o.Design); err != nil {
			return err
		}
		o.Rows = o.Design.Rows
	}
	fill(&o.Steps, DefaultSteps)
	fill(&o.Simulations, DefaultSimulations)
	fill(&o.Epochs, DefaultEpochs)
	if o.Kind == "" {
		o.Kind = network.Pooled
	}
	if o.Executor == nil {
		o.Executor = job.Local{}
	}
	if o.Engine.New == nil {
		o.Engine = builtin
	}
	if o.Progress == nil {
		o.Progress = func(int, int, float64) {}
	}
	const mostCells = 1 << 30
	switch cells := o.Rows * len(m.Columns); {
	case o.Steps < 1 || o.Steps > MaxSteps:
		return fmt.Errorf("cannot train for %d steps: ask for 1 to %d", o.Steps, MaxSteps)
	case o.Epochs < 1 || o.Epochs > 10_000:
		return fmt.Errorf("cannot train for %d epochs: ask for 1 to 10000", o.Epochs)
	case o.Kind != network.Pooled && cells > 0 && (o.Simulations < 640 || o.Simulations > mostCells/cells):
		return fmt.Errorf("cannot train on %d simulations of this size: ask for 640 to %d", o.Simulations, mostCells/cells)
	}
	return nil
}

// newBatch returns a batch of the design, if there is one, or else of some rows.
func newBatch(m *model.Model, design *series.Design, rows int) *model.Batch {
	if design != nil {
		return m.NewBatchOn(*design)
	}
	return m.NewBatch(rows)
}

// Cost returns the most series that a training simulates.
func (o Options) Cost() int {
	if o.Kind == "" || o.Kind == network.Pooled {
		steps := cmp.Or(o.Steps, DefaultSteps)
		return (steps*batchesInStep + mostScaleBatches + testBatches(steps)) * model.Lanes
	}
	return 2 * cmp.Or(o.Simulations, DefaultSimulations)
}

var builtin = Engine{Name: "builtin", New: layer.Builtin}

func (o *Options) hadEnough() bool {
	select {
	case <-o.Enough:
		return true
	default:
		return false
	}
}

var errMostlyFailed = errors.New("nearly all simulations from the prior overflow or hit a limit: narrow the priors or check the equations")
