package simulate

import (
	"context"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/storage/envelope"
)

func init() { job.Register(new(tableJob), new(Table)) }

// A Table holds the summaries of the series that did not fail.
type Table struct {
	// Size is the length of one summary, and Streams tells which series each one is.
	Size    int
	Streams []int
	// Values are batches of Size rows.
	Values envelope.Floats
}

// JobOutput implements job.Output.
func (*Table) JobOutput() {}

// Len returns the number of summaries.
func (t *Table) Len() int { return len(t.Streams) }

// Batch returns the summaries from b·Lanes on.
func (t *Table) Batch(b int) []k.Row { return k.Rows(t.Values)[b*t.Size:][:t.Size] }

// At returns element i of summary j.
func (t *Table) At(j, i int) float64 { return float64(t.Batch(j / k.Lanes)[i][j%k.Lanes]) }

func (t *Table) add(summaries []k.Row, lane, stream int) {
	n := t.Len()
	if n%k.Lanes == 0 {
		t.Values = append(t.Values, make([]float32, t.Size*k.Lanes)...)
	}
	into := t.Batch(n / k.Lanes)
	for i := range into {
		into[i][n%k.Lanes] = summaries[i][lane]
	}
	t.Streams = append(t.Streams, stream)
}

// A tableJob summarises one series at each θ.
type tableJob struct {
	Source Source
	Key    uint64
	First  int
	Thetas [][]float64
}

func (j *tableJob) Run(ctx context.Context) (job.Output, error) {
	runner, err := j.Source.NewRunner()
	if err != nil {
		return nil, err
	}
	return runner.Run(ctx, j.Key, j.First, len(j.Thetas), j.Thetas...)
}

// Tabulate summarises one series at each θ, in jobs. progress may be nil.
func (s Source) Tabulate(ctx context.Context, executor job.Executor, key uint64, thetas [][]float64, progress func(done, total int)) (*Table, error) {
	const perJob = 4 * k.Lanes
	var jobs []job.Job
	for first := 0; first < len(thetas); first += perJob {
		jobs = append(jobs, &tableJob{s, key, first, thetas[first:min(first+perJob, len(thetas))]})
	}
	parts, done := make([]*Table, len(jobs)), 0
	if err := job.Each(ctx, executor, jobs, func(index int, part *Table) error {
		if parts[index], done = part, done+1; progress != nil {
			progress(done, len(jobs))
		}
		return nil
	}); err != nil {
		return nil, err
	}
	whole := &Table{Size: parts[0].Size}
	for _, part := range parts {
		for j, stream := range part.Streams {
			whole.add(part.Batch(j/k.Lanes), j%k.Lanes, stream)
		}
	}
	return whole, nil
}
