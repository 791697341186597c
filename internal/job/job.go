// Package job is the contract between the method and whatever runs its work:
// goroutines, web workers or a cluster.
package job

import (
	"context"
	"fmt"
)

// A Job is a plain value that describes a piece of work. Its output depends on
// its fields alone, so it may run anywhere, in any order, and more than once.
type Job interface {
	// Run does the work. It must not change the job.
	Run(ctx context.Context) (Output, error)
}

// An Output is the plain value that a job gives.
type Output interface {
	// JobOutput marks the types that can be sent back from a worker.
	JobOutput()
}

// An Executor runs jobs.
type Executor interface {
	// Run calls done once for each job, one call at a time and in any order,
	// and returns after the last or at the first error of a job, of done or of ctx.
	Run(ctx context.Context, jobs []Job, done func(index int, output Output) error) error
}

// Each runs jobs whose outputs all have the type O.
func Each[O Output](ctx context.Context, executor Executor, jobs []Job, done func(index int, output O) error) error {
	return executor.Run(ctx, jobs, func(index int, output Output) error {
		typed, ok := output.(O)
		if !ok {
			return fmt.Errorf("a worker answered a %T with a %T: restart it with this version", jobs[index], output)
		}
		return done(index, typed)
	})
}

// guarded runs a job and reports a panic, such as one in a user's simulator, as an error.
func guarded(ctx context.Context, j Job) (output Output, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a job failed: %v", cause)
		}
	}()
	return j.Run(ctx)
}
