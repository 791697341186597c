//go:build !js

package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/cluster"
	"github.com/dire-go/dire/internal/external"
	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
)

// queueFlags are the flags that say how to reach a queue.
type queueFlags struct{ url, ca string }

func (f *queueFlags) register(cmd *cobra.Command, purpose string) {
	cmd.Flags().StringVar(&f.url, "nats", "", purpose)
	cmd.Flags().StringVar(&f.ca, "nats-ca", "", "a PEM `file` of the authority that signed the queue's certificate")
}

func (f *queueFlags) options(simulator string, log *slog.Logger) cluster.Options {
	return cluster.Options{URL: f.url, CA: f.ca, Token: token(), Simulator: simulator, Log: log}
}

func token() string { return strings.TrimSpace(os.Getenv("DIRE_TOKEN")) }

func newLog(cmd *cobra.Command) *slog.Logger {
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
}

func newWorkerCommand() *cobra.Command {
	var f environmentFlags
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Lend this machine to a server's queue",
		Long: "Take simulations and fits from a queue until interrupted. DIRE_TOKEN holds the\nqueue's token, if it has one. " +
			"With --simulator the worker takes only the jobs of\nruns that name the same command.",
		Example: "  dire worker --nats nats://127.0.0.1:4222",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.queue.url == "" {
				return usageError{errors.New("name the queue with --nats, as `dire serve --nats-listen` prints it")}
			}
			if err := checkWorkers(f.workers, 1); err != nil {
				return err
			}
			log := newLog(cmd)
			queue, err := cluster.Connect(cmd.Context(), f.queue.options(f.simulator, log))
			if err != nil {
				return err
			}
			defer queue.Close()
			log.Info("joined the queue", "workers", f.workers, "version", cluster.Version)
			return f.work(cmd.Context(), queue)
		},
	}
	cmd.Flags().IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "the number of jobs at a time")
	f.queue.register(cmd, "the queue's `URL`")
	f.registerSimulator(cmd)
	return cmd
}

// work takes the queue's jobs until ctx ends.
func (f *environmentFlags) work(ctx context.Context, queue *cluster.Queue) error {
	if f.simulator != "" {
		own, usual := &ownSimulator{flags: f, models: map[string]*model.Model{}}, job.OpenModel
		job.OpenModel = func(_, source string) (*model.Model, error) { return own.open(ctx, source) }
		defer func() {
			job.OpenModel = usual
			for _, release := range own.releases {
				release()
			}
		}()
	}
	return queue.Work(ctx, f.workers)
}

// An ownSimulator attaches this process's command to the jobs' models. No job carries a command.
type ownSimulator struct {
	flags *environmentFlags

	mutex    sync.Mutex
	models   map[string]*model.Model
	releases []func()
}

// open takes a source that ends in the line which external.Attach adds, and returns the model if this copy of the program earns the same line.
func (s *ownSimulator) open(ctx context.Context, source string) (*model.Model, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if m, ok := s.models[source]; ok {
		return m, nil
	}
	m, err := modelfile.Parse(source[:max(strings.LastIndex(strings.TrimSuffix(source, "\n"), "\n"), 0)])
	if err != nil {
		return nil, err
	}
	attached, release, err := external.Attach(ctx, m, s.flags.simulator, s.flags.simulatorLimit)
	if err != nil {
		return nil, err
	}
	if attached.Source != source {
		release()
		host, _ := os.Hostname() // it only helps to find the worker
		return nil, fmt.Errorf("the simulator of the worker on %s differs from this one: copy the program there again, or stop that worker", host)
	}
	s.models[source], s.releases = attached, append(s.releases, release)
	return attached, nil
}
