//go:build !js

package cli

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"sync"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

// BuildVersion returns the release with a digest of what this build computes on this processor.
// Only processes that agree on it share a queue. It is a variable for the sake of tests.
var BuildVersion = sync.OnceValues(func() (string, error) {
	digest, err := tryBuild(job.Local{})
	if err != nil {
		return "", fmt.Errorf("this build of DIRE fails its own trial: %w", err)
	}
	return analysis.Version + "+" + digest, nil
})

const (
	trialRows  = 12
	trialModel = "name: trial\nparameters:\n  a: uniform(0, 1)\nstate:\n  x: 0\nstep:\n  - x = a * x + normal(0, 1)\nobserve:\n  y: poisson(exp(x))\n"
)

// trials are the smallest inferences that pass through the jobs of a usual run.
var trials = []analysis.Settings{
	{ModelFile: trialModel, Method: analysis.LFIRE, TrainingSteps: 2, Grid: 3, Simulations: 100},
	{ModelFile: trialModel, Method: analysis.Verified, TrainingSteps: 2, Budget: 3000, Simulations: 100},
}

// tryBuild simulates every model that ships, runs the trials, and returns a digest of all that they give.
func tryBuild(executor job.Executor) (string, error) {
	digest := sha256.New()
	var models []analysis.Settings
	for _, m := range model.BuiltIn() {
		models = append(models, analysis.Settings{Model: m.Name})
	}
	for _, file := range gallery.Files() {
		models = append(models, analysis.Settings{ModelFile: file.Text})
	}
	for _, settings := range models {
		simulated, err := pipeline.PriorSimulations(settings, trialRows, 8)
		for _, s := range simulated {
			fmt.Fprint(digest, s.Values)
		}
		fmt.Fprint(digest, err)
	}
	for _, settings := range trials {
		observed, err := pipeline.Simulate(settings, []float64{0.5}, trialRows)
		if err != nil {
			return "", err
		}
		env := pipeline.Environment{Executor: fieldsNoted{executor, digest}}
		result, err := pipeline.Infer(context.Background(), env, settings, observed)
		if err == nil {
			err = json.NewEncoder(digest).Encode(result)
		}
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%.6x", digest.Sum(nil)), nil
}

// fieldsNoted writes down the fields of the jobs that it runs. A worker would silently drop one that it does not know.
type fieldsNoted struct {
	job.Executor
	notes io.Writer
}

func (f fieldsNoted) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) error {
	if len(jobs) > 0 {
		noteFields(f.notes, reflect.TypeOf(jobs[0]), map[reflect.Type]bool{})
	}
	return f.Executor.Run(ctx, jobs, done)
}

func noteFields(w io.Writer, t reflect.Type, seen map[reflect.Type]bool) {
	if fmt.Fprint(w, t); seen[t] {
		return
	}
	switch seen[t] = true; t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		noteFields(w, t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if field.IsExported() {
				fmt.Fprint(w, field.Name)
				noteFields(w, field.Type, seen)
			}
		}
	}
}
