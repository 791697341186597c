package exact

import (
	"context"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A route is the way to a series' likelihood.
type route int

const (
	// direct: nothing is left to chance once the series is known, so one run gives the likelihood.
	direct route = iota
	// integrated: all chance lies in a few draws at the start, the random effects.
	integrated
	// filtered: chance enters all along, which takes a particle filter.
	filtered
	// formula: the model has its likelihood in closed form.
	formula
)

// mostEffects is the number of random effects beyond which Laplace's approximation costs too much.
const mostEffects = 12

// A record is one series as the jobs carry it.
type record struct {
	Design series.Design
	// Values holds the rows up to the last observed one, row after row.
	Values  []float64
	Columns int
	Route   route
	// Effects is the number of draws at the start, on the integrated route.
	Effects int
}

func newRecord(m *model.Model, s series.Series) record {
	r := record{Design: m.DesignOf(s), Columns: len(s.Values)}
	for t := range s.Rows() {
		for _, column := range s.Values {
			r.Values = append(r.Values, column[t])
		}
	}
	for r.rows() > 0 && isGap(r.row(r.rows()-1)) {
		r.Values = r.Values[:len(r.Values)-r.Columns]
	}
	return r
}

func (r *record) rows() int { return len(r.Values) / r.Columns }

func (r *record) row(t int) []float64 { return r.Values[t*r.Columns:][:r.Columns] }

func isGap(row []float64) bool {
	return !slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) })
}

// A runner takes a process through one series, and counts the work.
type runner struct {
	*record
	process model.Process
	dice    dice
	theta   []k.Row
	state   []k.Row
	scratch [2]k.Row
	// advances counts the calls of Advance, and reached the most rows that any run has survived.
	advances, reached int
	// workBefore is the process's work at the restart.
	workBefore int
}

func newRunner(m *model.Model, r *record) (*runner, error) {
	process, err := m.NewProcess(m.ConstantValues(), r.Design)
	if err != nil {
		return nil, err
	}
	return &runner{record: r, process: process, theta: make([]k.Row, len(m.Parameters)), state: make([]k.Row, process.StateSize())}, nil
}

// restart gives the runner new streams, and forgets its counts.
func (r *runner) restart(key uint64, stream int) {
	r.dice.streams.Seed(key, stream*k.Lanes)
	r.dice.plain, r.dice.others, r.advances, r.reached = 0, 0, 0, 0
	r.workBefore = r.process.Work()
}

// work counts the operations on rows since the restart.
func (r *runner) work() int {
	const ofWeights = 10
	return r.process.Work() - r.workBefore + r.advances*(2*len(r.state)+ofWeights) + r.dice.work()
}

// setTheta gives each lane its θ. Lanes beyond the list take its last.
func (r *runner) setTheta(thetas ...[]float64) {
	for i := range r.theta {
		fill(&r.theta[i], float32(thetas[len(thetas)-1][i]))
		for l, theta := range thetas {
			r.theta[i][l] = float32(theta[i])
		}
	}
	r.process.SetTheta(r.theta)
}

func (r *runner) advance(state []k.Row, t int, observed []float64, logWeight *k.Row) {
	r.advances++
	r.process.Advance(state, t, observed, &r.dice, logWeight)
	r.dice.loaded, r.dice.lattice = nil, nil
}

// pass returns each lane's log likelihood in one run through the series, whose
// first draws are made from effects.
func (r *runner) pass(effects []k.Row) (total [k.Lanes]float64) {
	const atOnce = 16 // rows whose sum single precision holds well
	logWeight, sum := r.scratch[:1], r.scratch[1:]
	r.dice.loaded = effects
	for first := 0; first < r.rows(); first += atOnce {
		sum[0] = zero[0]
		for t := first; t < min(first+atOnce, r.rows()); t++ {
			r.advance(r.state, t, r.row(t), &logWeight[0])
			if top := k.AddLogWeights(sum, logWeight); !isFinite(float64(top)) {
				for l := range total {
					total[l] = impossible
				}
				return total
			}
			r.reached = max(r.reached, t+1)
		}
		for l, w := range &sum[0] {
			total[l] += float64(w)
		}
	}
	return total
}

// findRoute watches where a run at θ draws. It fails once the run looks set to take more than some work.
func (r *runner) findRoute(ctx context.Context, theta []float64, most float64) error {
	r.restart(0, 0)
	r.setTheta(theta)
	for t := range r.rows() {
		r.advance(r.state, t, r.row(t), &r.scratch[1])
		if t == 0 {
			r.Effects = r.dice.plain
		}
		if r.dice.others > 0 || r.dice.plain > min(r.Effects, mostEffects) {
			r.Route, r.Effects = filtered, 0
			return nil
		}
		if work := float64(r.work()); work > most/16 && work*float64(r.rows())/float64(t+1) > most {
			return errOutOfWork
		} else if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	if r.Route = direct; r.Effects > 0 {
		r.Route = integrated
	}
	return nil
}
