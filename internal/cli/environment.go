//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/external"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pretrained"
)

const maxWorkers = 1024

// environmentFlags are the flags that say where the work is done.
type environmentFlags struct {
	workers        int
	simulator      string
	simulatorLimit time.Duration
	queue          queueFlags
	// bar is set by environment.
	bar *progress
}

func (f *environmentFlags) register(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.workers, "workers", 0, "the number of workers here (default: one for each processor, or none with --nats)")
	f.queue.register(cmd, "spread the work over the workers of the queue at this `URL`")
	f.registerSimulator(cmd)
}

func (f *environmentFlags) registerSimulator(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.simulator, "simulator", "", "a `command` that simulates for a model file without dynamics")
	cmd.Flags().DurationVar(&f.simulatorLimit, "simulator-limit", external.DefaultLimit, "how long that command may take for one batch")
}

// environment returns the environment and the function that releases it.
func (f *environmentFlags) environment(cmd *cobra.Command) (pipeline.Environment, func(), error) {
	if err := checkWorkers(f.workers, 0); err != nil {
		return pipeline.Environment{}, nil, err
	}
	if f.queue.url == "" {
		noteUnused(cmd, "without --nats", "nats-ca")
	}
	if f.simulator == "" {
		noteUnused(cmd, "without --simulator", "simulator-limit")
	}
	f.bar = newProgress(cmd.ErrOrStderr())
	env := pipeline.Environment{Executor: job.Local{Workers: f.workers}, Pretrained: pretrained.Read, Progress: f.bar.show}
	if folder := cacheFolder(); folder != "" {
		env = env.KeepingIn(disk.Store(folder))
	}
	releases := []func(){f.bar.clear}
	if f.queue.url != "" {
		queue, leave, err := f.join(cmd)
		if err != nil {
			return pipeline.Environment{}, nil, err
		}
		env.Near, env.Executor, releases = env.Executor, queue, append(releases, leave)
	}
	if f.simulator != "" {
		env.Adapt = func(m *model.Model) (*model.Model, error) {
			attached, release, err := external.Attach(cmd.Context(), m, f.simulator, f.simulatorLimit)
			if err == nil {
				releases = append(releases, release)
			}
			return attached, err
		}
	}
	return env, func() {
		for _, release := range releases {
			release()
		}
	}, nil
}

// session returns a session for the settings in the environment, and the function that releases it.
func (f *environmentFlags) session(cmd *cobra.Command, what *settingsFlags) (*pipeline.Session, func(), error) {
	settings, err := what.settings()
	if err != nil {
		return nil, nil, err
	}
	env, release, err := f.environment(cmd)
	if err != nil {
		return nil, nil, err
	}
	session, err := pipeline.NewSession(env, settings)
	if err != nil {
		release()
		return nil, nil, err
	}
	noteDoubts(cmd, what.model, session.Model)
	return session, release, nil
}

// noteResuming tells, after an interruption, that the work is not lost.
func (f *environmentFlags) noteResuming(cmd *cobra.Command) {
	if f.bar.clear(); cacheFolder() != "" {
		note(cmd.ErrOrStderr(), "the training and the fits so far are kept, and the same call resumes from them")
	}
}

// noteSharedData tells when the observed values themselves go to other machines.
func (f *environmentFlags) noteSharedData(cmd *cobra.Command, settings analysis.Settings) {
	if f.queue.url != "" && settings.Method == analysis.Exact {
		note(cmd.ErrOrStderr(), "the exact method sends the series' values to the queue's workers")
	}
}

func checkWorkers(workers, fewest int) error {
	if workers < fewest || workers > maxWorkers {
		return usageError{fmt.Errorf("--workers %d: ask for 1 to %d", workers, maxWorkers)}
	}
	return nil
}

// cacheFolder is where fits and trained networks are kept, or "" on a system without such a place.
func cacheFolder() string {
	usual, err := os.UserCacheDir()
	if err == nil {
		usual = filepath.Join(usual, "dire")
	}
	return cmp.Or(os.Getenv("DIRE_CACHE"), usual)
}
