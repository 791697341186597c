//go:build !js

package gomlx

import (
	"github.com/gomlx/gomlx/backends"
	g "github.com/gomlx/gomlx/pkg/core/graph"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

// A program holds a stack's graphs, each compiled once for each input length.
//
// Their arguments are the input as [steps, channels, lanes], the blocks of
// weights, and while learning one mask for each dropout layer. The backward graphs take the output's
// slope last, and return the slopes of the blocks, after the input's if it is wanted.
type program struct {
	layers []layer.Placed
	blocks []block

	predict, learn, backward, backwardToInput *g.Exec
}

// A block is a run of weights that a graph takes as one matrix.
type block struct{ start, rows, columns int }

func (b block) of(weights []float32) []float32 { return weights[b.start:][:b.rows*b.columns] }

func newProgram(backend backends.Backend, stack layer.Stack) *program {
	p := &program{layers: stack.Place()}
	for _, l := range p.layers {
		if l.Biases > l.Start {
			p.blocks = append(p.blocks, block{l.Start, l.Out, l.Kernel * l.In})
		}
		for start := l.Biases; start < l.End; start += l.Out {
			p.blocks = append(p.blocks, block{start, l.Out, 1})
		}
	}
	forward := func(learning bool) *g.Exec {
		return g.MustNewExec(backend, func(args []*g.Node) *g.Node { return p.build(args, learning) })
	}
	// The slope of ⟨output, slope⟩ is the vector-Jacobian product.
	backward := func(first int) *g.Exec {
		return g.MustNewExec(backend, func(args []*g.Node) []*g.Node {
			product := g.ReduceAllSum(g.Mul(p.build(args, true), args[len(args)-1]))
			return g.Gradient(product, args[first:1+len(p.blocks)]...)
		})
	}
	p.predict, p.learn, p.backward, p.backwardToInput = forward(false), forward(true), backward(1), backward(0)
	return p
}

func (p *program) build(args []*g.Node, learning bool) *g.Node {
	x, blocks, masks := args[0], args[1:], args[1+len(p.blocks):]
	next := func() (block *g.Node) {
		block, blocks = blocks[0], blocks[1:]
		return block
	}
	forEachChannel := func() *g.Node { return g.InsertAxes(next(), 0) }
	for _, l := range p.layers {
		switch l.Kind {
		case layer.Convolution, layer.Dense:
			x = convolve(x, next(), l)
			x = g.Add(x, forEachChannel())
		case layer.Bands:
			x = g.Log(g.AddScalar(convolve(x, g.Exp(next()), l), layer.BandFloor))
		case layer.MaxPool:
			x = g.ReduceMax(windows(x, l), 1)
		case layer.BatchNorm:
			gain, shift, mean, variance := forEachChannel(), forEachChannel(), forEachChannel(), forEachChannel()
			if learning {
				mean = g.ReduceAndKeep(x, g.ReduceMean, 2)
				variance = g.ReduceAndKeep(g.Square(g.Sub(x, mean)), g.ReduceMean, 2)
			}
			x = g.Add(g.Mul(gain, g.Div(g.Sub(x, mean), g.Sqrt(g.AddScalar(variance, layer.VarianceFloor)))), shift)
		case layer.Dropout:
			if learning {
				x, masks = g.Where(g.GreaterThan(masks[0], g.Scalar(x.Graph(), x.DType(), 0.5)), g.MulScalar(x, 2), g.ZerosLike(x)), masks[1:]
			}
		}
		x = activate(x, l.Activation)
	}
	return x
}

// windows returns [steps, kernel, channels, lanes]. It gathers them, since the
// pure-Go backend has no gradient for a convolution, a pooling or a slice.
func windows(x *g.Node, l layer.Placed) *g.Node {
	length := x.Shape().Dim(0)
	steps := l.Steps(length)
	if steps*l.Kernel != length || steps > 1 && l.Kernel != l.Stride {
		var indices [][]int32
		for i := range steps * l.Kernel {
			indices = append(indices, []int32{int32(i/l.Kernel*l.Stride + i%l.Kernel)})
		}
		x = g.Gather(x, g.Const(x.Graph(), indices))
	}
	return g.Reshape(x, steps, l.Kernel, l.In, k.Lanes)
}

func convolve(x, matrix *g.Node, l layer.Placed) *g.Node {
	return g.Einsum("oi,til->tol", matrix, g.Reshape(windows(x, l), -1, l.Kernel*l.In, k.Lanes))
}

func activate(x *g.Node, activation layer.Activation) *g.Node {
	switch activation {
	case layer.ReLU:
		return g.Where(g.GreaterThan(x, g.ZerosLike(x)), x, g.ZerosLike(x))
	case layer.Tanh:
		return g.Tanh(x)
	case layer.Bend:
		return g.Add(x, g.Div(g.Square(x), g.AddScalar(g.Abs(x), 2)))
	case layer.Square:
		return g.Square(x)
	case layer.Linear:
	}
	return x
}
