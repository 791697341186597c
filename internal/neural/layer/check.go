package layer

import "slices"

// Sound tells whether a stack from a file can run on an input of the given
// length, in reasonable memory, and returns its output's length.
func (s Stack) Sound(length int) (steps int, ok bool) {
	const most = 1 << 14
	within := func(n, most int) bool { return n >= 1 && n <= most }
	if !within(len(s.Layers), 32) || !within(s.Channels, most) {
		return 0, false
	}
	for _, l := range s.Layers {
		if !within(l.Kernel, most) || !within(l.Stride, most) || !slices.Contains([]Activation{Linear, ReLU, Tanh, Bend, Square}, l.Activation) {
			return 0, false
		}
		switch l.Kind {
		case Convolution, Dense, Bands:
			ok = within(l.Size, 256)
		case BatchNorm, Dropout:
			ok = length == 1 && l.Kernel == 1
		default:
			ok = l.Kind == MaxPool
		}
		if length = l.Steps(length); !ok || length == 0 {
			return 0, false
		}
	}
	return length, true
}
