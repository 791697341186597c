//go:build js

package browser

import (
	"context"
	"fmt"
	"syscall/js"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// MaxWorkers bounds a pool, since each worker has a heap of its own.
const MaxWorkers = 16

const jobCall = "run a job"

// DefaultWorkers is the size of the pool that suits this machine.
func DefaultWorkers() int {
	navigator := js.Global().Get("navigator")
	workers := 2
	if cores := navigator.Get("hardwareConcurrency"); cores.Truthy() {
		workers = cores.Int()
	}
	if workers > 4 {
		workers-- // leaves a core for the page and its figures
	}
	if gigabytes := navigator.Get("deviceMemory"); gigabytes.Truthy() {
		workers = min(workers, max(1, int(2*gigabytes.Float())))
	}
	return min(workers, MaxWorkers)
}

// A Pool is the executor that runs jobs on web workers. The zero Pool has none.
type Pool struct{ workers []*Worker }

// Resize sets the number of workers. Each starts with its first job.
func (p *Pool) Resize(size int) {
	for len(p.workers) < size {
		p.workers = append(p.workers, NewWorker(Compute, fmt.Sprint("jobs ", len(p.workers)+1)))
	}
	for _, w := range p.workers[size:] {
		w.Stop()
	}
	p.workers = p.workers[:size]
}

// Run implements job.Executor.
func (p *Pool) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) error {
	// In a long batch a second job waits at each worker, so that none idles
	// while done runs. In a short one that would only unbalance them.
	feeders := len(p.workers)
	if len(jobs) >= 4*feeders {
		feeders *= 2
	}
	return job.Deal(ctx, jobs, feeders, func(_ context.Context, feeder int, j job.Job) (job.Output, error) {
		return runJob(p.workers[feeder%len(p.workers)], j)
	}, done)
}

func runJob(w *Worker, j job.Job) (job.Output, error) {
	message, err := job.Encode(j)
	if err != nil {
		return nil, err
	}
	reply, err := w.exchange(jobCall, message, nil)
	if err != nil {
		return nil, err
	}
	return job.Decode(reply)
}

// HandleJobs makes a worker fit to be part of a Pool.
func HandleJobs() Handler {
	return Handler{jobCall, func(message []byte, _ func(call.Progress)) ([]byte, error) {
		return job.Serve(context.Background(), message), nil
	}}
}
