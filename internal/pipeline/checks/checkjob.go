package checks

import (
	"context"
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/summary"
)

func init() { job.Register(new(checkJob), new(checkOutput)) }

// A checkJob simulates one series at each θ and describes it. Like every job,
// it holds none of the observed values.
type checkJob struct {
	// Source gives no summaries if its own has no name.
	Source simulate.Source
	// Gaps is nil when no features are wanted.
	Gaps [][]bool
	// PathRows is how many of the last rows to send back, of the plotted columns.
	PathRows int

	Key    uint64
	First  int
	Thetas [][]float64
}

// A checkOutput has a tally for each θ, and the rest for each series that did not fail.
type checkOutput struct {
	diagnose.Simulations
	Paths   [][][]float64
	Tallies []diagnose.Tally
}

// JobOutput implements job.Output.
func (*checkOutput) JobOutput() {}

// Run implements job.Job.
func (j *checkJob) Run(ctx context.Context) (_ job.Output, err error) {
	m := j.Source.Model.Model
	var summarise summary.Func
	if j.Source.Summary.Name != "" {
		if summarise, err = j.Source.NewFunc(); err != nil {
			return nil, err
		}
	}
	batch, profiler, out := m.NewBatch(j.Source.Rows), diagnose.NewProfiler(j.Gaps, m.Counts), new(checkOutput)
	columns := make([][]float64, len(m.Columns))
	if j.Gaps == nil {
		columns = columns[:min(len(columns), plottedColumns)]
	}
	for thetas := range slices.Chunk(j.Thetas, k.Lanes) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := batch.Run(j.Key, j.First+len(out.Tallies), thetas...); err != nil {
			return nil, err
		}
		for lane, theta := range thetas {
			out.Tallies = append(out.Tallies, diagnose.Tally{Theta: theta, Total: 1})
			if batch.Failed[lane] {
				out.Tallies[len(out.Tallies)-1].Failed = 1
				continue
			}
			for c := range columns {
				columns[c] = columns[c][:0]
				for cell := c; cell < len(batch.Values); cell += len(m.Columns) {
					columns[c] = append(columns[c], float64(batch.Values[cell][lane]))
				}
			}
			j.describe(out, profiler, columns)
		}
		// This comes last because it may overwrite the values.
		if summarise != nil {
			out.addSummaries(summarise(batch.Values), batch.Failed[:len(thetas)])
		}
	}
	return out, nil
}

func (j *checkJob) describe(out *checkOutput, profiler *diagnose.Profiler, columns [][]float64) {
	if j.Gaps != nil {
		out.Features = append(out.Features, profiler.Features(columns))
	}
	if j.PathRows > 0 {
		var path [][]float64
		for _, column := range columns[:min(len(columns), plottedColumns)] {
			path = append(path, slices.Clone(column[len(column)-j.PathRows:]))
		}
		out.Paths = append(out.Paths, path)
	}
}

func (out *checkOutput) addSummaries(summaries []k.Row, failed []bool) {
	for lane := range failed {
		values := laneOf(summaries, lane)
		if !failed[lane] && !slices.ContainsFunc(values, func(v float64) bool { return !(v*v < 1e36) }) {
			out.Summaries = append(out.Summaries, values)
		}
	}
}

func laneOf(rows []k.Row, lane int) []float64 {
	values := make([]float64, len(rows))
	for i := range rows {
		values[i] = float64(rows[i][lane])
	}
	return values
}

// runCheckJobs splits each whole job among the workers, and joins its outputs in order.
func (s checker) runCheckJobs(ctx context.Context, wholes ...checkJob) ([]*checkOutput, error) {
	const partsOfEach = 4
	var jobs []job.Job
	var into []*checkOutput
	joined := make([]*checkOutput, len(wholes))
	for i, whole := range wholes {
		joined[i] = new(checkOutput)
		size := k.Lanes * k.Blocks(len(whole.Thetas)/partsOfEach)
		for first := 0; first < len(whole.Thetas); first += size {
			part := whole
			part.First, part.Thetas = first, whole.Thetas[first:min(first+size, len(whole.Thetas))]
			if first >= leastCheckSeries { // summaries cost more than all the rest
				part.Source.Summary = summary.Summary{}
			}
			jobs, into = append(jobs, &part), append(into, joined[i])
		}
	}
	parts, done := make([]*checkOutput, len(jobs)), 0
	if err := job.Each(ctx, s.Env.Executor, jobs, func(index int, part *checkOutput) error {
		parts[index], done = part, done+1
		s.Env.Progress(analysis.Progress{Stage: analysis.Checking, Done: done, Total: len(jobs)})
		return nil
	}); err != nil {
		return nil, err
	}
	for i, part := range parts {
		whole := into[i]
		whole.Features, whole.Summaries = append(whole.Features, part.Features...), append(whole.Summaries, part.Summaries...)
		whole.Paths, whole.Tallies = append(whole.Paths, part.Paths...), append(whole.Tallies, part.Tallies...)
	}
	return joined, nil
}
