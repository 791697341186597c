package pipeline

import (
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

// ErrNoNetwork is NetworkFor's error when one would have to be trained first.
var ErrNoNetwork = networks.ErrNone

// NetworkFor returns the weights file that Infer would use for series of a design, without training.
func NetworkFor(env Environment, settings analysis.Settings, design series.Design) ([]byte, error) {
	s, err := NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	n, err := networks.Find(s.Setup, design)
	if err != nil {
		return nil, err
	}
	return n.MarshalBinary()
}

// TrainingFor returns the options with which Infer would train for series of a
// design, and the key under which it would then look for the network in its Store.
func (s *Session) TrainingFor(design series.Design) (train.Options, string, error) {
	return networks.Training(s.Setup, design)
}
