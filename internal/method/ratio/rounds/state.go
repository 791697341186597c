package rounds

import (
	"errors"
	"slices"

	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/posterior"
)

const (
	stateKind, resultKind       = "round", "rounds"
	stateVersion, resultVersion = 1, 1
)

// A state is all that one round hands to the next.
type state struct {
	// Round is the one to make, and Full counts the full ones that were made.
	Round, Full int
	// Refined counts the full rounds whose region was near the next.
	Refined int
	// Spent counts the simulations.
	Spent, StepsTaken int
	Region            region
	// Outline is that of the last posterior.
	Outline outline
	// Settled tells that the region suits the posterior, and Whole that the series' first rows have no more to tell.
	Settled, Whole bool
	// LastFull tells that the last round was a full one.
	LastFull bool
	// Moved is the last round that only moved the region to where simulations succeed.
	Moved int
	// Left has points that the regions gave up, until Revisited tells that they have had their second look.
	Left      [][]float64 `json:",omitempty"`
	Revisited bool        `json:",omitempty"`
	// Peak, if set, is one that the second look found.
	Peak []float64 `json:",omitempty"`
	// Warm tells that the run began with an earlier one's windows.
	Warm bool `json:",omitempty"`
	// Borrowed, while the windows are an earlier run's, describes that one's posterior.
	Borrowed  []posterior.Estimate `json:",omitempty"`
	inherited []float32
}

func (r *run) checkpoint() {
	if r.Checkpoints == nil {
		return
	}
	if data, err := envelope.Seal(stateKind, stateVersion, r.state, r.inherited); err == nil {
		_ = r.Checkpoints.Save(r.Key, data) // a full store must not end the rounds
	}
}

// resume takes the state from a checkpoint, if there is a sound one.
func (r *run) resume() bool {
	if r.Checkpoints == nil {
		return false
	}
	data, ok := r.Checkpoints.Load(r.Key)
	if !ok {
		return false
	}
	s, weights, err := envelope.Open[state](stateKind, stateVersion, data)
	if err != nil || !s.sound(len(r.Model.Parameters)) {
		return false
	}
	r.state, r.resumed = s, s.StepsTaken
	r.inherited = weights
	return true
}

func (s state) sound(d int) bool {
	fits := func(n normal.Normal) bool { return len(n.Mean) == d && len(n.Factor) == d*d && len(n.Inverse) == d*d }
	parts, widths := s.Region.Parts, len(s.Outline.Widths)
	return s.Round > 0 && s.Spent >= 0 && fits(s.Region.Whole) && len(parts) > 0 && len(parts) <= normal.MostParts && s.Region.Reach >= 1 &&
		!slices.ContainsFunc(parts, func(p normal.Part) bool { return !fits(p.Normal) }) && len(s.Outline.Middles) == widths && (widths == 0 || widths == d) && (s.Borrowed == nil || len(s.Borrowed) == d) &&
		!slices.ContainsFunc(s.Left, func(point []float64) bool { return len(point) != d }) && (s.Peak == nil || len(s.Peak) == d)
}

// MarshalBinary returns the result as a file.
func (r *Result) MarshalBinary() ([]byte, error) {
	return envelope.Seal(resultKind, resultVersion, r, r.windows)
}

// ReadResult reads what MarshalBinary wrote for a problem.
func ReadResult(p Problem, data []byte) (*Result, error) {
	r, windows, err := envelope.Open[Result](resultKind, resultVersion, data)
	if r.windows = windows; err != nil || r.Posterior == nil && p.First != nil {
		return &r, err
	}
	d, found := len(p.Model.Parameters), r.Posterior
	if found == nil || len(found.Parameters) != d || len(found.Nodes) == 0 || len(found.Nodes) != len(found.LogWeights) ||
		slices.ContainsFunc(found.Nodes, func(node []float64) bool { return len(node) != d }) {
		err = errors.New("these rounds belong to another model")
	}
	return &r, err
}
