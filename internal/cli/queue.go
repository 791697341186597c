//go:build !js

package cli

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/cluster"
	"github.com/dire-go/dire/internal/job/external"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
)

// queueFlags are the flags that say how to reach a queue.
type queueFlags struct{ url, ca string }

func (f *queueFlags) register(cmd *cobra.Command, purpose string) {
	cmd.Flags().StringVar(&f.url, "nats", "", purpose)
	cmd.Flags().StringVar(&f.ca, "nats-ca", "", "a PEM `file` of the authority that signed the queue's certificate")
}

// connect joins the queue, with options that the flags and the build complete.
func (f *queueFlags) connect(ctx context.Context, o cluster.Options) (queue *cluster.Queue, err error) {
	o.URL, o.CA, o.Token = f.url, f.ca, token()
	if o.Version, err = BuildVersion(); err != nil {
		return nil, err
	}
	return cluster.Connect(ctx, o)
}

func token() string { return strings.TrimSpace(os.Getenv("DIRE_TOKEN")) }

// join connects to the queue, and lends it this process's workers if it was given any.
func (f *environmentFlags) join(cmd *cobra.Command) (*cluster.Queue, func(), error) {
	queue, err := f.queue.connect(cmd.Context(), cluster.Options{Simulator: f.simulator, Log: newLog(cmd)})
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
