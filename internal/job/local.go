package job

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Local is the executor that runs jobs on goroutines.
type Local struct {
	// Workers is their number; 0 means one for each processor.
	Workers int
}

// Run implements Executor.
func (l Local) Run(ctx context.Context, jobs []Job, done func(int, Output) error) error {
	workers := l.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return Deal(ctx, jobs, workers, func(ctx context.Context, _ int, j Job) (Output, error) { return guarded(ctx, j) }, done)
}

// Deal keeps Executor's contract for a number of feeders, each of which takes
// the next job and calls run with its own index.
func Deal(ctx context.Context, jobs []Job, feeders int, run func(ctx context.Context, feeder int, j Job) (Output, error), done func(int, Output) error) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)

	var (
		next    atomic.Int64
		turn    sync.Mutex
		running sync.WaitGroup
	)
	feed := func(feeder int) {
		for ctx.Err() == nil {
			index := int(next.Add(1)) - 1
			if index >= len(jobs) {
				return
			}
			output, err := run(ctx, feeder, jobs[index])
			turn.Lock()
			if err == nil && ctx.Err() == nil {
				err = done(index, output)
			}
			if err != nil {
				fail(err)
			}
			turn.Unlock()
		}
	}
	for feeder := 1; feeder < min(feeders, len(jobs)); feeder++ {
		running.Go(func() { feed(feeder) })
	}
	feed(0)
	running.Wait()
	return context.Cause(ctx)
}
