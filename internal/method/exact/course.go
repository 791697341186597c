package exact

import (
	"context"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

// The limits of a course, in numbers held: by all of it, by one job's output, and by one filter's history.
const mostDraws, mostJobDraws, mostHistory = 8 << 20, 120_000, 16 << 20

// A coursePlan is the jobs that follow one series.
type coursePlan struct {
	record    record
	variables []string
	// cost is the work of one pass through the series.
	cost float64
	// stateSize is the number of values that a particle holds.
	stateSize   int
	first, last int
}

// course gives the states, the fit, the forecast and the residuals of every series,
// or nil if even the smallest filter's history would not fit in memory.
func (s *sampler) course(ctx context.Context, found *posterior.Posterior) (*analysis.Course, error) {
	plans, cells := make([]coursePlan, len(s.records)), 0
	for i := range plans {
		var err error
		if plans[i], err = s.planCourse(ctx, i); err != nil {
			return nil, err
		}
		if r := plans[i].record; r.Route == filtered && r.rows()*plans[i].stateSize*k.Lanes > 2*mostHistory {
			return nil, nil
		}
		cells += plans[i].record.Design.Rows * (len(plans[i].variables) + len(s.Model.Columns))
	}
	draws := min(max(mostDraws/cells/k.Lanes, 1), 16) * k.Lanes
	thetas := found.Sample(draws, s.Settings.Seed)
	var jobs []job.Job
	for i := range plans {
		if draws*cells > 4*mostDraws {
			plans[i].variables = nil
		}
		plans[i].first = len(jobs)
		jobs = append(jobs, s.courseJobs(plans[i], thetas, len(jobs))...)
		plans[i].last = len(jobs)
	}
	outputs := make([]courseOutput, len(jobs))
	if err := job.Each(ctx, s.executor, jobs, func(i int, out courseOutput) error { outputs[i] = out; return nil }); err != nil {
		return nil, err
	}
	course, total, rows := &analysis.Course{}, 0.0, 0
	for i, plan := range plans {
		s.addTracks(course, i, plan, outputs[plan.first:plan.last])
		s.addResiduals(course, i, outputs[plan.first:plan.last])
		for t := s.Model.Given; t < plan.record.rows(); t++ {
			var scores []float32
			for _, out := range outputs[plan.first:plan.last] {
				scores = append(scores, out.Scores[t]...)
			}
			if score, ok := heldOutScore(scores); ok && !isGap(plan.record.row(t)) {
				total, rows = total+score, rows+1
			}
		}
	}
	if score := total / float64(rows); isFinite(score) {
		course.PredictiveScore = &score
	}
	return course, nil
}

// horizon is the number of rows to forecast after the last observed one.
func (s *sampler) horizon(r record) int {
	switch scenario := r.Design.Rows - r.rows(); {
	case s.Settings.Horizon > 0:
		return s.Settings.Horizon
	case scenario > 0:
		return scenario
	}
	return min(max(r.rows()/5, 1), 50)
}

// planCourse extends a series by its horizon, or by as much of it as the model's limits allow.
func (s *sampler) planCourse(ctx context.Context, series int) (coursePlan, error) {
	r := s.records[series]
	more := min(r.rows()+s.horizon(r), model.MaxRows) - r.Design.Rows
	for ; ; more /= 2 {
		r.Design = s.Model.DesignAhead(s.observed[series], more)
		probe, err := newRunner(s.Model, &r)
		if err == nil {
			err = probe.findRoute(ctx, s.example, math.Inf(1))
			return coursePlan{record: r, variables: probe.process.Variables(), stateSize: len(probe.state), cost: float64(probe.work() / max(probe.advances, 1) * r.rows())}, err
		} else if more <= 0 {
			return coursePlan{}, err
		}
	}
}

func (s *sampler) courseJobs(plan coursePlan, thetas [][]float64, first int) (jobs []job.Job) {
	r := plan.record
	j := courseJob{Model: s.job.Model, Record: r, States: len(plan.variables), Paths: 1, Draws: s.particles / particlesPerDraw, Careful: s.job.Careful}
	width := j.States + r.Columns
	predicts := len(thetas)
	// affordable is the number of filters that take about a tenth as long as the posterior did.
	affordable := func() int {
		return int(max(s.work/10, 8e6) / float64(len(s.records)) / (1.5 * plan.cost * float64(j.Particles/k.Lanes)))
	}
	switch r.Route {
	case integrated:
		j.Particles = cycle * k.Lanes
		runs := max(len(thetas)/4, k.Lanes)
		j.Paths, thetas, predicts = len(thetas)/runs, thetas[:runs], min(max(affordable()/8, 4), 16)
	case filtered:
		paths, particles := len(thetas), s.particles
		// A short series can afford more paths, which a width with heavy tails needs, and
		// better filters, whose paths are less biased at a surprising row.
		if r.Design.Rows*width*len(s.records) <= 1000 {
			paths, particles, j.Careful = 3*paths, max(particles, 2*leastParticles), true
		}
		j.Particles = max(min(particles, mostHistory/(r.rows()*(plan.stateSize+1)))/k.Lanes, 1) * k.Lanes
		// Paths of one filter share the rows that lie about as far back as it has particles.
		least := min(max(256*r.rows()/j.Particles, 128), 256)
		runs := min(max(affordable(), least/len(s.records), 16), max(least, 6*r.rows()), len(thetas))
		j.Paths, thetas, predicts = min((paths+runs-1)/runs, k.Lanes), thetas[:runs], min(max(runs/8, 16), 64)
	}
	size := min(max(mostJobDraws/(r.Design.Rows*(width+1)*j.Paths), 1), len(thetas))
	if r.Route == filtered {
		size = min(size, max(len(thetas)*len(s.records)/16, 1))
	} else if size > k.Lanes {
		size -= size % k.Lanes
	}
	done := 0
	for part := range slices.Chunk(thetas, size) {
		j.Thetas, j.Key = part, k.Key(s.Settings.Seed, "course", uint64(first+len(jobs)))
		j.Predicts = (done+len(part))*predicts/len(thetas) - done*predicts/len(thetas)
		jobs, done = append(jobs, j), done+len(part)
	}
	return jobs
}
