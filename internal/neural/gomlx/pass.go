//go:build !js

package gomlx

import (
	"math/bits"

	"github.com/gomlx/gomlx/pkg/core/tensors"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

// A pass keeps the arguments of its last forward step, which the backward graph repeats.
type pass struct {
	*program
	args []*tensors.Tensor
	// length is that of the input without its padding, and paddedSteps that of the graph's output.
	length, paddedSteps int

	output, inputSlope, scratch []k.Row
}

// steps returns the length of the output for an input's length.
func (p *program) steps(length int) int {
	for _, l := range p.layers {
		length = l.Steps(length)
	}
	return length
}

// padded returns rows as a tensor of so many steps, the further ones zero.
func (p *pass) padded(rows []k.Row, steps, channels int) *tensors.Tensor {
	p.scratch = k.Resize(p.scratch, steps*channels)
	clear(p.scratch[copy(p.scratch, rows):])
	return tensors.FromFlatDataAndDimensions(k.Flat(p.scratch), steps, channels, k.Lanes)
}

func (p *pass) Forward(weights []float32, input []k.Row, mode layer.Mode, random *k.Random) []k.Row {
	defer blameBackend()
	channels := p.layers[0].In
	p.length = len(input) / channels
	// A stack that slides over time meets many lengths. Rounding them up to a
	// power of two bounds the graphs; the outputs over the padding are dropped.
	length := p.length
	if p.steps(length) > 1 {
		length = 1 << bits.Len(uint(length-1))
	}
	p.paddedSteps = p.steps(length)

	release(p.args...)
	p.args = append(p.args[:0], p.padded(input, length, channels))
	for _, b := range p.blocks {
		p.args = append(p.args, tensors.FromFlatDataAndDimensions(b.of(weights), b.rows, b.columns))
	}
	exec := p.predict
	if mode == layer.Learn {
		exec = p.learn
		for _, l := range p.layers {
			if l.Kind == layer.Dropout {
				draws := make([]k.Row, l.Out)
				random.Uniform(draws)
				p.args = append(p.args, p.padded(draws, 1, l.Out))
			}
		}
	}
	results := exec.MustExec(p.args)
	defer release(results...)
	p.output = read(p.output, p.steps(p.length)*p.layers[len(p.layers)-1].Out, results[0])
	return p.output
}

func (p *pass) Backward(slope []k.Row, gradient []float32, wantInput bool) []k.Row {
	defer blameBackend()
	exec := p.backward
	if wantInput {
		exec = p.backwardToInput
	}
	last := p.padded(slope, p.paddedSteps, p.layers[len(p.layers)-1].Out)
	results := exec.MustExec(append(p.args, last))
	defer release(append(results, last)...)
	for i, slopes := range results[len(results)-len(p.blocks):] {
		tensors.MustConstFlatData(slopes, func(values []float32) { k.Accumulate(p.blocks[i].of(gradient), values, 1) })
	}
	if !wantInput {
		return nil
	}
	p.inputSlope = read(p.inputSlope, p.length*p.layers[0].In, results[0])
	return p.inputSlope
}

// read copies a tensor's first rows, reusing dst.
func read(dst []k.Row, rows int, t *tensors.Tensor) []k.Row {
	dst = k.Resize(dst, rows)
	tensors.MustConstFlatData(t, func(values []float32) { copy(k.Flat(dst), values) })
	return dst
}

// release frees a device's memory now; the garbage collector does not feel its weight.
func release(list ...*tensors.Tensor) {
	for _, t := range list {
		t.MustFinalizeAll()
	}
}
