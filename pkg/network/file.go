package network

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/model"
)

const (
	fileKind    = "network"
	fileVersion = 1
	// MaxFileSize is the largest weights file that is read, in bytes.
	MaxFileSize = 32 << 20
)

// MarshalBinary returns the weights file.
func (n *Network) MarshalBinary() ([]byte, error) {
	return envelope.Seal(fileKind, fileVersion, n, n.Weights)
}

// UnmarshalBinary reads a weights file.
func (n *Network) UnmarshalBinary(data []byte) error {
	if len(data) > MaxFileSize {
		return fmt.Errorf("a network file has %d MB at most", MaxFileSize>>20)
	}
	read, weights, err := envelope.Open[Network](fileKind, fileVersion, data)
	if err != nil {
		return err
	}
	if read.Weights = weights; !read.sound() {
		return errors.New("this network file's layers and weights do not fit together: train it again")
	}
	*n = read
	return nil
}

// Read returns the network in a weights file.
func Read(data []byte) (*Network, error) {
	n := new(Network)
	if err := n.UnmarshalBinary(data); err != nil {
		return nil, err
	}
	return n, nil
}

func (n *Network) sound() bool {
	if !slices.Contains(Kinds(), n.Kind) || len(n.Priors) != len(n.Axes) || !(n.Unit > 0) || n.Rows < 1 || n.Rows > model.MaxRows ||
		slices.ContainsFunc(n.Priors, func(p model.Prior) bool { return p.Check() != nil }) ||
		slices.ContainsFunc(n.Axes, func(a Axis) bool { return !(a.Spread > 0) }) ||
		slices.ContainsFunc(n.Weights, func(w float32) bool { return !(math.Abs(float64(w)) <= math.MaxFloat32) }) {
		return false
	}
	if n.Kind == Pooled {
		return n.Pooled != nil && n.Stack == nil && n.Pooled.Columns == n.Columns && n.Pooled.Parameters == len(n.Axes) &&
			n.Columns > 0 && n.Pooled.Consistent() && len(n.Weights) == n.Pooled.Weights()
	}
	if n.Stack == nil || n.Pooled != nil {
		return false
	}
	steps, ok := n.Stack.Sound(n.Rows)
	return ok && steps == 1 && n.Stack.Channels == n.Columns && n.Stack.Outputs() == len(n.Axes) &&
		len(n.Weights) == n.Stack.Weights()+2*n.Rows*n.Columns
}
