//go:build js

package main

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

// reportInterval is the least time between two reports without a preview.
const reportInterval = 250 * time.Millisecond

// A runner leads long work on a pool of workers, one piece at a time. The page
// cancels by ending its worker, so nothing here watches a context.
type runner struct {
	turn   sync.Mutex
	pool   browser.Pool
	store  store
	enough func()
}

// begin waits for the runner's turn. The caller must unlock it.
func (r *runner) begin(workers int, report func(call.Progress)) pipeline.Environment {
	r.turn.Lock()
	r.pool.Resize(workers)
	r.store.failed = func(err error) { report(call.Progress{StorageFailure: err.Error()}) }
	enough := make(chan struct{})
	r.enough = sync.OnceFunc(func() { close(enough) })
	return pipeline.Environment{
		Executor:    &r.pool,
		Store:       &r.store,
		Checkpoints: checkpoints{&r.store},
		Pretrained:  pretrained,
		Progress:    throttled(report),
		Enough:      enough,
	}
}

func pretrained(name string) ([]byte, error) { return browser.Asset("pretrained/" + name) }

func throttled(report func(call.Progress)) func(analysis.Progress) {
	var (
		stage    string
		reported time.Time
	)
	return func(p analysis.Progress) {
		progress := call.ProgressOf(p)
		if p.Preview != nil {
			if packed, err := call.Pack(*p.Preview); err == nil {
				progress.Estimates, progress.Preview = p.Preview.Parameters, packed
			}
		}
		if progress.Estimates != nil || p.Stage != stage || time.Since(reported) >= reportInterval {
			stage, reported = p.Stage, time.Now()
			report(progress)
			time.Sleep(time.Millisecond) // lets a message in, such as Enough, while this worker itself trains
		}
	}
}

func (r *runner) stopTraining(call.Nothing) (call.Nothing, error) {
	if r.enough != nil {
		r.enough()
	}
	return true, nil
}

func (r *runner) infer(q call.Inference, report func(call.Progress)) (call.Outcome, error) {
	environment := r.begin(q.Workers, report)
	defer r.turn.Unlock()

	record := project.File{Settings: q.Settings, Source: q.Source, Truth: q.Truth}
	observed, err := call.Unpack(q.Data...)
	if err != nil {
		return call.Outcome{}, err
	}
	record.Series, record.Replicates = observed[0], observed[1:]
	finish := func(record project.File, result *analysis.Result) (call.Outcome, error) {
		named := *result
		named.File, named.Transforms, record.Result = q.Name, q.Source.Options.Transforms, &named
		return outcomeOf(record)
	}
	relay := environment.Progress
	environment.Previews, environment.Progress = true, func(p analysis.Progress) {
		if p.Early != nil {
			// These settings repeat it, should the user keep it.
			early, s := record, q.Settings
			early.Settings = analysis.Settings{
				Model: s.Model, ModelFile: s.ModelFile, Priors: s.Priors, Constants: s.Constants, Method: analysis.Exact, Horizon: s.Horizon, Seed: s.Seed,
			}
			if outcome, err := finish(early, p.Early); err == nil {
				report(call.Progress{Stage: p.Stage, Early: &outcome})
			}
		}
		relay(p)
	}
	result, err := pipeline.Infer(context.Background(), environment, q.Settings, observed...)
	if err != nil {
		return call.Outcome{}, err
	}
	// A network that was trained here goes with the result, which could not be
	// repeated without it if its training was cut short.
	if s := &record.Settings; s.Network == nil && s.Method != analysis.Exact && (s.ModelFile != "" || s.TrainingSteps > 0) {
		s.Network, _ = networkOf(environment, record) // rounds alone leave none
	}
	return finish(record, result)
}

// extend infers again from what is stored, which gives the same posterior.
func (r *runner) extend(q call.Extension, report func(call.Progress)) (call.Outcome, error) {
	environment := r.begin(q.Workers, report)
	defer r.turn.Unlock()
	record, err := q.Record.Unpack()
	if err != nil {
		return call.Outcome{}, err
	}
	old := record.Result
	record.Settings.Horizon, record.Settings.Fresh = q.Horizon, false
	if record.Result, err = pipeline.Infer(context.Background(), environment, record.Settings, record.All()...); err != nil {
		return call.Outcome{}, err
	}
	record.Result.File, record.Result.Transforms = old.File, old.Transforms
	return record.Outcome()
}

func (r *runner) network(packed call.Packed[call.Record]) ([]byte, error) {
	record, err := packed.Unpack()
	if err != nil {
		return nil, err
	}
	return networkOf(pipeline.Environment{Store: &r.store, Pretrained: pretrained}, record.File)
}

func networkOf(environment pipeline.Environment, record project.File) ([]byte, error) {
	m, err := pipeline.Open(record.Settings)
	if err != nil {
		return nil, err
	}
	return pipeline.NetworkFor(environment, record.Settings, m.DesignOf(record.Series))
}

func (r *runner) calibrate(q call.Calibrating, report func(call.Progress)) (call.Calibrated, error) {
	// A browser takes a good while over each task.
	const fewTasks = 100
	environment := r.begin(q.Workers, report)
	defer r.turn.Unlock()
	record, err := q.Record.Unpack()
	if err != nil {
		return call.Calibrated{}, err
	}
	record.Settings.Fresh = false
	options := pipeline.CalibrationOptions{Tasks: q.Tasks, Rows: record.Series.Rows()}
	m, err := pipeline.Open(record.Settings)
	if err != nil {
		return call.Calibrated{}, err
	}
	if len(record.Replicates) > 0 || m.NeedsDesign() {
		options.Like = record.All()
	}
	whole, err := pipeline.StoredCalibration(environment, record.Settings, options)
	if err == nil && whole == nil {
		options.Tasks = cmp.Or(q.Tasks, fewTasks)
		whole, err = pipeline.Calibrate(context.Background(), environment, record.Settings, options)
	}
	if err != nil {
		return call.Calibrated{}, err
	}
	brief := diagnose.Calibration{Tasks: whole.Tasks, Passed: whole.Passed, Verdict: whole.Verdict}
	for _, parameter := range whole.Parameters {
		brief.Parameters = append(brief.Parameters, diagnose.ParameterCalibration{Name: parameter.Name, Coverage: parameter.Tested()})
	}
	packed, err := call.Pack(*whole)
	return call.Calibrated{Whole: packed, Brief: brief}, err
}

func (r *runner) predict(q call.Prediction, report func(call.Progress)) (call.Packed[analysis.Cloud], error) {
	environment := r.begin(q.Workers, report)
	defer r.turn.Unlock()
	record, err := q.Record.Unpack()
	if err != nil {
		return call.Packed[analysis.Cloud]{}, err
	}
	record.Settings.Fresh = false
	if _, err := networkOf(environment, record.File); err != nil {
		return call.Packed[analysis.Cloud]{}, fmt.Errorf("%w: press Infer first", err) // a click must not start a training
	}
	cloud, err := pipeline.Cloud(context.Background(), environment, record.Settings, record.Series, q.Theta)
	if err != nil {
		return call.Packed[analysis.Cloud]{}, err
	}
	return call.Pack(*cloud)
}
