package checks

import (
	"context"
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

func init() { job.Register(new(checkJob), new(checkOutput)) }

// A checkJob simulates a series of each design at each θ, and describes it. It
// holds none of the observed values.
type checkJob struct {
	Model   job.Model
	Designs []series.Design
	// Profile asks for features, and Source, unless nil, for summaries.
	Profile bool
	Source  *simulate.Source
	// Columns is how many of the first columns to send back, each from its design's row in From if that is set.
	Columns int
	From    []int

	Key    uint64
	First  int
	Thetas [][]float64
}

// A checkOutput has what became of each design.
type checkOutput struct {
	Thetas    [][]float64
	Series    []runs
	Summaries [][]float64
	// Causes has an entry for each simulation that failed.
	Causes []model.Failure
}

// Runs have an entry for each θ. Those of a failed simulation are empty.
type runs struct {
	Failed   []bool
	Features [][]float64
	// A path holds its columns one after another.
	Paths [][]float32
}

// JobOutput implements job.Output.
func (*checkOutput) JobOutput() {}

// Run implements job.Job.
func (j *checkJob) Run(ctx context.Context) (_ job.Output, err error) {
	var summarise summary.Func
	if j.Source != nil {
		if summarise, err = j.Source.NewFunc(); err != nil {
			return nil, err
		}
	}
	m, out := j.Model.Model, &checkOutput{Series: make([]runs, len(j.Designs))}
	for s, design := range j.Designs {
		batch, key, from := m.NewBatchOn(design), j.Key, 0
		if s > 0 {
			key = k.Key(j.Key, "series", uint64(s))
		}
		if j.From != nil {
			from = j.From[s]
		}
		var profiler *diagnose.LaneProfiler
		if j.Profile {
			profiler = diagnose.NewLaneProfiler(design, len(m.Columns), m.Counts)
		}
		into := &out.Series[s]
		for thetas := range slices.Chunk(j.Thetas, k.Lanes) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if err := batch.Run(key, j.First+len(into.Failed), thetas...); err != nil {
				return nil, err
			}
			for lane, failed := range batch.Failed[:len(thetas)] {
				var features []float64
				var path []float32
				if failed {
					out.Causes = append(out.Causes, batch.Causes[lane])
				} else if path = pathOf(batch.Values[from*len(m.Columns):], lane, j.Columns, len(m.Columns)); j.Profile {
					features = profiler.Features(batch.Values, lane)
				}
				into.Failed, into.Features, into.Paths = append(into.Failed, failed), append(into.Features, features), append(into.Paths, path)
			}
			// This comes last because it may overwrite the values.
			if summarise != nil {
				out.addSummaries(summarise(batch.Values), batch.Failed[:len(thetas)])
			}
		}
	}
	return out, nil
}

func pathOf(values []k.Row, lane, kept, columns int) []float32 {
	path := make([]float32, 0, len(values)/columns*kept)
	for c := range kept {
		for cell := c; cell < len(values); cell += columns {
			path = append(path, values[cell][lane])
		}
	}
	return path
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

func (out *checkOutput) tallies() []diagnose.Tally {
	tallies := make([]diagnose.Tally, len(out.Thetas))
	for i, theta := range out.Thetas {
		tallies[i] = diagnose.Tally{Theta: theta, Total: len(out.Series)}
		for _, s := range out.Series {
			if s.Failed[i] {
				tallies[i].Failed++
			}
		}
	}
	return tallies
}

// succeeded leaves out the empty entries of failed simulations.
func succeeded[T any](all [][]T) [][]T {
	return slices.DeleteFunc(slices.Clone(all), func(one []T) bool { return len(one) == 0 })
}

func (c *checker) newJob(purpose string, thetas [][]float64) checkJob {
	j := checkJob{Model: job.Model{Model: c.Model}, Key: k.Key(c.Settings.Seed, purpose, 0), Thetas: thetas}
	for _, s := range c.observed {
		j.Designs = append(j.Designs, c.Model.DesignOf(s))
	}
	return j
}

// run splits each whole job among the workers, joins its outputs in order, and counts the simulations.
func (c *checker) run(ctx context.Context, wholes ...checkJob) ([]*checkOutput, error) {
	const partsOfEach = 4
	var jobs []job.Job
	var into []*checkOutput
	joined := make([]*checkOutput, len(wholes))
	for i, whole := range wholes {
		joined[i] = &checkOutput{Thetas: whole.Thetas, Series: make([]runs, len(whole.Designs))}
		c.result.Simulations += k.Lanes * k.Blocks(len(whole.Thetas))
		size := k.Lanes * max(k.Blocks(len(whole.Thetas)/partsOfEach), 1)
		for first := 0; first < len(whole.Thetas); first += size {
			part := whole
			part.First, part.Thetas = first, whole.Thetas[first:min(first+size, len(whole.Thetas))]
			if first >= leastSimulations { // summaries cost more than all the rest
				part.Source = nil
			}
			jobs, into = append(jobs, &part), append(into, joined[i])
		}
	}
	if len(jobs) == 0 {
		return joined, nil
	}
	parts, done := make([]*checkOutput, len(jobs)), 0
	if err := job.Each(ctx, c.Env.Executor, jobs, func(index int, part *checkOutput) error {
		parts[index], done = part, done+1
		c.Env.Progress(analysis.Progress{Stage: analysis.Checking, Done: done, Total: len(jobs)})
		return nil
	}); err != nil {
		return nil, err
	}
	for i, part := range parts {
		into[i].Summaries, into[i].Causes = append(into[i].Summaries, part.Summaries...), append(into[i].Causes, part.Causes...)
		for s, own := range part.Series {
			all := &into[i].Series[s]
			all.Failed, all.Features, all.Paths = append(all.Failed, own.Failed...), append(all.Features, own.Features...), append(all.Paths, own.Paths...)
		}
	}
	return joined, nil
}
