// Package jobtest helps to test that a result does not depend on its executor.
package jobtest

import (
	"context"
	"slices"

	"github.com/dire-go/dire/internal/job"
)

// OverTheWire runs jobs as a worker in another process would, the last one first.
type OverTheWire struct{}

// Run implements job.Executor.
func (OverTheWire) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) error {
	for index, j := range slices.Backward(jobs) {
		message, err := job.Encode(j)
		if err != nil {
			return err
		}
		output, err := job.Decode(job.Serve(ctx, message))
		if err != nil {
			return err
		}
		if err := done(index, output); err != nil {
			return err
		}
	}
	return nil
}
