// Package layer describes stacks of network layers and is the built-in engine
// that runs them, forwards and backwards, on one batch at a time.
//
// Activations are laid out as rows[t*channels+c], so that a convolution's window
// is one run of rows and a dense layer is a convolution with a single window.
package layer

import (
	"math"
	"math/rand/v2"

	k "github.com/dire-go/dire/internal/kernel"
)

// A Kind is what a layer does.
type Kind string

// The kinds of layer.
const (
	// Convolution has Size filters. Its weights are a matrix with one row of
	// Kernel·channels values for each filter, and then the biases.
	Convolution Kind = "convolution"
	// Dense is a convolution whose Kernel is its input's whole length.
	Dense Kind = "dense"
	// Bands is a convolution without biases whose weights are stored as
	// logarithms. It gives the logarithm of each sum plus BandFloor.
	Bands Kind = "bands"
	// MaxPool takes the maximum of Kernel steps. Tied steps all get the gradient.
	MaxPool Kind = "maxpool"
	// BatchNorm's weights are the gains, shifts, means and variances of its
	// channels. While learning it uses the moments of the batch instead.
	BatchNorm Kind = "batchnorm"
	// Dropout keeps, and doubles, the values whose uniform draw is over ½.
	Dropout Kind = "dropout"
)

// The small numbers that keep a logarithm and a division finite.
const (
	BandFloor     = 1e-6
	VarianceFloor = 1e-3
)

// An Activation follows a layer's own work.
type Activation string

// The activations.
const (
	Linear Activation = ""
	ReLU   Activation = "relu"
	Tanh   Activation = "tanh"
	Bend   Activation = "bend" // x + x²/(2 + |x|)
	Square Activation = "square"
)

// A Layer is one step of a stack. Kernel and Stride are 1 where they play no part.
type Layer struct {
	Kind       Kind       `json:"kind"`
	Size       int        `json:"size,omitempty"`
	Kernel     int        `json:"kernel"`
	Stride     int        `json:"stride"`
	Activation Activation `json:"activation,omitempty"`
	// Penalty times the sum of the matrix's squares joins the training loss.
	Penalty float32 `json:"penalty,omitempty"`
}

// A Stack is layers that follow one another, on an input of Channels channels.
type Stack struct {
	Channels int     `json:"channels"`
	Layers   []Layer `json:"layers"`
}

// A Placed layer knows its channels and where its weights lie among its stack's.
type Placed struct {
	Layer
	In, Out int
	// Its weights are [Start, End), of which [Start, Biases) are the matrix.
	Start, Biases, End int
}

// Place returns the layers with their places.
func (s Stack) Place() []Placed {
	placed, channels, end := make([]Placed, len(s.Layers)), s.Channels, 0
	for i, l := range s.Layers {
		p := Placed{Layer: l, In: channels, Out: channels, Start: end, Biases: end, End: end}
		switch l.Kind {
		case Convolution, Dense, Bands:
			p.Out = l.Size
			p.Biases += l.Size * l.Kernel * channels
			if p.End = p.Biases; l.Kind != Bands {
				p.End += l.Size
			}
		case BatchNorm:
			p.End += 4 * channels
		case MaxPool, Dropout:
		}
		placed[i], channels, end = p, p.Out, p.End
	}
	return placed
}

// Steps returns the length of a layer's output for an input's length.
func (l Layer) Steps(length int) int {
	if length < l.Kernel {
		return 0
	}
	return (length-l.Kernel)/l.Stride + 1
}

// Weights returns the number of weights.
func (s Stack) Weights() int { return s.Place()[len(s.Layers)-1].End }

// Outputs returns the number of output channels.
func (s Stack) Outputs() int { return s.Place()[len(s.Layers)-1].Out }

// Initialise gives weights their starting values: Glorot-uniform matrices, and
// bands that tile the channels.
func (s Stack) Initialise(weights []float32, random *rand.Rand) {
	clear(weights[:s.Weights()])
	for _, p := range s.Place() {
		own := weights[p.Start:p.End]
		switch p.Kind {
		case Convolution, Dense:
			fanOut := p.Out
			if p.Kind == Convolution {
				fanOut *= p.Kernel
			}
			limit := math.Sqrt(6 / float64(p.Kernel*p.In+fanOut))
			for i := range own[:p.Biases-p.Start] {
				own[i] = float32(limit * (2*random.Float64() - 1))
			}
		case Bands:
			width := float64(p.In) / float64(p.Out)
			for i := range own {
				away := (float64(i%p.In)+0.5)/width - (float64(i/p.In) + 0.5)
				own[i] = float32(-min(2*away*away, 14) - math.Log(width))
			}
		case BatchNorm:
			for c := range p.In {
				own[c], own[3*p.In+c] = 1, 1
			}
		case MaxPool, Dropout:
		}
	}
}

// A Mode says what a forward pass is for.
type Mode int

// The modes. Measure is Predict with batch norm on the batch's own moments,
// towards which it moves the stored ones; only the built-in engine has it.
const (
	Predict Mode = iota
	Learn
	Measure
)

// A Pass runs one stack for one goroutine. What it returns is valid until its next call.
type Pass interface {
	// Forward returns the output. Dropout draws its whole output's worth of
	// uniform values from random, in Learn mode only.
	Forward(weights []float32, input []k.Row, mode Mode, random *k.Random) []k.Row
	// Backward follows a Forward in Learn mode whose input is unchanged. It may
	// overwrite slope, the loss's slope at the output. It adds the weights' slopes
	// to gradient and, if asked, returns the slope at the input.
	Backward(slope []k.Row, gradient []float32, wantInput bool) []k.Row
}

// An Engine makes passes.
type Engine func(Stack) Pass

// Standardise sets each row to (unit·row − centre)·factor, where scales holds
// all the centres and then all the factors.
func Standardise(rows []k.Row, scales []float32, unit float32) {
	for i, factor := range scales[len(rows):] {
		k.Scale(rows[i:i+1], rows[i:], unit*factor, -scales[i]*factor)
	}
}
