// Package network holds the networks that turn a series into a summary: their
// descriptions, their forward pass and their weights file.
package network

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/pkg/model"
)

// The kinds of network. All but Pooled are the paper's, and take one length without gaps.
const (
	Pooled  = "pooled"
	DireNet = "direnet"
	Jiang   = "jiang"
	Deep    = "deep"
)

// Kinds lists the kinds of network.
func Kinds() []string { return []string{Pooled, DireNet, Jiang, Deep} }

// MinRows is the shortest series that a pooled network takes.
const MinRows = 10

// A Network is a trained function from series to summaries. Treat it as read-only.
type Network struct {
	Kind string `json:"kind"`
	// Model, Source (a hash), Priors, Constants and Unit are those it was trained for.
	Model  string `json:"model"`
	Source string `json:"source,omitempty"`
	// Kin is that of a model file. It outlasts changes to the file's name and comments.
	Kin       string        `json:"kin,omitempty"`
	Priors    []model.Prior `json:"priors"`
	Constants []float64     `json:"constants"`
	Unit      float64       `json:"unit"`
	Columns   int           `json:"columns"`
	// Rows is the length that it takes, or for a pooled one the length that it saw most.
	Rows     int    `json:"rows"`
	Training Record `json:"training"`

	// The rest is the business of this package and of the trainer.
	Axes   Axes                 `json:"axes"`
	Stack  *layer.Stack         `json:"stack,omitempty"`
	Pooled *pooled.Architecture `json:"pooled,omitempty"`
	// Weights end, for a Stack, in each input cell's centre and then in its factor.
	Weights []float32 `json:"-"`
}

// A Record says how a network was trained and how well it did.
type Record struct {
	Engine      string `json:"engine"`
	Seed        uint64 `json:"seed"`
	Simulations int    `json:"simulations"`
	Steps       int    `json:"steps"`
	// Stop says why the training ended.
	Stop string `json:"stop"`
	// Train and Test score the estimate of θ on series that the training used, and on fresh ones.
	Train *Scores `json:"train,omitempty"`
	Test  Scores  `json:"test"`
}

// Scores hold R² and the mean squared error of each parameter.
type Scores struct {
	R2  []float64 `json:"r2"`
	MSE []float64 `json:"mse"`
}

func sourceHash(m *model.Model) string {
	if m.Source == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(m.Source))
	return hex.EncodeToString(sum[:8])
}

func unit(m *model.Model) float64 {
	if m.Unit == nil {
		return 1
	}
	return m.Unit(m.ConstantValues())
}

// Serves reports why the network cannot summarise a model's series of the
// given length, with or without gaps.
func (n *Network) Serves(m *model.Model, rows int, gaps bool) error {
	switch {
	case n.Model != m.Name && n.Kin != m.Kin() || n.Columns != len(m.Columns) || len(n.Axes) != len(m.Parameters):
		return fmt.Errorf("the network was trained for %q, with %d parameters and %d columns: train one for %q", n.Model, len(n.Axes), n.Columns, m.Name)
	case n.Kind == Pooled && (rows < MinRows || rows > model.MaxRows):
		return fmt.Errorf("the series has %d rows: give %d to %d", rows, MinRows, model.MaxRows)
	case n.Kind != Pooled && rows != n.Rows:
		return fmt.Errorf("the series has %d rows and this %s network takes exactly %d: choose %d rows, or the pooled summary, which takes any length", rows, n.Kind, n.Rows, n.Rows)
	case n.Kind != Pooled && gaps:
		return fmt.Errorf("the series has gaps and %s takes none: choose the pooled summary", n.Kind)
	}
	return nil
}

// Untrained lists the settings of a model that lie outside what the network was trained on.
func (n *Network) Untrained(m *model.Model) (settings []string) {
	if n.Source != sourceHash(m) && n.Kin != m.Kin() || len(n.Constants) != len(m.Constants) {
		return []string{"this version of the model file"}
	}
	for i, p := range m.Parameters {
		low, high := p.Prior.Range()
		if from, to := n.Priors[i].Range(); low < from || high > to {
			settings = append(settings, fmt.Sprintf("%s outside %.4g to %.4g", p.Name, from, to))
		}
	}
	for i, c := range m.Constants {
		if c.Value == n.Constants[i] || c.Idle {
			continue
		}
		// A constant that only sets the series' unit is divided out.
		trained := slices.Clone(n.Constants)
		if trained[i] = c.Value; m.Unit == nil || m.Unit(trained) == n.Unit {
			settings = append(settings, fmt.Sprintf("%s = %v", c.Name, c.Value))
		}
	}
	return settings
}
