package network

import (
	"fmt"
	"strings"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/pkg/model"
)

// direNetRows is the shortest series that leaves DireNet's second convolution a window.
const direNetRows = 46

// New returns an untrained network for a model's series of a given length.
func New(kind string, m *model.Model, rows int, seed uint64) (*Network, error) {
	n := &Network{
		Kind: kind, Model: m.Name, Source: sourceHash(m), Constants: m.ConstantValues(), Unit: unit(m),
		Columns: len(m.Columns), Rows: rows, Axes: axes(m),
	}
	if m.Source != "" {
		n.Kin = m.Kin()
	}
	for _, p := range m.Parameters {
		n.Priors = append(n.Priors, p.Prior)
	}
	if rows < MinRows || rows > model.MaxRows {
		return nil, fmt.Errorf("a network takes %d to %d rows, not %d", MinRows, model.MaxRows, rows)
	}
	random := kernel.Rand(kernel.Key(seed, "weights", 0))
	if kind == Pooled {
		n.Pooled = pooled.New(len(m.Parameters), len(m.Columns), m.Ring)
		n.Weights = n.Pooled.Initialise(random)
		return n, nil
	}
	hidden, err := hiddenLayers(kind, rows)
	if err != nil {
		return nil, err
	}
	n.Stack = &layer.Stack{Channels: n.Columns, Layers: append(hidden, dense(len(m.Parameters), 1, layer.Linear))}
	n.Weights = make([]float32, n.Stack.Weights()+2*rows*n.Columns)
	n.Stack.Initialise(n.Weights, random)
	return n, nil
}

func dense(size, length int, activation layer.Activation) layer.Layer {
	return layer.Layer{Kind: layer.Dense, Size: size, Kernel: length, Stride: 1, Activation: activation}
}

// hiddenLayers returns one of the paper's networks without its output layer.
func hiddenLayers(kind string, rows int) (layers []layer.Layer, err error) {
	switch kind {
	case DireNet:
		if rows < direNetRows {
			return nil, fmt.Errorf("direnet needs %d rows at least, not %d: choose the pooled summary", direNetRows, rows)
		}
		convolution := layer.Layer{Kind: layer.Convolution, Size: 10, Kernel: 10, Stride: 3, Activation: layer.ReLU}
		pool := layer.Layer{Kind: layer.MaxPool, Kernel: 4, Stride: 1}
		hidden := dense(100, convolution.Steps(pool.Steps(convolution.Steps(rows))), layer.ReLU)
		hidden.Penalty = 0.001
		return []layer.Layer{convolution, pool, convolution, hidden}, nil
	case Jiang:
		return []layer.Layer{dense(100, rows, layer.Tanh), dense(100, 1, layer.Tanh), dense(100, 1, layer.Tanh)}, nil
	case Deep:
		for _, size := range []int{90, 85, 50} {
			layers = append(layers, dense(size, rows, layer.Linear),
				layer.Layer{Kind: layer.BatchNorm, Kernel: 1, Stride: 1, Activation: layer.ReLU},
				layer.Layer{Kind: layer.Dropout, Kernel: 1, Stride: 1})
			rows = 1
		}
		return layers, nil
	}
	return nil, fmt.Errorf("unknown network %q: choose one of %s", kind, strings.Join(Kinds(), ", "))
}
