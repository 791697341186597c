// Package local is the network of one round: it is trained for one design and
// one region of θ, and so can have weights for each row.
//
// Its trunk sees the series' projections on the region's principal curves, a
// learned linear map of what those leave over, classical statistics with the
// spectrum, and a small network on sliding windows that is averaged over time.
// Two heads turn the trunk's output into the log ratio of a θ:
//
//	normal(θ, x)   = log N(θ; μ(x), Σ(x)) − log region(θ)
//	flexible(θ, x) = b(θ) − ½ Σₖ (aₖ(x)·(gₖ(θ) − mₖ(x)))²
//
// The first learns fast however narrow the posterior is and however many
// parameters it has. The second follows bends, skew and several modes.
package local

import (
	"math/rand/v2"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/storage/envelope"
)

// The stacks of a network, in the order of their weights. The first two keep
// their meaning from one round to the next.
const (
	windows = iota
	spans
	cellMap
	trunk
	shortcut
	embedding
	stackCount
)

const (
	// width is the number of a window's outputs.
	width = 16
	// mostGains bounds the stretches of time that have weights of their own in the windows' mean.
	mostGains = 32
	// Beyond this many parameters the normal head's correlations are the same for every series.
	mostCorrelated = 8
	// The linear map has a weight for each cell, and needs this many series for each.
	seriesForCell = 12
)

// A Network is a plain value. It holds nothing of the observed series.
type Network struct {
	Layout Layout
	// Parameters is their number, and Places that of the inputs that describe one θ.
	Parameters, Places int
	Scales             Scales
	Curves             Curves
	// Mapped is the number of outputs of the linear map, or 0 if there is none.
	Mapped int
	// Centres and Factors standardise the trunk's input.
	Centres, Factors []float32
	Weights          envelope.Floats
	// Still keeps training from the windows and their gains.
	Still bool
}

// New returns an untrained network whose inputs are scaled for some series, of
// which it will see total in all. If given, inherited are
// the Heritable weights or the Windows of an earlier one.
func New(layout Layout, parameters, places int, sample []Batch, total int, inherited []float32, random *rand.Rand) *Network {
	n := &Network{Layout: layout, Parameters: parameters, Places: places}
	n.Scales = measureScales(layout, sample)
	n.Curves = n.findCurves(sample, random)
	if seriesForCell*layout.Cells() <= total {
		n.Mapped = min(parameters+4, layout.Cells())
	}
	n.initialise(random)
	if sliding := len(n.Heritable()); len(inherited) == sliding {
		copy(n.Weights, inherited)
	} else if len(inherited) == len(n.Windows()) {
		copy(n.split(n.Weights).gains, inherited[copy(n.Heritable(), inherited):])
	}
	n.standardiseTrunk(sample)
	return n
}

func dense(size int, activation layer.Activation) layer.Layer {
	return layer.Layer{Kind: layer.Dense, Size: size, Kernel: 1, Stride: 1, Activation: activation}
}

func sliding(size int, activation layer.Activation) layer.Layer {
	return layer.Layer{Kind: layer.Convolution, Size: size, Kernel: 1, Stride: 1, Activation: activation}
}

func (n *Network) stacks() [stackCount]layer.Stack {
	mapped := 1
	if n.Mapped > 0 {
		mapped = n.Layout.Cells()
	}
	return [stackCount]layer.Stack{
		windows:  {Channels: n.Layout.channels(), Layers: []layer.Layer{sliding(width, layer.Bend), sliding(width, layer.Bend)}},
		spans:    {Channels: width, Layers: []layer.Layer{sliding(width, layer.Bend)}},
		cellMap:  {Channels: mapped, Layers: []layer.Layer{dense(max(n.Mapped, 1), layer.Linear)}},
		trunk:    {Channels: n.features(), Layers: []layer.Layer{dense(48, layer.Bend), dense(48, layer.Bend), dense(n.outputs(), layer.Linear)}},
		shortcut: {Channels: n.features(), Layers: []layer.Layer{dense(n.Parameters+n.terms(), layer.Linear)}},
		embedding: {Channels: n.Places, Layers: []layer.Layer{
			sliding(32, layer.Bend), sliding(24, layer.Bend), sliding(n.terms()+1, layer.Linear)}},
	}
}

