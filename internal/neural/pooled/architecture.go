// Package pooled is the network that takes a series of any length with any gaps.
//
// Three branches each reduce the series to a few numbers: a small network on
// sliding windows and the energy of learned filters, both averaged over time,
// and the energy in learned bands of the spectrum. A trunk turns those into an
// estimate of θ and into the series' half of a head that scores any θ:
//
//	score(θ, x) = b(θ) − ½ Σₖ (aₖ(x)·(gₖ(θ) − mₖ(x)))²
//
// where g and b are a small network of θ. The score is trained to be the
// log-likelihood up to a term in x alone.
package pooled

import (
	"math/rand/v2"

	"github.com/dire-go/dire/internal/neural/layer"
)

// The stacks of a pooled network, in the order of their weights.
const (
	windows = iota
	energies
	bands
	trunk
	embedding
	stackCount
)

const (
	// longestSpan is the most rows in a window.
	longestSpan = 3
	// reach is how many neighbours on each side a ring's column sees.
	reach = 2
	// The branches are averaged twice: over all windows, and over the early ones.
	averages = 2
	// The trunk is told the length and the share of cells that are present.
	contextSize = 2
	// A spectrum is taken twice, plain and tapered.
	tapers = 2
	bins   = 96
)

// An Architecture is a pooled network without its weights.
type Architecture struct {
	Parameters int  `json:"parameters"`
	Columns    int  `json:"columns"`
	Ring       bool `json:"ring"`
	// Stacks are the windows, energies, bands, trunk and embedding.
	Stacks []layer.Stack `json:"stacks"`
	// Scales has one entry for each column, or one for a whole ring.
	Scales []Scale `json:"scales"`
	// Centres and Factors standardise the trunk's input.
	Centres []float32 `json:"centres"`
	Factors []float32 `json:"factors"`
}

// New returns the architecture for a model's dimensions. It needs SetScales before use.
func New(parameters, columns int, ring bool) *Architecture {
	a := &Architecture{Parameters: parameters, Columns: columns, Ring: ring && columns > 2*reach, Stacks: make([]layer.Stack, stackCount)}
	width, filters, rows := 24, 4, longestSpan
	if a.Ring {
		// A ring has cells to spare and each costs time. One row shows its neighbours and its change.
		width, filters, rows = 8, 24, 1
	} else if columns > 1 {
		width = 32
	}
	over := func(size, kernel int, activation layer.Activation) layer.Layer {
		return layer.Layer{Kind: layer.Convolution, Size: size, Kernel: kernel, Stride: 1, Activation: activation}
	}
	dense := func(size int, activation layer.Activation) layer.Layer {
		return layer.Layer{Kind: layer.Dense, Size: size, Kernel: 1, Stride: 1, Activation: activation}
	}
	terms := 4*parameters + 4
	a.Stacks[windows] = layer.Stack{Channels: a.channels(), Layers: []layer.Layer{over(width, rows, layer.Bend), over(width, 1, layer.Bend)}}
	a.Stacks[energies] = layer.Stack{Channels: a.channels(), Layers: []layer.Layer{over(filters, rows, layer.Square)}}
	a.Stacks[bands] = layer.Stack{Channels: bins, Layers: []layer.Layer{{Kind: layer.Bands, Size: max(2, 28/columns), Kernel: 1, Stride: 1}}}
	a.Stacks[trunk] = layer.Stack{Channels: a.features(), Layers: []layer.Layer{
		dense(96, layer.Bend), dense(63, layer.Bend), dense(63, layer.Bend), dense(2*parameters+2*terms, layer.Linear)}}
	a.Stacks[embedding] = layer.Stack{Channels: parameters, Layers: []layer.Layer{
		over(32, 1, layer.Bend), over(32, 1, layer.Bend), over(terms+1, 1, layer.Linear)}}
	return a
}

// span is the number of rows in a window.
func (a *Architecture) span() int { return a.Stacks[windows].Layers[0].Kernel }

// channels is the number of inputs for each row, the time included.
func (a *Architecture) channels() int {
	if a.Ring {
		return ringChannels + 2*reach + 2
	}
	return (cellChannels+1)*a.Columns + 1
}

// spectra is the number of spectra: a ring's columns share one.
func (a *Architecture) spectra() int {
	if a.Ring {
		return 1
	}
	return a.Columns
}

func (a *Architecture) features() int {
	return averages*(a.Stacks[windows].Outputs()+a.Stacks[energies].Outputs()) + a.spectra()*(tapers*a.Stacks[bands].Outputs()+1) + contextSize
}

// Terms is the number of squares in the head's score.
func (a *Architecture) Terms() int { return a.Stacks[embedding].Outputs() - 1 }

// Size is the length of a summary: the estimate of θ, then m, then a.
func (a *Architecture) Size() int { return a.Parameters + 2*a.Terms() }

// Consistent tells whether the parts fit together, as they must in a file from elsewhere.
func (a *Architecture) Consistent() bool {
	if len(a.Stacks) != stackCount || a.Ring && a.Columns <= 2*reach || len(a.Scales) != a.spectra() {
		return false
	}
	for i, s := range a.Stacks {
		if _, ok := s.Sound(longestSpan); !ok {
			return false
		}
		for j, l := range s.Layers {
			first := j == 0 && i <= energies
			if first && l.Kernel != a.span() || !first && l.Kernel != 1 || l.Stride != 1 || l.Size != s.Place()[j].Out {
				return false
			}
		}
	}
	return a.Stacks[windows].Channels == a.channels() && a.Stacks[energies].Channels == a.channels() &&
		a.Stacks[bands].Channels == bins && a.Stacks[embedding].Channels == a.Parameters &&
		a.Stacks[trunk].Channels == a.features() && a.Stacks[trunk].Outputs() == a.Size()+a.Parameters &&
		len(a.Centres) == a.features() && len(a.Factors) == a.features()
}

// Weights returns the number of weights.
func (a *Architecture) Weights() (n int) {
	for _, s := range a.Stacks {
		n += s.Weights()
	}
	return n
}

// Sliding returns the number of weights, the first ones, that slide over the rows.
func (a *Architecture) Sliding() int {
	return a.Stacks[windows].Weights() + a.Stacks[energies].Weights()
}

// split returns each stack's part of the weights, or of their gradient.
func (a *Architecture) split(weights []float32) (parts [stackCount][]float32) {
	for i, s := range a.Stacks {
		n := s.Weights()
		parts[i], weights = weights[:n], weights[n:]
	}
	return parts
}

// Initialise returns starting weights.
func (a *Architecture) Initialise(random *rand.Rand) []float32 {
	var weights []float32
	for i, s := range a.Stacks {
		own := make([]float32, s.Weights())
		s.Initialise(own, random)
		if i == trunk { // the head starts out vague
			last := s.Place()[len(s.Layers)-1]
			for j := last.Start; j < last.End; j++ {
				own[j] *= 0.1
			}
		}
		weights = append(weights, own...)
	}
	return weights
}
