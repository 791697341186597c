// Package pipeline is the one path from settings and series to a result. The
// page, the command line, the server and pkg/dire differ only in the Environment they give it.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/internal/pipeline/checks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

type (
	// An Environment is where a run happens.
	Environment = method.Environment
	// A Store keeps what runs can use again.
	Store = method.Store
)

// A Session serves many problems of one model under the same settings, and
// shares networks and fits among them. It is for one goroutine at a time.
type Session struct {
	method.Setup
	// Given is the settings as they were given, before their method was spelt out.
	Given  analysis.Settings
	method method.Method
}

// NewSession checks the settings and opens their model.
func NewSession(env Environment, settings analysis.Settings) (*Session, error) {
	m, err := openIn(env, settings)
	if err != nil {
		return nil, err
	}
	return NewSessionOf(method.Setup{Model: m, Settings: settings, Env: env})
}

func openIn(env Environment, settings analysis.Settings) (*model.Model, error) {
	m, err := Open(settings)
	if err == nil && env.Adapt != nil {
		return env.Adapt(m)
	}
	return m, err
}

// NewSessionOf is NewSession for a model that is open already, such as one written in Go.
func NewSessionOf(setup method.Setup) (s *Session, err error) {
	if err := setup.Settings.Check(); err != nil {
		return nil, err
	}
	given := setup.Settings
	setup.Env, setup.Settings.Method = setup.Env.Complete(), setup.Settings.MethodName()
	s = &Session{Setup: setup, Given: given}
	s.Early = s.showEarly
	if s.method, err = newMethod(s.Setup); err != nil {
		return nil, err
	}
	return s, nil
}

// Serves says why the settings cannot take these series together, without doing any of the work.
func Serves(env Environment, settings analysis.Settings, observed ...series.Series) error {
	s, err := NewSession(env, settings)
	if err != nil {
		return err
	}
	return s.Serves(observed...)
}

// Infer returns the one result of series that share their parameters.
func Infer(ctx context.Context, env Environment, settings analysis.Settings, observed ...series.Series) (*analysis.Result, error) {
	s, err := NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	return s.Infer(ctx, observed...)
}

// Infer returns the whole result of series that share their parameters: the posterior, ready to draw, and its checks.
func (s *Session) Infer(ctx context.Context, observed ...series.Series) (*analysis.Result, error) {
	answer, err := s.Estimate(ctx, observed...)
	if err != nil {
		return nil, err
	}
	return finish(ctx, s.Setup, answer, observed)
}

func finish(ctx context.Context, setup method.Setup, answer *method.Answer, observed []series.Series) (*analysis.Result, error) {
	if len(observed) > 1 {
		answer.Result.Series = series.Names(observed)
	}
	for _, doubt := range setup.Model.Warnings {
		answer.Result.Warnings = append(answer.Result.Warnings, analysis.Warning{Code: "model-file", Message: doubt})
	}
	answer.Result.Smooth(setup.Model)
	if err := checks.Add(ctx, setup, answer, observed); err != nil {
		return nil, err
	}
	return answer.Result, nil
}

// showEarly finishes a copy of an answer, for a user who watches the previews.
func (s *Session) showEarly(ctx context.Context, answer *method.Answer, observed []series.Series) {
	if !s.Env.Previews {
		return
	}
	early, result := *answer, *answer.Result
	early.Result, result.Parameters, result.Warnings = &result, slices.Clone(result.Parameters), slices.Clone(result.Warnings)
	setup := s.Setup
	setup.Env.Executor = setup.Env.Near                                 // so that it does not wait for a queue
	if whole, err := finish(ctx, setup, &early, observed); err == nil { // the final checks would meet the same error
		s.Env.Progress(analysis.Progress{Stage: analysis.Verifying, Early: whole})
	}
}

// Serves says why the session cannot take these series together, without doing any of the work.
func (s *Session) Serves(observed ...series.Series) error {
	if err := checkProblem(s.Model, observed); err != nil {
		return err
	}
	return s.method.Serves(observed)
}

// checkProblem reports why no method can take these series for a model.
func checkProblem(m *model.Model, observed []series.Series) error {
	switch {
	case len(observed) == 0:
		return errors.New("there is no series to infer from: give one")
	case len(observed) > series.MaxSeries:
		return fmt.Errorf("%d series cannot share a posterior, and the limit is %d: choose some of them", len(observed), series.MaxSeries)
	}
	if err := simulate.Check(m, observed...); err != nil {
		return err
	}
	for _, one := range observed {
		if err := one.Validate(); err != nil {
			return err
		}
	}
	return cmp.Or(checks.OneUnitOfTime(m, observed), m.CheckPrecision(observed...))
}

// Estimate returns the posterior without smoothing or checks.
func (s *Session) Estimate(ctx context.Context, observed ...series.Series) (*method.Answer, error) {
	if err := s.Serves(observed...); err != nil {
		return nil, err
	}
	return s.method.Infer(ctx, observed)
}

// SharesFits tells whether the work for one series serves others of its design.
func (s *Session) SharesFits() bool {
	sharer, ok := s.method.(method.Sharer)
	return ok && sharer.Shares()
}

// Prepare makes the fits for every series of a design.
func (s *Session) Prepare(ctx context.Context, design series.Design) (key string, data []byte, err error) {
	sharer, ok := s.method.(method.Sharer)
	// A model file's fits are not shared unasked, but can be made ahead. Those on a summary that depends on the values cannot.
	if !ok || s.Settings.Summary == summary.Manual && !sharer.Shares() {
		return "", nil, fmt.Errorf("the method %s makes no fits ahead of the series with these settings: infer from the series itself", s.Settings.Method)
	}
	return sharer.Prepare(ctx, design)
}

// SetChains is for the studies, which run other chains than the rivals' default ones.
func (s *Session) SetChains(chains rival.Chains) {
	if sampler, ok := s.method.(*rival.Method); ok {
		sampler.Chains = chains
	}
}
