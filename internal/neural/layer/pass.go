package layer

import (
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

// Builtin is the engine that runs on the kernels.
func Builtin(s Stack) Pass {
	p := new(pass)
	for _, placed := range s.Place() {
		p.stages = append(p.stages, stage{Placed: placed})
	}
	return p
}

type pass struct{ stages []stage }

// A stage is a layer with what its backward step needs from its forward step.
type stage struct {
	Placed
	weights []float32
	// raw is the output before the activation, and the same rows as output
	// unless the activation's slope needs it.
	input, raw, output []k.Row
	inputSlope, kept   []k.Row
	matrix, scratch    []float32
	transposed         *[k.Lanes]k.Row
}

func (p *pass) Forward(weights []float32, input []k.Row, mode Mode, random *k.Random) []k.Row {
	for i := range p.stages {
		s := &p.stages[i]
		s.weights, s.input = weights[s.Start:s.End], input
		s.output = k.Resize(s.output, s.Steps(len(input)/s.In)*s.Out)
		if mode == Learn && (s.Activation == Bend || s.Activation == Square) {
			s.kept = k.Resize(s.kept, len(s.output))
			s.raw = s.kept
		} else {
			s.raw = s.output
		}
		switch s.Kind {
		case Convolution, Dense:
			s.convolve(s.weights, s.weights[s.Biases-s.Start:])
		case Bands:
			s.bands()
		case MaxPool:
			s.pool()
		case BatchNorm:
			s.normalise(mode)
		case Dropout:
			s.drop(mode, random)
		}
		s.activate()
		input = s.output
	}
	return input
}

func (p *pass) Backward(slope []k.Row, gradient []float32, wantInput bool) []k.Row {
	for i := range slices.Backward(p.stages) {
		s := &p.stages[i]
		own := gradient[s.Start:s.End]
		s.deactivate(slope)
		s.inputSlope = s.inputSlope[:0]
		if i > 0 || wantInput || s.Biases == s.Start {
			s.inputSlope = k.Resize(s.inputSlope, len(s.input))
		}
		switch s.Kind {
		case Convolution, Dense:
			s.biasSlopes(slope, own[s.Biases-s.Start:])
			s.unconvolve(slope, s.weights, own)
		case Bands:
			s.unbands(slope, own)
		case MaxPool:
			s.unpool(slope)
		case BatchNorm:
			s.unnormalise(slope, own)
		case Dropout:
			k.Mul(s.inputSlope, slope, s.kept)
		}
		slope = s.inputSlope
	}
	return slope
}

func (s *stage) activate() {
	switch s.Activation {
	case ReLU:
		k.Gate(s.output, s.raw, s.raw)
	case Tanh:
		k.Add(s.output, s.raw, s.raw)
		k.Sigmoid(s.output, s.output)
		k.Scale(s.output, s.output, 2, -1)
	case Bend:
		k.Bend(s.output, s.raw)
	case Square:
		k.Mul(s.output, s.raw, s.raw)
	case Linear:
	}
}

// deactivate carries a slope back through the activation.
func (s *stage) deactivate(slope []k.Row) {
	switch s.Activation {
	case ReLU:
		k.Gate(slope, slope, s.output)
	case Tanh:
		s.kept = k.Resize(s.kept, len(slope))
		k.Mul(s.kept, s.output, s.output)
		k.Scale(s.kept, s.kept, -1, 1)
		k.Mul(slope, slope, s.kept)
	case Bend:
		k.MulBendSlope(slope, s.raw)
	case Square:
		k.Mul(slope, slope, s.raw)
		k.Add(slope, slope, slope)
	case Linear:
	}
}

// window returns the input rows, or their slopes, under output step t.
func (s *stage) window(rows []k.Row, t int) []k.Row { return rows[t*s.Stride*s.In:][:s.Kernel*s.In] }

// step returns output step t of rows.
func (s *stage) step(rows []k.Row, t int) []k.Row { return rows[t*s.Out:][:s.Out] }

func (s *stage) steps() int { return len(s.output) / s.Out }
