//go:build !js

package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/cluster"
	"github.com/dire-go/dire/internal/disk"
	"github.com/dire-go/dire/internal/external"
	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/pipeline"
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
	bar := newProgress(cmd.ErrOrStderr())
	env := pipeline.Environment{Executor: job.Local{Workers: f.workers}, Pretrained: pretrained.Read, Progress: bar.show}
	if folder := cacheFolder(); folder != "" {
		env.Store = disk.Store(folder)
	}
	releases := []func(){bar.clear}
	if f.queue.url != "" {
		queue, leave, err := f.join(cmd)
		if err != nil {
			return pipeline.Environment{}, nil, err
		}
		env.Executor, releases = queue, append(releases, leave)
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

// join connects to the queue, and lends it this process's workers if it was given any.
func (f *environmentFlags) join(cmd *cobra.Command) (*cluster.Queue, func(), error) {
	if engine := cmd.Flags().Lookup("engine"); engine != nil && engine.Value.String() != engine.DefValue {
		return nil, nil, usageError{fmt.Errorf("--engine %s runs on this machine only: leave out --engine or --nats", engine.Value)}
	}
	queue, err := cluster.Connect(cmd.Context(), f.queue.options(f.simulator, newLog(cmd)))
	if err != nil {
		return nil, nil, err
	}
	ctx, stop := context.WithCancel(cmd.Context())
	var working sync.WaitGroup
	if f.workers > 0 {
		working.Go(func() { _ = f.work(ctx, queue) }) // what ends the workers ends the run too, with the same error
	}
	return queue, func() {
		stop()
		working.Wait()
		queue.Close()
	}, nil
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
