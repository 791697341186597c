package networks

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// Summaries lists a model's summaries, the default first.
func Summaries(m *model.Model) []string {
	if summary.HasManual(m) {
		return append(network.Kinds(), summary.Manual)
	}
	return network.Kinds()
}

// A Supply gives the summaries that a setup asks for, and keeps them for further series.
type Supply struct {
	method.Setup
	// Spent counts, from above, the simulations of the trainings so far.
	Spent int
	// learned is keyed by the design, gaps aside.
	learned map[string]Summary
}

// A Summary comes with the warnings that go with each result made from it.
type Summary struct {
	summary.Summary
	Warnings []analysis.Warning
}

// NewSupply refuses a summary that the model does not have.
func NewSupply(setup method.Setup) (*Supply, error) {
	name, names := setup.Settings.Summary, Summaries(setup.Model)
	if name != "" && !slices.Contains(names, name) {
		return nil, fmt.Errorf("%s has no summary %q: choose one of %s", setup.Model.Name, name, strings.Join(names, ", "))
	}
	if name == summary.Manual && setup.Settings.Network != nil {
		return nil, errors.New("the manual summaries use no network: leave out the one or the other")
	}
	return &Supply{Setup: setup, learned: map[string]Summary{}}, nil
}

// For returns the summary that serves a series, and trains its network if there is none.
func (s *Supply) For(ctx context.Context, observed series.Series) (Summary, error) {
	if s.Settings.Summary == summary.Manual {
		manual, err := summary.HandPicked(s.Model, observed)
		return Summary{Summary: manual}, err
	}
	return s.Learned(ctx, s.Model.DesignOf(observed))
}

// Learned is For when the summary is a network, which needs only the series' design.
func (s *Supply) Learned(ctx context.Context, design series.Design) (Summary, error) {
	key := learnedKey(design)
	if known, ok := s.learned[key]; ok {
		return known, nil
	}
	n, warnings, err := s.network(ctx, design)
	if err != nil {
		return Summary{}, err
	}
	s.learned[key] = Summary{summary.Learned(n), warnings}
	return s.learned[key], nil
}

// AtHand is Find, without reading again a network that has served the design.
func (s *Supply) AtHand(design series.Design) (*network.Network, error) {
	if known, ok := s.learned[learnedKey(design)]; ok {
		return known.Network, nil
	}
	return Find(s.Setup, design)
}

func learnedKey(design series.Design) string {
	design.Gaps = nil
	return fmt.Sprint(design)
}