// The trunk's input is three means of the windows, the linear map, and then the statistics.
func (n *Network) learned() int  { return 3*width + n.Mapped }
func (n *Network) features() int { return n.learned() + n.Curves.Count + n.Layout.statistics() }

// terms is the number of squares in the flexible head.
func (n *Network) terms() int { return min(2*n.Parameters+4, 16) }

// tilts is the number of entries above the diagonal of the normal head's factor.
func (n *Network) tilts() int { return n.Parameters * (n.Parameters - 1) / 2 }

func (n *Network) outputs() int {
	if n.Parameters > mostCorrelated {
		return 2 * (n.Parameters + n.terms())
	}
	return n.Size()
}

// Size is the length of a summary: μ, m, the logarithms of the normal head's
// precisions and of a, and the tilts.
func (n *Network) Size() int { return 2*(n.Parameters+n.terms()) + n.tilts() }

// parts are the weights of a network, or their gradient.
type parts struct {
	stacks [stackCount][]float32
	// gains weigh each output of the windows in each stretch of time, and tilts are those that all series share.
	gains, tilts []float32
}

func (n *Network) split(weights []float32) (p parts) {
	for i, s := range n.stacks() {
		p.stacks[i], weights = weights[:s.Weights()], weights[s.Weights():]
	}
	p.gains, p.tilts = weights[:mostGains*width], weights[mostGains*width:]
	return p
}

// Heritable returns the weights that the next round's network can start from.
func (n *Network) Heritable() []float32 {
	stacks := n.stacks()
	return n.Weights[:stacks[windows].Weights()+stacks[spans].Weights()]
}

// Windows returns the weights that a network keeps Still: the heritable ones and the gains.
func (n *Network) Windows() []float32 { return slices.Concat(n.Heritable(), n.split(n.Weights).gains) }

func (n *Network) initialise(random *rand.Rand) {
	for i, s := range n.stacks() {
		own := make([]float32, s.Weights())
		s.Initialise(own, random)
		if i == trunk || i == shortcut { // the heads start out vague
			last := own[s.Place()[len(s.Layers)-1].Start:]
			k.Accumulate(last, last, -0.9)
		}
		n.Weights = append(n.Weights, own...)
	}
	// The gains start as a stress on the early rows, a slope, a bend and a wave.
	stretches := min(len(n.Layout.spans()), mostGains)
	for i := range mostGains * width {
		at := (float32(i/width) + 0.5) / float32(stretches)
		early := 1 / (1 + 10*at)
		n.Weights = append(n.Weights, [...]float32{8 * early * early, 4*at - 2, 12*at*(at-1) + 2, 4 * (2*at - 1) * (10*at*(at-1) + 1) / 2}[i%4])
	}
	n.Weights = append(n.Weights, make([]float32, n.tilts())...)
}

// standardiseTrunk brings the trunk's inputs to about unit size.
func (n *Network) standardiseTrunk(sample []Batch) {
	const batches, leastLearnedSpread = 8, 0.05
	runner, values := n.NewRunner(), make([][]float64, n.features())
	for _, b := range sample[:min(len(sample), batches)] {
		runner.describe(b.Values, nil, layer.Predict)
		for i := range values {
			for _, x := range runner.raw[i][:b.Count] {
				values[i] = append(values[i], float64(x))
			}
		}
	}
	for i, list := range values {
		centre, spread := middle(list)
		if i < n.learned() {
			spread = max(spread, leastLearnedSpread)
		}
		n.Centres, n.Factors = append(n.Centres, float32(centre)), append(n.Factors, float32(1/max(spread, 1e-3)))
	}
}

// Widen multiplies the normal head's SDs by e to a power.
func (n *Network) Widen(power float32) {
	weights := n.split(n.Weights).stacks[trunk]
	biases := weights[len(weights)-n.outputs():]
	for i := range n.Parameters {
		biases[n.Parameters+n.terms()+i] -= power
	}
}
