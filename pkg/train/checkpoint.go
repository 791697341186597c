package train

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

const (
	checkpointKind    = "checkpoint"
	checkpointVersion = 1
)

// ErrCheckpoint is the cause when a Resume state is damaged, or other options made it.
var ErrCheckpoint = errors.New("cannot resume")

// A position is the part of a training's state that is not a list of weights.
type position struct {
	// Run is a hash of all that the training depends on.
	Run string `json:"run"`
	// Done counts steps for a pooled network, and epochs for the others.
	Done     int     `json:"done"`
	Loss     float64 `json:"loss"`
	Norm     float64 `json:"norm,omitempty"`
	BestDone int     `json:"best_done,omitempty"`
}

// A state is all that changes in a training.
type state struct {
	position
	lists [][]float32
}

// newState returns the state at the start, or the one that the options resume.
func newState(n *network.Network, o Options, lists ...[]float32) (*state, error) {
	// Checkpoints have always named a prior of two arguments to six digits.
	priors := make([]string, len(n.Priors))
	for i, p := range n.Priors {
		if priors[i] = p.String(); p == (model.Prior{Family: p.Family, A: p.A, B: p.B}) {
			priors[i] = fmt.Sprintf("%s(%.6g, %.6g)", p.Family, p.A, p.B)
		}
	}
	run := fmt.Appendln(nil, n.Kind, n.Model, n.Source, priors, n.Constants, o.Rows, o.AnyLength, o.Seed, o.Steps, o.Simulations, o.Epochs, o.OutputPenalty)
	if o.Design != nil {
		run = fmt.Appendln(run, *o.Design)
	}
	s := &state{position{Run: fmt.Sprintf("%x", sha256.Sum256(run))}, lists}
	if o.Resume == nil {
		return s, nil
	}
	saved, values, err := envelope.Open[position](checkpointKind, checkpointVersion, o.Resume)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrCheckpoint, err)
	}
	if saved.Run != s.Run || len(values) != len(slices.Concat(lists...)) {
		return nil, fmt.Errorf("%w: the checkpoint belongs to another model or other settings", ErrCheckpoint)
	}
	s.position = saved
	for _, list := range lists {
		values = values[copy(list, values):]
	}
	return s, nil
}

func (s *state) save(o Options) error {
	if o.Checkpoint == nil {
		return nil
	}
	data, err := envelope.Seal(checkpointKind, checkpointVersion, s.position, slices.Concat(s.lists...))
	if err != nil {
		return err
	}
	return o.Checkpoint(data)
}
