package lfire

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/dire-go/dire/internal/envelope"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/simulate"
)

const (
	fileKind    = "fits"
	fileVersion = 1
	// recipe is part of every key. Raise it with any change to what a fit means.
	recipe = 1
	// maxSets bounds the sets that an estimator holds in memory.
	maxSets = 64
)

// A plan says which fits can be made, and against what.
type plan struct {
	source simulate.Source
	// name tells the plan apart from others with the same source.
	name  string
	nodes [][]float64
	// reference and anchors return θ: one for each reference series, and those of the frame.
	reference, anchors func() [][]float64
	// round keeps the streams of one zoom apart from the last one's.
	round int
}

// A set holds the fits of a plan that have been made.
type set struct {
	plan  plan
	key   string
	frame *frame
	fits  map[int]fit
	// reference is kept once it has been needed.
	reference *simulate.Table
	attempts  int
	relative  *relativeFeatures
}

// relative returns the features of a set that has a frame.
func (e *Estimator) relative(s *set) *relativeFeatures {
	if s.relative == nil {
		s.frame.Anchors = k.Flat(e.summary.Network.Axes.Rows(s.plan.anchors()))
		s.relative = newRelativeFeatures(e.summary.Network, s.frame)
	}
	return s.relative
}

// A setHeader is the JSON part of a fits file. The values are the fits' coefficients.
type setHeader struct {
	// The first fields are a record for the reader; the key covers them.
	Key         string `json:"key"`
	Model       string `json:"model"`
	Summary     string `json:"summary"`
	Plan        string `json:"plan"`
	Rows        int    `json:"rows"`
	Simulations int    `json:"simulations"`
	Seed        uint64 `json:"seed"`

	Frame  *frame `json:"frame,omitempty"`
	Nodes  []int  `json:"nodes"`
	Failed []int  `json:"failed"`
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
	sum, err := hash(struct {
		Recipe, Rows, Simulations, Round int
		Model                            json.RawMessage
		Summary, Plan                    string
		Gaps                             []bool
		Seed                             uint64
	}{recipe, p.source.Rows, e.options.Simulations, p.round, m, e.identity, p.name, p.source.Gaps, e.options.Seed})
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
	s := &set{plan: p, key: key, fits: map[int]fit{}}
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

// load takes in a fits file. A damaged one is passed over: its fits are made again.
func (s *set) load(data []byte) {
	header, values, err := envelope.Open[setHeader](fileKind, fileVersion, data)
	n := len(header.Nodes)
	if err != nil || header.Key != s.key || n == 0 || len(header.Failed) != n || len(values)%n != 0 {
		return
	}
	s.frame = header.Frame
	for i, node := range header.Nodes {
		s.fits[node] = fit{values[i*len(values)/n : (i+1)*len(values)/n], header.Failed[i]}
	}
}

func (e *Estimator) encode(s *set) ([]byte, error) {
	header := setHeader{
		Key: s.key, Model: e.model.Name, Summary: e.summary.Name, Plan: s.plan.name, Rows: s.plan.source.Rows,
		Simulations: e.options.Simulations, Seed: e.options.Seed, Frame: s.frame, Nodes: slices.Sorted(maps.Keys(s.fits)),
	}
	var values envelope.Floats
	width := len(s.fits[header.Nodes[0]].Coefficients)
	for _, f := range s.fits {
		width = min(width, len(f.Coefficients))
	}
	for _, node := range header.Nodes {
		header.Failed, values = append(header.Failed, s.fits[node].Failed), append(values, s.fits[node].Coefficients[:width]...)
	}
	return envelope.Seal(fileKind, fileVersion, header, values)
}

func (e *Estimator) save(s *set) {
	if e.options.Store == nil || len(s.fits) == 0 {
		return
	}
	data, err := e.encode(s)
	if err == nil {
		err = e.options.Store.Save(s.key, data)
	}
	if e.storeError == nil {
		e.storeError = err
	}
}
