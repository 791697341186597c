// Package networks finds or trains the summary networks that methods use.
package networks

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

// ErrNone is Find's error when one would have to be trained first.
var ErrNone = errors.New("no network has been trained for this model and these settings yet")

// Training returns the options with which a method would train for series of a
// design, and the key under which it would then look for the network in its Store.
// A design without rows stands for the model's usual one.
func Training(s method.Setup, design series.Design) (train.Options, string, error) {
	first := true
	var resumed int
	options := train.Options{
		Kind: cmp.Or(s.Settings.Summary, network.Pooled), Rows: cmp.Or(design.Rows, s.Model.Rows), Steps: cmp.Or(s.Settings.TrainingSteps, train.DefaultSteps),
		// Another seed asks for other simulations, not for minutes of training again.
		Seed: analysis.DefaultSeed, Executor: s.Env.Executor, Enough: s.Env.Enough,
		Progress: func(done, total int, loss float64) {
			if first && done > 1 {
				resumed = done
			}
			first = false
			s.Env.Progress(analysis.Progress{Stage: analysis.Training, Done: done, Total: total, Loss: loss, Resumed: resumed})
		},
	}
	if s.Model.Source == "" && !s.Model.NeedsDesign() {
		key, err := keyByText(s.Model, options)
		return options, key, err
	}
	identity := []byte(s.Model.Identity())
	if design.Gaps = nil; s.Model.NeedsDesign() && !reflect.DeepEqual(design, series.Design{Rows: design.Rows}) {
		options.Design, identity = &design, fmt.Append(identity, design)
	}
	return options, key(identity, options), nil
}

func key(identity []byte, options train.Options) string {
	return fmt.Sprintf("%.16x.network", sha256.Sum256(fmt.Append(identity, options.Kind, options.Rows, options.Steps)))
}

// keyByText is the key of a built-in model's network, and the one that release 0.1 gave a model file's.
func keyByText(m *model.Model, options train.Options) (string, error) {
	recipe, err := job.Model{Model: m}.GobEncode()
	return key(recipe, options), err
}

// Find returns the given network, or else a pretrained or a stored one.
func Find(s method.Setup, design series.Design) (*network.Network, error) {
	if s.Settings.Network != nil {
		n, err := network.Read(s.Settings.Network)
		if err == nil && s.Settings.Summary != "" && s.Settings.Summary != n.Kind {
			return nil, fmt.Errorf("the network file holds a %s network, not %s: leave the summary out", n.Kind, s.Settings.Summary)
		}
		return n, err
	}
	options, key, err := Training(s, design)
	if err != nil {
		return nil, err
	}
	if s.Model.Source == "" && s.Settings.TrainingSteps == 0 && s.Env.Pretrained != nil {
		data, err := s.Env.Pretrained(s.Model.Name + "-" + options.Kind + ".network")
		if err == nil {
			return network.Read(data)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("loading the pretrained network: %w", err)
		}
	}
	if s.Env.Store == nil {
		return nil, ErrNone
	}
	older, err := keyByText(s.Model, options)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Compact([]string{key, older}) {
		if data, ok := s.Env.Store.Load(key); ok {
			if n, err := network.Read(data); err == nil { // a damaged one is trained again
				return n, nil
			}
		}
	}
	return nil, ErrNone
}

// network returns the network for a design, training one if there is none.
func (s *Supply) network(ctx context.Context, design series.Design) (n *network.Network, warnings []analysis.Warning, err error) {
	if n, err = Find(s.Setup, design); errors.Is(err, ErrNone) {
		n, warnings, err = s.train(ctx, design)
	}
	if err == nil {
		err = n.Serves(s.Model, design.Rows, false)
	}
	if err != nil {
		return nil, nil, err
	}
	if settings := n.Untrained(s.Model); len(settings) > 0 {
		warnings = append(warnings, analysis.Warning{Code: "untrained", Message: fmt.Sprintf(
			"The network was not trained for %s. The fits were made for these settings, so the posterior is valid; a network trained for them would sharpen it.",
			strings.Join(settings, " or "))})
	}
	if n.Training.Stop == train.Stopped {
		warnings = append(warnings, analysis.Warning{Code: "short-training", Message: fmt.Sprintf(
			"The network's training was stopped after %d steps. The posterior is valid; a longer training would sharpen it.", n.Training.Steps)})
	}
	return n, warnings, nil
}

func (s *Supply) train(ctx context.Context, design series.Design) (n *network.Network, warnings []analysis.Warning, err error) {
	options, key, err := Training(s.Setup, design)
	if err != nil {
		return nil, nil, err
	}
	// The trained network would refuse the gaps too, but only minutes from now.
	if options.Kind != network.Pooled && design.Gaps != nil {
		return nil, nil, fmt.Errorf("the series has gaps and %s takes none: choose the pooled summary", options.Kind)
	}
	if budget := s.Settings.Budget; budget != 0 && options.Cost() >= budget {
		return nil, nil, fmt.Errorf("%w: training a %s network takes up to %d simulations; raise the budget, or leave the summary and the grid out, and DIRE trains in rounds", lfire.ErrBudget, options.Kind, options.Cost())
	}
	if checkpoints := s.Env.Checkpoints; checkpoints != nil {
		options.Resume, _ = checkpoints.Load(key)
		options.Checkpoint = func(state []byte) error {
			_ = checkpoints.Save(key, state) // a full store must not end the training
			return nil
		}
	}
	if n, err = train.Network(ctx, s.Model, options); errors.Is(err, train.ErrCheckpoint) {
		options.Resume = nil
		n, err = train.Network(ctx, s.Model, options)
	}
	if err != nil {
		return nil, nil, err
	}
	s.Spent += options.Cost()
	data, err := n.MarshalBinary()
	if err != nil {
		return nil, nil, err
	}
	if err := s.Env.PretrainedFirst().Save(key, data); err != nil {
		warnings = append(warnings, method.NotStored("network", err))
	}
	return n, warnings, nil
}
