package simulate

import (
	"context"
	"math"
	"reflect"
	"sync"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

func init() { job.Register(new(valuesJob), new(Values)) }

// Together is a plain value from which a worker can simulate several series
// that share their θ. Their rows follow one another, and so do the columns:
// cell c·rows + t is column c at row t. Gaps hold zeros.
type Together struct {
	Model   job.Model
	Designs []series.Design
}

func (t Together) rows() (rows int) {
	for _, d := range t.Designs {
		rows += d.Rows
	}
	return rows
}

// Cells lays observed series out as the simulations are, the same in every lane.
// Of each it takes as many rows as its design has.
func (t Together) Cells(observed []series.Series) []k.Row {
	var cells []k.Row
	for c := range t.Model.Columns {
		for i, s := range observed {
			for _, value := range s.Values[c][:t.Designs[i].Rows] {
				if cells = append(cells, k.Row{}); !math.IsNaN(value) {
					k.Fill(cells[len(cells)-1:], float32(value))
				}
			}
		}
	}
	return cells
}

// A Simulator simulates for one goroutine.
type Simulator struct {
	Together
	// batches has one for each design; neighbours with the same design share theirs.
	batches []*model.Batch
}

// NewSimulator returns a simulator of the series.
func (t Together) NewSimulator() *Simulator {
	s := &Simulator{Together: t}
	for i, d := range t.Designs {
		if i > 0 && reflect.DeepEqual(d, t.Designs[i-1]) {
			s.batches = append(s.batches, s.batches[i-1])
		} else {
			s.batches = append(s.batches, t.Model.NewBatchOn(d))
		}
	}
	return s
}

// Run fills cells as model.Batch's Run does its values. A lane fails if any of its series does.
func (s *Simulator) Run(ctx context.Context, cells []k.Row, key uint64, first int, thetas ...[]float64) (failed [k.Lanes]bool, err error) {
	columns, rows, row := len(s.Model.Columns), s.rows(), 0
	for i, b := range s.batches {
		if err := ctx.Err(); err != nil {
			return failed, err
		}
		if err := b.Run(k.Key(key, "series", uint64(i)), first, thetas...); err != nil {
			return failed, err
		}
		gaps := s.Designs[i].Gaps
		for j := range b.Values {
			if cell := &cells[j%columns*rows+row+j/columns]; gaps != nil && gaps[j] {
				*cell = k.Row{}
			} else {
				*cell = b.Values[j]
			}
		}
		for lane := range failed {
			failed[lane] = failed[lane] || b.Failed[lane]
		}
		row += b.Rows
	}
	return failed, nil
}

// Values are the cells of some batches, with a mark for each lane that failed.
type Values struct {
	Cells  envelope.Floats
	Failed []bool
}

// JobOutput implements job.Output.
func (*Values) JobOutput() {}

// A valuesJob simulates at each θ.
type valuesJob struct {
	Together Together
	Key      uint64
	First    int
	Thetas   [][]float64
	// simulators, which stays in its process, spares the jobs of one call compiling a model for each design again.
	simulators *sync.Pool
}

func (j *valuesJob) Run(ctx context.Context) (job.Output, error) {
	pool := j.simulators
	if pool == nil {
		pool = new(sync.Pool)
	}
	simulator, ok := pool.Get().(*Simulator)
	if !ok {
		simulator = j.Together.NewSimulator()
	}
	defer pool.Put(simulator)
	size := j.Together.rows() * len(j.Together.Model.Columns)
	out := &Values{Cells: k.Flat(make([]k.Row, size*k.Blocks(len(j.Thetas))))}
	for at := 0; at < len(j.Thetas); at += k.Lanes {
		failed, err := simulator.Run(ctx, k.Rows(out.Cells)[at/k.Lanes*size:][:size], j.Key, j.First+at, j.Thetas[at:]...)
		if err != nil {
			return nil, err
		}
		out.Failed = append(out.Failed, failed[:min(k.Lanes, len(j.Thetas)-at)]...)
	}
	return out, nil
}

// Simulate simulates once at each θ, in jobs enough for many workers, and returns their outputs in order.
func (t Together) Simulate(ctx context.Context, executor job.Executor, key uint64, thetas [][]float64, progress func(done int)) ([]*Values, error) {
	const leastJobs, mostRowsInReply = 128, 3000
	size := k.Lanes * max(1, min(k.Blocks(len(thetas))/leastJobs, mostRowsInReply/(t.rows()*len(t.Model.Columns))))
	var jobs []job.Job
	simulators := new(sync.Pool)
	for first := 0; first < len(thetas); first += size {
		jobs = append(jobs, &valuesJob{t, key, first, thetas[first:min(first+size, len(thetas))], simulators})
	}
	parts, done := make([]*Values, len(jobs)), 0
	return parts, job.Each(ctx, executor, jobs, func(index int, part *Values) error {
		parts[index], done = part, done+len(part.Failed)
		progress(done)
		return nil
	})
}
