// Package lfire is likelihood-free inference by ratio estimation.
//
// For each node θ, an L1 logistic regression learns to tell series simulated at
// θ from a reference sample. Its score at the observed series is the
// log-likelihood of θ, up to a constant. The fits depend on the observed series'
// design but not on its values, so they can be stored.
package lfire

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// The defaults and limits of Options.
const (
	DefaultSimulations = 1000
	MinSimulations     = 100
	MaxSimulations     = 100_000
	DefaultGrid        = 20
	MaxNodes           = 100_000
)

// Options say where and how to fit. A zero field takes its default.
type Options struct {
	// Grid asks for the paper's plain grid with this many points a side. Without
	// it a pooled network places the fits where the mass is, and any other
	// summary gets DefaultGrid.
	Grid int
	// Simulations is their number for each node.
	Simulations int
	Seed        uint64
	// Budget, if not 0, is the most series that one call may simulate. Stored fits cost none.
	Budget int
	// Tests is the number of fresh series on which to test a posterior that no grid was asked for.
	Tests int
	// Store, if set, keeps fits between runs. With Fresh it is written but not read.
	Store Store
	Fresh bool
	// Progress, if set, is called as work gets done.
	Progress func(Progress)
	// Executor is for DIRE's own programs. By default every processor works.
	Executor job.Executor
}

// A Store keeps values under keys, which are safe as file names. Losing a value only costs time.
type Store interface {
	Load(key string) ([]byte, bool)
	Save(key string, data []byte) error
}

// Progress tells how far the reference sample, or else the fits, have come.
type Progress struct {
	Reference   bool
	Done, Total int
	// Preview, if set, computes the posterior so far, or nil. It is valid during the call.
	Preview func() *posterior.Posterior
}

// A Result is a posterior with how it came about.
type Result struct {
	*posterior.Posterior
	// Fitted are the nodes of the fits behind the posterior, and Failed counts,
	// for each, the Simulations that overflowed or hit a limit.
	Fitted      [][]float64
	Failed      []int
	Simulations int
	// Stored counts the fits that were not computed in this call.
	Stored int
	// Unconverged counts the fits whose solver ran out of iterations.
	Unconverged int
	// Spent counts the series that this call simulated.
	Spent int
	// Ranks has, for each of the tests that did not fail, the share of its
	// posterior below each true parameter. They are uniform if the fits are right.
	Ranks [][]float64
	// Resolved is false if the zooming gave up before the reference sample
	// surrounded the posterior, or if one node of a grid holds most of the mass.
	Resolved bool
	// StoreError is the first failure to keep fits. The posterior is unaffected.
	StoreError error
}

// An Estimator gives posteriors for one model and summary, and shares its fits
// between series. It is for one goroutine at a time.
type Estimator struct {
	model   *model.Model
	summary summary.Summary
	options Options
	// identity is a hash of the summary, and sets holds the fits in use by their keys.
	identity   string
	sets       map[string]*set
	storeError error
	// spent counts the simulations of the call in hand.
	spent int
}

// New returns an estimator.
func New(m *model.Model, s summary.Summary, options Options) (*Estimator, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	e := &Estimator{model: m, summary: s, options: options, sets: map[string]*set{}}
	o := &e.options
	if o.Simulations == 0 {
		o.Simulations = DefaultSimulations
	}
	if o.Grid == 0 && !e.pooled() {
		o.Grid = DefaultGrid
	}
	if o.Executor == nil {
		o.Executor = job.Local{}
	}
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	if err := o.Check(m); err != nil {
		return nil, err
	}
	var weights []byte
	var err error
	if s.Network != nil {
		named := *s.Network
		if named.Kin != "" { // a model file may change its name and its comments
			named.Model, named.Source = "", ""
		}
		if weights, err = named.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	s.Network = nil
	e.identity, err = hash(struct {
		summary.Summary
		Weights [sha256.Size]byte
	}{s, sha256.Sum256(weights)})
	return e, err
}

// Check reports the options that are out of range for a model.
func (o Options) Check(m *model.Model) error {
	if o.Simulations != 0 && (o.Simulations < MinSimulations || o.Simulations > MaxSimulations) {
		return fmt.Errorf("cannot fit on %d simulations for each node: ask for %d to %d", o.Simulations, MinSimulations, MaxSimulations)
	}
	d := len(m.Parameters)
	if most := int(math.Pow(MaxNodes+0.5, 1/float64(d))); o.Grid != 0 && (o.Grid < 2 || o.Grid > most) {
		return fmt.Errorf("cannot lay a grid of %d points a side over %d parameters: ask for 2 to %d, or for the pooled summary without a grid", o.Grid, d, most)
	}
	return nil
}

func (e *Estimator) pooled() bool { return e.summary.Network != nil && e.summary.Network.Pooled != nil }

// Infer returns the posterior for an observed series. It depends on neither the
// executor nor the number of its workers.
func (e *Estimator) Infer(ctx context.Context, observed series.Series) (*Result, error) {
	source, summarised, err := e.observe(observed)
	if err != nil {
		return nil, err
	}
	e.spent = 0
	infer := e.zoom
	if e.options.Grid > 0 {
		infer = e.onGrid
	}
	result, err := infer(ctx, source, summarised)
	if err != nil {
		return nil, err
	}
	result.Simulations, result.Spent, result.StoreError = e.options.Simulations, e.spent, e.storeError
	return result, nil
}

// newResult fills in what the fits themselves tell.
func newResult(p *posterior.Posterior, s *set, nodes []int, computed int) *Result {
	r := &Result{Posterior: p, Stored: len(nodes) - computed}
	for _, node := range nodes {
		r.Fitted, r.Failed = append(r.Fitted, s.nodes[node]), append(r.Failed, s.fits[node].Failed)
		if s.fits[node].Unconverged {
			r.Unconverged++
		}
	}
	return r
}

// Glance returns the posterior under a pooled network's own score. It takes no simulations, and no fit corrects it.
func (e *Estimator) Glance(observed series.Series) (*posterior.Posterior, error) {
	if !e.pooled() {
		return nil, errors.New("only a pooled network has a score of its own: call Infer")
	}
	_, summarised, err := e.observe(observed)
	if err != nil {
		return nil, err
	}
	found, err := e.integrate(headSurface(e.summary.Network, summarised), e.integrationNodes()/2)
	return found.posterior, err
}

func (e *Estimator) observe(observed series.Series) (source simulate.Source, summarised []k.Row, err error) {
	if source, err = simulate.Like(e.model, e.summary, observed); err == nil {
		summarised, err = source.Observe(observed)
	}
	return source, summarised, err
}
