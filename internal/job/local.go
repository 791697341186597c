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
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)

	var (
		next    atomic.Int64
		turn    sync.Mutex
		running sync.WaitGroup
	)
	work := func() {
		for ctx.Err() == nil {
			index := int(next.Add(1)) - 1
			if index >= len(jobs) {
				return
			}
			output, err := guarded(ctx, jobs[index])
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
	for range min(workers, len(jobs)) - 1 {
		running.Go(work)
	}
	work()
	running.Wait()
	return context.Cause(ctx)
}
