// Package summary reduces series to a few numbers, and expands those into the
// features of a fit.
package summary

import (
	"fmt"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

// A Summary is a plain value that describes a function of a series.
type Summary struct {
	// Name is the kind of network, or names the hand-picked summaries.
	Name    string
	Network *network.Network
	// Differences are the observed series' sorted, centred differences, for the summaries that depend on them.
	Differences []float64 `json:",omitempty"`
}

// Learned returns the summary that a network gives.
func Learned(n *network.Network) Summary { return Summary{Name: n.Kind, Network: n} }

// A Func summarises a batch of series laid out as in a model.Batch, and may
// overwrite them. Its result is valid until its next call.
type Func func(values []model.Row) []model.Row

// NewFunc returns the function for one goroutine, for series of the given
// length. gaps, unless nil, marks the missing cells.
func (s Summary) NewFunc(m *model.Model, rows int, gaps []bool) (Func, error) {
	if s.Name == Manual {
		if err := manualServes(m, rows, gaps != nil); err != nil {
			return nil, err
		}
		return manuals[m.Name](s, rows, len(m.Columns))
	}
	if s.Network == nil {
		return nil, fmt.Errorf("the summary %q has no network", s.Name)
	}
	if err := s.Network.Serves(m, rows, gaps != nil); err != nil {
		return nil, err
	}
	return Func(s.Network.NewForward(m, gaps)), nil
}
