// Package exact gives the posterior of a model that says how a row is observed,
// from its likelihood and with no training. docs/exact.md describes it.
package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// Kind declares the method.
var Kind = method.Kind{
	MethodInfo: analysis.MethodInfo{
		Name:    analysis.Exact,
		Title:   "Exact method alone",
		About:   "A particle filter's likelihood and importance sampling, with no training, for a model that says how a row is observed.",
		Refuses: []string{"summary", "network", "training-steps", "grid", "simulations", "budget"},
		Account: "The posterior was found by sequential Monte Carlo with tempering (Del Moral et al. 2006), followed by adaptive multiple " +
			"importance sampling (Cornuet et al. 2012). The likelihood was computed directly where the series left nothing to chance, and otherwise " +
			"estimated without bias, by importance sampling of the random effects or by a particle filter (Gordon et al. 1993).",
		References: []string{
			"Cornuet, J.-M., Marin, J.-M., Mira, A. and Robert, C. P. (2012). Adaptive multiple importance sampling. Scandinavian Journal of Statistics 39(4), 798–812.",
			"Del Moral, P., Doucet, A. and Jasra, A. (2006). Sequential Monte Carlo samplers. Journal of the Royal Statistical Society B 68(3), 411–436.",
			"Gordon, N. J., Salmond, D. J. and Smith, A. F. M. (1993). Novel approach to nonlinear/non-Gaussian Bayesian state estimation. IEE Proceedings F 140(2), 107–113.",
		},
	},
	New: func(setup method.Setup) (method.Method, error) { return exact{setup}, nil },
}

type exact struct{ method.Setup }

// Serves implements method.Method.
func (e exact) Serves(observed []series.Series) error {
	_, err := newProblem(e.Setup, observed)
	return err
}

// Infer implements method.Method.
func (e exact) Infer(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	return From(ctx, e.Setup, observed, nil)
}

// usualLimit is the work after which a run on one series gives up.
const usualLimit = 2e9

// From is the method's Infer with another method's posterior as a hint, which
// may be nil. The search from the prior runs either way; with a hint there is an
// answer to fall back on, so it gives up sooner. Its error is an *Unresolved when
// the model qualifies but the run cannot vouch for a posterior.
func From(ctx context.Context, setup method.Setup, observed []series.Series, start *posterior.Posterior) (*method.Answer, error) {
	p, err := newProblem(setup, observed)
	if err != nil {
		return nil, err
	}
	if err := p.Model.CheckPrecision(observed...); err != nil {
		return nil, &Unresolved{err.Error()}
	}
	limit := usualLimit * (1 + float64(len(observed))/250)
	if start != nil {
		limit /= 4
	}
	p.Env.Progress(analysis.Progress{Stage: analysis.Sampling, Total: progressSteps})
	if err := p.findRoutes(ctx, limit); err != nil {
		return nil, err
	}
	s := &sampler{problem: p, likelihood: newLikelihood(p, limit), space: newSpace(p.Model), random: k.Rand(k.Key(p.Settings.Seed, "exact", 0))}
	s.report = s.progress()
	answer, key := setup.NewAnswer(analysis.Exact), ""
	if start == nil {
		key = s.storeKey()
	}
	if kept := s.load(key); kept != nil {
		answer.Result = kept
	} else {
		x, err := s.sample(ctx, start)
		if err != nil {
			return nil, err
		}
		if err := s.describe(answer.Result, x); err != nil {
			return nil, err
		}
		s.save(key, answer.Result)
	}
	if p.Model.NewProcess != nil && !p.Bare {
		if answer.Result.Course, err = s.course(ctx, &answer.Result.Posterior); err != nil {
			return nil, err
		}
	}
	s.done = 1
	s.report()
	return answer, nil
}

// A problem is series that share their parameters, each with its route.
type problem struct {
	method.Setup
	observed []series.Series
	records  []record
	// example is a typical θ.
	example []float64
}

// newProblem says in a sentence why a model does not qualify.
func newProblem(setup method.Setup, observed []series.Series) (*problem, error) {
	m := setup.Model
	p := &problem{Setup: setup, observed: observed, example: m.Example()}
	for _, s := range observed {
		if len(s.Values) != len(m.Columns) {
			return nil, fmt.Errorf("%s has %d columns, and the series has %d", m.Name, len(m.Columns), len(s.Values))
		}
		r := newRecord(m, s)
		switch {
		case m.LogLikelihood != nil && r.rows() > 0 && r.Columns == 1 && !math.IsNaN(m.LogLikelihood(p.example, m.ConstantValues(), r.Values)):
			r.Route = formula
		case m.NewProcess == nil:
			return nil, fmt.Errorf("%s only simulates: it gives no density of an observed row, which the exact method needs", m.Name)
		default:
			if _, err := m.NewProcess(m.ConstantValues(), r.Design); err != nil {
				return nil, err
			}
		}
		p.records = append(p.records, r)
	}
	// A replicate with no values adds nothing to the likelihood, and still gets its forecast.
	if !slices.ContainsFunc(p.records, func(r record) bool { return r.rows() > 0 }) {
		return nil, errors.New("the series has no observed value")
	}
	return p, nil
}

func (p *problem) findRoutes(ctx context.Context, limit float64) error {
	for i := range p.records {
		if p.records[i].Route == formula {
			continue
		}
		probe, err := newRunner(p.Model, &p.records[i])
		if err != nil {
			return err
		}
		if err := probe.findRoute(ctx, p.example, limit*k.Lanes/leastRuns/4); err != nil {
			return err
		}
	}
	return nil
}

// sample explores the posterior and weighs it.
func (s *sampler) sample(ctx context.Context, start *posterior.Posterior) (*sample, error) {
	surveys, err := s.explore(ctx)
	if err != nil {
		return nil, err
	}
	core, wider := blendByHeight(surveys), surveys[0].wider
	if hint := s.hint(start); hint != nil {
		core, wider = blend([]*mixture{core, hint}, []float64{0.8, 0.2}), append(wider, hint)
	}
	return s.weigh(ctx, core, blend(wider, equalWeights(len(wider))))
}

// hint returns a mixture for another method's posterior, or nil if that has too few nodes.
func (s *sampler) hint(start *posterior.Posterior) *mixture {
	if start == nil || len(start.Nodes) == 0 {
		return nil
	}
	var points []point
	var weights []float64
	for i, w := range start.Weights() {
		if p := s.space.locate(start.Nodes[i]); p.logPrior != impossible && w > 0 {
			points, weights = append(points, p), append(weights, w)
		}
	}
	if !(effectiveSize(weights) > float64(2*len(s.space.axes))) {
		return nil
	}
	return s.fit(points, weights, 1000)
}
