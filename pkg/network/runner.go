package network

import (
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/pkg/model"
)

// Size returns the length of the network's summary. It starts with the
// estimate of θ on the network's Axes.
func (n *Network) Size() int {
	if n.Pooled != nil {
		return n.Pooled.Size()
	}
	return len(n.Axes)
}

// A Forward summarises a batch of series laid out as in a model.Batch, and
// overwrites them. Its result is valid until its next call.
type Forward func(values []model.Row) []model.Row

// NewForward returns the forward pass for one goroutine, for series that the
// network Serves. gaps, unless nil, marks the missing cells.
func (n *Network) NewForward(m *model.Model, gaps []bool) Forward {
	rescale := float32(n.Unit / unit(m))
	if n.Pooled != nil {
		runner := n.Pooled.NewRunner(layer.Builtin)
		runner.SetWeights(n.Weights)
		return func(values []model.Row) []model.Row {
			if rescale != 1 {
				kernel.Scale(values, values, rescale, 0)
			}
			return runner.Summarise(pooled.Series{Values: values, Gaps: gaps})
		}
	}
	pass, scales := layer.Builtin(*n.Stack), n.Weights[n.Stack.Weights():]
	return func(values []model.Row) []model.Row {
		layer.Standardise(values, scales, rescale)
		return pass.Forward(n.Weights, values, layer.Predict, nil)
	}
}
