package local

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	// The statistics are squashed beyond this many spreads.
	statisticKnee = 8
	// The heads' precisions are held within this logarithm.
	mostLogPrecision = 9
)

// A Runner runs a network for one goroutine.
type Runner struct {
	inputs
	weights parts
	passes  [stackCount]layer.Pass
	track   track
	// These repeat the layout's.
	channels, ownChannels int
	spectrum              *spectrum

	input, spanMeans, slope []k.Row
	// raw is the trunk's input before it is standardised.
	raw, standard, summary []k.Row
	heads                  *Heads
}

// NewRunner returns a runner that reads the network's weights as they are at each call.
func (n *Network) NewRunner() *Runner {
	r := &Runner{
		inputs: newInputs(n), weights: n.split(n.Weights), channels: n.Layout.channels(), ownChannels: n.Layout.ownChannels(),
		raw: make([]k.Row, n.features()), standard: make([]k.Row, n.features()), summary: make([]k.Row, n.Size()), heads: n.NewHeads(),
	}
	r.track = newTrack(n.Layout, r.gaps)
	for i, s := range n.stacks() {
		r.passes[i] = layer.Builtin(s)
	}
	return r
}

// Summarise returns a batch's summaries, valid until the next call.
func (r *Runner) Summarise(values []k.Row) []k.Row { return r.forward(values, nil, layer.Predict) }

// Seen returns what the trunk saw of one lane in the last call, in units of its spread.
func (r *Runner) Seen(lane int) []float64 {
	values := make([]float64, len(r.standard))
	for i := range values {
		values[i] = float64(r.standard[i][lane])
	}
	return values
}

// describe fills raw. Given an earlier description of the batch, it computes only what training has changed.
func (r *Runner) describe(values, earlier []k.Row, mode layer.Mode) {
	copy(r.raw, earlier)
	r.prepare(values)
	if !r.Still {
		r.pool(r.raw, mode)
	} else if earlier == nil {
		r.pool(r.raw, layer.Predict)
	}
	if r.Mapped > 0 {
		// The map's weights move at the others' pace, and there are many to each output.
		k.Scale(r.leftOver, r.leftOver, float32(1/math.Sqrt(float64(len(values)))), 0)
		copy(r.raw[3*width:], r.passes[cellMap].Forward(r.weights.stacks[cellMap], r.leftOver, mode, nil))
	}
	if earlier == nil {
		r.statistics(r.raw[r.learned():])
	}
}

func (r *Runner) forward(values, earlier []k.Row, mode layer.Mode) []k.Row {
	r.describe(values, earlier, mode)
	for i, factor := range r.Factors {
		k.Scale(r.standard[i:i+1], r.raw[i:], factor, -r.Centres[i]*factor)
	}
	fixed := r.standard[r.learned():]
	k.Squash(fixed, fixed, 1, 0, statisticKnee)
	clear(r.summary[copy(r.summary, r.passes[trunk].Forward(r.weights.stacks[trunk], r.standard, mode, nil)):])
	direct := r.passes[shortcut].Forward(r.weights.stacks[shortcut], r.standard, mode, nil)
	k.Add(r.summary[:len(direct)], r.summary, direct)
	logPrecisions, tilts := r.summary[len(direct):2*len(direct)], r.summary[2*len(direct):]
	for i, x := range k.Flat(logPrecisions) {
		if x > mostLogPrecision {
			k.Flat(logPrecisions)[i] = mostLogPrecision
		} else if x < -mostLogPrecision {
			k.Flat(logPrecisions)[i] = -mostLogPrecision
		}
	}
	for i, shared := range r.weights.tilts {
		k.Scale(tilts[i:i+1], tilts[i:], 1, shared)
	}
	return r.summary
}

// loss returns a batch's loss, and adds its slope to gradient unless that is
// nil. The flexible head must pick each series' own θ from among rivals.
func (r *Runner) loss(b *Batch, rivals []k.Row, gradient []float32) float64 {
	mode := layer.Learn
	if gradient == nil {
		mode = layer.Predict
	}
	r.forward(b.Values, b.described, mode)
	if b.described == nil {
		b.described = slices.Clone(r.raw)
	}
	r.heads.weights = r.weights.stacks[embedding]
	if gradient == nil {
		return r.heads.loss(r.summary, b, rivals, nil)
	}
	g := r.split(gradient)
	loss := r.heads.loss(r.summary, b, rivals, g.stacks[embedding])
	outSlope := r.heads.slope
	for i := range g.tilts {
		g.tilts[i] += k.Total(&outSlope[len(outSlope)-len(g.tilts)+i])
	}
	direct := r.passes[shortcut].Backward(outSlope[:r.Parameters+r.terms()], g.stacks[shortcut], true)
	slope := r.passes[trunk].Backward(outSlope[:r.outputs()], g.stacks[trunk], true)[:r.learned()]
	k.Add(slope, slope, direct)
	for i := range slope {
		k.Scale(slope[i:i+1], slope[i:], r.Factors[i], 0)
	}
	if r.Mapped > 0 {
		r.passes[cellMap].Backward(slope[3*width:], g.stacks[cellMap], false)
	}
	if !r.Still {
		r.unpool(slope, g)
	}
	return loss
}
