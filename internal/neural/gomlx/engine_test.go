//go:build !js

package gomlx

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gomlx/gomlx/backends"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/train"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func agree(t *testing.T, what string, got, want []float32, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d values, want %d", what, len(got), len(want))
	}
	var wrong, size float64
	for i := range want {
		wrong, size = math.Hypot(wrong, float64(got[i]-want[i])), math.Hypot(size, float64(want[i]))
	}
	if !(wrong < tolerance*size) {
		t.Errorf("%s: off by %.2g in %.2g", what, wrong, size)
	}
}

// compare runs a stack on both engines at each length, with the same weights, input, draws and slope.
func compare(t *testing.T, engine layer.Engine, stack layer.Stack, lengths ...int) {
	t.Helper()
	weights, jitter := make([]float32, stack.Weights()), k.Rand(1)
	stack.Initialise(weights, jitter)
	for i := range weights {
		weights[i] += float32(0.1 * jitter.NormFloat64())
	}
	type outcome struct{ predicted, learned, gradient, weightsOnly, inputSlope []float32 }
	run := func(pass layer.Pass, length int) (o outcome) {
		var random k.Random
		random.Seed(2, 0)
		input := make([]k.Row, length*stack.Channels)
		if random.Normal(input); stack.Layers[0].Kind == layer.Bands {
			k.Mul(input, input, input)
		}
		o.predicted = slices.Clone(k.Flat(pass.Forward(weights, input, layer.Predict, nil)))
		slope := make([]k.Row, len(o.predicted)/k.Lanes)
		random.Normal(slope)
		// Backward adds to what is there.
		o.gradient, o.weightsOnly = slices.Clone(weights), slices.Clone(weights)
		o.learned = slices.Clone(k.Flat(pass.Forward(weights, input, layer.Learn, &random)))
		o.inputSlope = slices.Clone(k.Flat(pass.Backward(slices.Clone(slope), o.gradient, true)))
		pass.Forward(weights, input, layer.Learn, &random)
		pass.Backward(slope, o.weightsOnly, false)
		return o
	}
	ours, theirs := layer.Builtin(stack), engine(stack)
	for _, length := range lengths {
		const tolerance = 1e-4
		got, want := run(ours, length), run(theirs, length)
		agree(t, "prediction", got.predicted, want.predicted, tolerance)
		agree(t, "output while learning", got.learned, want.learned, tolerance)
		agree(t, "input's slope", got.inputSlope, want.inputSlope, tolerance)
		agree(t, "gradient without the input's", got.weightsOnly, want.weightsOnly, tolerance)
		for i, p := range stack.Place() {
			if p.End > p.Start {
				agree(t, fmt.Sprint("gradient of layer ", i), got.gradient[p.Start:p.End], want.gradient[p.Start:p.End], tolerance)
			}
		}
	}
}

func TestEveryLayerMatchesTheBuiltinEngine(t *testing.T) {
	engine := must(newEngine()).newPass
	check := func(name string, lengths []int, layers ...layer.Layer) {
		t.Run(name, func(t *testing.T) { compare(t, engine, layer.Stack{Channels: 3, Layers: layers}, lengths...) })
	}
	for _, a := range []layer.Activation{layer.Linear, layer.ReLU, layer.Tanh, layer.Bend, layer.Square} {
		check("convolution "+string(a), []int{4, 11, 16}, layer.Layer{Kind: layer.Convolution, Size: 5, Kernel: 4, Stride: 3, Activation: a})
		check("dense "+string(a), []int{25}, layer.Layer{Kind: layer.Dense, Size: 5, Kernel: 25, Stride: 1, Activation: a})
	}
	dense := layer.Layer{Kind: layer.Dense, Size: 4, Kernel: 2, Stride: 1}
	check("tiling convolution", []int{6, 9}, layer.Layer{Kind: layer.Convolution, Size: 2, Kernel: 2, Stride: 2})
	check("bands", []int{1, 5}, layer.Layer{Kind: layer.Bands, Size: 2, Kernel: 1, Stride: 1})
	check("maxpool", []int{13}, layer.Layer{Kind: layer.Convolution, Size: 2, Kernel: 1, Stride: 1}, layer.Layer{Kind: layer.MaxPool, Kernel: 4, Stride: 1})
	check("batchnorm", []int{2}, dense, layer.Layer{Kind: layer.BatchNorm, Kernel: 1, Stride: 1, Activation: layer.ReLU})
	check("dropout", []int{2}, dense, layer.Layer{Kind: layer.Dropout, Kernel: 1, Stride: 1})
}

