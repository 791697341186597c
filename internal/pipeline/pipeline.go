// Package pipeline is the one path from settings and a series to a result. The
// page, the command line and the server differ only in the Environment they give it.
package pipeline

import (
	"context"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// An Environment is where a run happens. Nothing in it changes a result, except
// that Enough cuts a training short.
type Environment struct {
	// Executor runs the jobs; by default goroutines do.
	Executor job.Executor
	// Store, if set, keeps fits and trained networks.
	Store Store
	// Checkpoints, if set, keeps a training's state under its network's key, so that an interrupted one resumes.
	Checkpoints Store
	// Pretrained, if set, returns a file of pretrained/, or fs.ErrNotExist.
	Pretrained func(name string) ([]byte, error)
	// Progress, if set, is told of the work, with previews if Previews is set.
	Progress func(analysis.Progress)
	Previews bool
	// Enough, once closed, ends a training with the network so far.
	Enough <-chan struct{}
	// Adapt, if set, replaces the model, as when an external simulator is attached.
	Adapt func(*model.Model) (*model.Model, error)
}

// complete fills in the defaults.
func (env Environment) complete() Environment {
	if env.Executor == nil {
		env.Executor = job.Local{}
	}
	if env.Progress == nil {
		env.Progress, env.Previews = func(analysis.Progress) {}, false
	}
	return env
}

// A Session serves many series under the same settings, and shares networks and
// fits among them. It is for one goroutine at a time.
type Session struct {
	Model    *model.Model
	env      Environment
	settings analysis.Settings
	// estimators are keyed by what, besides the settings, their summary depends on.
	estimators map[string]estimator
	previews   throttle
	chains     rival.Chains
}

type estimator struct {
	*lfire.Estimator
	summary summary.Summary
	// warnings go with each result.
	warnings []analysis.Warning
}

// NewSession checks the settings and opens their model.
func NewSession(env Environment, settings analysis.Settings) (*Session, error) {
	m, err := Open(settings)
	if err == nil && env.Adapt != nil {
		m, err = env.Adapt(m)
	}
	if err != nil {
		return nil, err
	}
	s := &Session{Model: m, env: env.complete(), settings: settings, estimators: map[string]estimator{}}
	if err := s.checkChoices(); err != nil {
		return nil, err
	}
	return s, nil
}

// Infer returns the result for one series.
func Infer(ctx context.Context, env Environment, settings analysis.Settings, observed series.Series) (*analysis.Result, error) {
	s, err := NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	return s.Infer(ctx, observed)
}

// Infer returns a series' whole result: the posterior, ready to draw, and its checks.
func (s *Session) Infer(ctx context.Context, observed series.Series) (*analysis.Result, error) {
	run, err := s.Estimate(ctx, observed)
	if err != nil {
		return nil, err
	}
	run.Result.Smooth(s.Model)
	if err := s.check(ctx, run, observed); err != nil {
		return nil, err
	}
	return run.Result, nil
}

// A Run is a bare result with what its checks need.
type Run struct {
	Result *analysis.Result
	// Source makes summaries of series like the observed one.
	Source simulate.Source
	// Fits is nil for a method other than LFIRE.
	Fits *lfire.Result
}

// Estimate returns a series' posterior without smoothing or checks.
func (s *Session) Estimate(ctx context.Context, observed series.Series) (*Run, error) {
	if err := simulate.Check(s.Model, observed); err != nil {
		return nil, err
	}
	e, err := s.estimator(ctx, observed)
	if err != nil {
		return nil, err
	}
	run := &Run{Result: &analysis.Result{
		Format: analysis.ResultFormat, Version: analysis.Version, Model: s.Model.Name, Method: s.settings.Method,
		Summary: e.summary.Name, Seed: s.settings.Seed, Warnings: append([]analysis.Warning{}, e.warnings...),
	}}
	if run.Source, err = simulate.Like(s.Model, e.summary, observed); err != nil {
		return nil, err
	}
	if s.settings.Method != analysis.LFIRE {
		return run, s.sample(ctx, run, observed)
	}
	if run.Fits, err = e.Infer(ctx, observed); err != nil {
		return nil, err
	}
	r := run.Result
	r.Posterior, r.EffectiveSize = *run.Fits.Posterior, run.Fits.EffectiveSize()
	r.Fits, r.StoredFits = len(run.Fits.Fitted), run.Fits.Stored
	if run.Fits.StoreError != nil {
		r.Warnings = append(r.Warnings, notStored("fits", run.Fits.StoreError))
	}
	return run, nil
}

// Prepare makes the fits for every series of one length and pattern of gaps, as lfire's Prepare does.
// It is for a session that SharesFits.
func (s *Session) Prepare(ctx context.Context, rows int, gaps []bool) (key string, data []byte, err error) {
	e, err := s.estimator(ctx, series.Series{Values: [][]float64{make([]float64, rows)}})
	if err != nil {
		return "", nil, err
	}
	return e.Prepare(ctx, rows, gaps)
}
