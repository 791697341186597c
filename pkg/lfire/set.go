package lfire

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"strconv"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// recipe is part of every key. Raise it with any change to what a fit means.
	recipe = 1
	// maxSets bounds the sets that an estimator holds in memory.
	maxSets = 64
)

// A plan says which fits can be made, and against what.
type plan struct {
	source simulate.Source
	// name tells the plan apart from others with the same source.
	name string
	// These return θ when they are first needed: the nodes, one for each reference series, and those of the frame.
	nodes, reference, anchors func() [][]float64
	// round keeps the streams of one zoom apart from the last one's.
	round int
}

func fixed(thetas [][]float64) func() [][]float64 { return func() [][]float64 { return thetas } }

// A set holds the fits of a plan that have been made.
type set struct {
	plan  plan
	key   string
	nodes [][]float64
	frame *frame
	fits  map[int]fit
	// reference is kept once it has been needed.
	reference *simulate.Table
	attempts  int
	relative  *relativeFeatures
}

func (s *set) allNodes() []int {
	nodes := make([]int, len(s.nodes))
	for i := range nodes {
		nodes[i] = i
	}
	return nodes
}

// relative returns the features of a set that has a frame.
func (e *Estimator) relative(s *set) *relativeFeatures {
	if s.relative == nil {
		s.frame.Anchors = k.Flat(e.summary.Network.Axes.Rows(s.plan.anchors()))
		s.relative = newRelativeFeatures(e.summary.Network, s.frame)
	}
	return s.relative
}

func hash[T any](value T) (string, error) {
	sum := sha256.New()
	if err := json.NewEncoder(sum).Encode(value); err != nil {
		return "", fmt.Errorf("naming the fits: %w", err)
	}
	return hex.EncodeToString(sum.Sum(nil)[:16]), nil
}

// key names everything that a plan's fits depend on.
func (e *Estimator) key(p plan) (string, error) {
	m, err := p.source.Model.GobEncode()
	if err != nil {
		return "", err
	}
	if n := e.summary.Network; n != nil && n.Kin != "" {
		m = strconv.AppendQuote(nil, p.source.Model.Identity())
	}
	var design *series.Design
	if e.model.NeedsDesign() {
		design = &p.source.Design
	}
	sum, err := hash(struct {
		Recipe, Rows, Simulations, Round int
		Model                            json.RawMessage
		Summary, Plan                    string
		Gaps                             []bool
		Seed                             uint64
		Design                           *series.Design `json:",omitempty"`
	}{recipe, p.source.Rows, e.options.Simulations, p.round, m, e.identity, p.name, p.source.Gaps, e.options.Seed, design})
	return sum + ".fits", err
}

// open returns a plan's set with whatever fits are in memory or in the store.
func (e *Estimator) open(p plan) (*set, error) {
	key, err := e.key(p)
	if err != nil {
		return nil, err
	}
	if s, ok := e.sets[key]; ok {
		return s, nil
	}
	s := &set{plan: p, key: key, nodes: p.nodes(), fits: map[int]fit{}}
	if e.options.Store != nil && !e.options.Fresh {
		if data, ok := e.options.Store.Load(key); ok {
			s.load(data)
		}
	}
	if len(e.sets) >= maxSets {
		maps.DeleteFunc(e.sets, func(_ string, old *set) bool { return old.plan.round > 0 || old.plan.source.Rows != p.source.Rows })
	}
	e.sets[key] = s
	return s, nil
}