func TestEveryNetworkMatchesTheBuiltinEngine(t *testing.T) {
	engine, m := must(newEngine()).newPass, must(model.Named("arch"))
	for _, kind := range network.Kinds() {
		t.Run(kind, func(t *testing.T) {
			n := must(network.New(kind, m, m.Rows, 1))
			if n.Pooled == nil {
				compare(t, engine, *n.Stack, m.Rows)
				return
			}
			for _, stack := range n.Pooled.Stacks {
				compare(t, engine, stack, stack.Layers[0].Kernel)
			}
		})
	}
}

// Graphs are cached by their shapes, and gomlx refuses more than a few dozen.
func TestManyLengthsShareFewGraphs(t *testing.T) {
	stack := layer.Stack{Channels: 1, Layers: []layer.Layer{{Kind: layer.Convolution, Size: 1, Kernel: 3, Stride: 1}}}
	pass := must(newEngine()).newPass(stack)
	for length := 3; length < 200; length++ {
		if out := pass.Forward([]float32{0, 0, 0, 7}, make([]k.Row, length), layer.Predict, nil); len(out) != length-2 || out[length-3][0] != 7 {
			t.Fatalf("%d steps gave %d outputs, the last %v", length, len(out), out[len(out)-1][0])
		}
	}
}

// trained returns a network as its weights file gives it, and how far training moved its weights.
func trained(t *testing.T, m *model.Model, options train.Options) (*network.Network, []float32) {
	t.Helper()
	n := must(network.Read(must(must(train.Network(t.Context(), m, options)).MarshalBinary())))
	if n.Training.Engine != options.Engine.Name {
		t.Errorf("the file names the engine %q", n.Training.Engine)
	}
	moves := slices.Clone(n.Weights)
	if n.Stack != nil {
		moves = moves[:n.Stack.Weights()]
	}
	k.Accumulate(moves, must(network.New(options.Kind, m, options.Rows, options.Seed)).Weights[:len(moves)], -1)
	return n, moves
}

func TestDireNetTrainsAlikeOnBothEngines(t *testing.T) {
	m := must(model.Named("ma2"))
	options := train.Options{Kind: network.DireNet, Rows: 50, Simulations: 1280, Epochs: 2, Engine: train.Engine{Name: "builtin", New: layer.Builtin}}
	_, want := trained(t, m, options)
	options.Engine = train.Engine{Name: Name, New: must(newEngine()).newPass}
	_, got := trained(t, m, options)
	agree(t, "the weights' moves", got, want, 0.05)
}

// A pooled network's optimiser turns its first steps by the eigenvectors of
// singular matrices, which rounding decides. So the engines are compared on its whole gradient.
func TestPooledTrains(t *testing.T) {
	m, engine := must(model.Named("ma2")), must(newEngine()).newPass
	n, moves := trained(t, m, train.Options{Kind: network.Pooled, Rows: 12, Steps: 2, Engine: train.Engine{Name: Name, New: engine}})
	if slices.Max(moves) == 0 {
		t.Error("the weights did not move")
	}
	thetas := lattice.Prior(m, 2*k.Lanes)
	gradient := func(engine layer.Engine) []float32 {
		batch, slopes, runner := m.NewBatch(110), make([]float32, len(n.Weights)), n.Pooled.NewRunner(engine)
		if err := batch.Run(1, 0, thetas[:k.Lanes]...); err != nil {
			t.Fatal(err)
		}
		runner.SetWeights(n.Weights)
		runner.Gradient(pooled.Sample{Series: pooled.Series{Values: batch.Values}, Thetas: n.Axes.Rows(thetas)}, slopes, false)
		return slopes
	}
	agree(t, "gradient", gradient(layer.Builtin), gradient(engine), 1e-4)
}

func TestAMissingBackendIsRefused(t *testing.T) {
	t.Setenv("GOMLX_BACKEND", "abacus:fast")
	if _, err := newEngine(); err == nil || !strings.Contains(err.Error(), "-tags xla") {
		t.Errorf("got %v", err)
	}
}

// A failingBackend compiles one graph and no more.
type failingBackend struct {
	backends.Backend
	graphs atomic.Int32
}

func (b *failingBackend) Builder(name string) backends.Builder {
	if b.graphs.Add(1) > 1 {
		panic(errors.New("out of memory"))
	}
	return b.Backend.Builder(name)
}

func TestABackendThatFailsInMidTrainingGivesAnError(t *testing.T) {
	for _, kind := range []string{network.DireNet, network.Pooled} {
		e := must(newEngine())
		e.backend = &failingBackend{Backend: e.backend}
		_, err := e.train(t.Context(), must(model.Named("ma2")), train.Options{Kind: kind, Rows: 50, Simulations: 640, Epochs: 1, Steps: 1})
		if err == nil || !strings.Contains(err.Error(), "the gomlx backend failed") || !strings.Contains(err.Error(), "out of memory") {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}
