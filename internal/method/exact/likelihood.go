package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
)

// Work is counted in operations on a row of 64 lanes, and never in time, so
// that a result is the same on any machine. A core does some 80 million a second.
const (
	// jobWork is what makes a job worth sending, and longJob what makes it worth cutting.
	jobWork, longJob = 3e5, 3e7
	// spread is the number of jobs that a step is cut into, if it is large enough.
	spread = 32

	// leastRuns is the fewest likelihoods that give a posterior.
	leastRuns                     = 900
	leastParticles, mostParticles = 64, 1 << 16
)

// A likelihood hands θ to the workers, and keeps the account of the work.
type likelihood struct {
	executor job.Executor
	// job has all but the θ, the particles and the key.
	job  likelihoodJob
	seed uint64
	// noisy is set when some series' likelihood is only estimated.
	noisy     bool
	particles int
	// variance is that of the log likelihood, as last measured.
	variance float64

	// cost is the recent work for one θ, at the present number of particles.
	cost        float64
	work, limit float64
	jobs, runs  int
	reached     []int
	report      func()
}

func newLikelihood(p *problem, limit float64) *likelihood {
	l := &likelihood{
		executor: p.Env.Executor, seed: p.Settings.Seed, particles: leastParticles, variance: math.Inf(1), limit: limit,
		job:     likelihoodJob{Model: job.Model{Model: p.Model}, Records: p.records, Rough: true, Starts: make([]outline, len(p.records)), benches: &sync.Pool{}},
		reached: make([]int, len(p.records)),
	}
	l.noisy = l.takes(integrated) || l.takes(filtered)
	return l
}

func (l *likelihood) takes(way route) bool {
	return slices.ContainsFunc(l.job.Records, func(r record) bool { return r.Route == way })
}

// estimate gives each point that the prior allows a fresh estimate, with some times the usual particles.
func (l *likelihood) estimate(ctx context.Context, points []point, times int) error {
	var allowed []*point
	for i := range points {
		if points[i].logPrior != impossible {
			allowed = append(allowed, &points[i])
		}
	}
	if len(allowed) == 0 {
		return nil
	}
	work := l.cost * float64(times*len(allowed))
	if l.work+work > l.limit {
		return errOutOfWork
	}
	size := int(math.Ceil(float64(len(allowed)) / max(1, min(work/jobWork, spread), work/longJob)))
	if l.takes(direct) || l.takes(integrated) {
		size = k.Blocks(size) * k.Lanes
	}
	parts := slices.Collect(slices.Chunk(allowed, min(size, 2048)))
	jobs := make([]job.Job, len(parts))
	for i, part := range parts {
		j := l.job
		j.Careful, j.Leads = j.Careful || times > 1, i == 0 && len(part) >= k.Lanes/2
		j.Particles, j.Key = times*l.particles, k.Key(l.seed, "likelihood", uint64(l.jobs+i))
		for _, p := range part {
			j.Thetas = append(j.Thetas, p.theta)
		}
		jobs[i] = j
	}
	spent := 0
	err := job.Each(ctx, l.executor, jobs, func(i int, out likelihoodOutput) error {
		for j, e := range out.Estimates {
			parts[i][j].estimate = e
		}
		for s, rows := range out.Reached {
			l.reached[s] = max(l.reached[s], rows)
		}
		if spent += out.Work; jobs[i].(likelihoodJob).Leads {
			l.job.Starts = out.Ends
		}
		l.report()
		return nil
	})
	// The sampler has work of its own for each point.
	d := len(points[0].z)
	work = float64(spent + len(allowed)*(200+d*d))
	if times == 1 && (len(allowed) >= k.Lanes/2 || len(allowed) >= 16 && l.takes(filtered) || l.cost == 0) {
		l.cost = work / float64(len(allowed))
	}
	l.work, l.jobs, l.runs = l.work+work, l.jobs+len(jobs), l.runs+len(allowed)
	return err
}

// affords tells whether the rest of a run that has reached a power fits the limit, at a cost for each θ.
func (l *likelihood) affords(cost, power float64) bool {
	return l.work+cost*(leastRuns-800*math.Log2(max(power, 1e-3))) <= l.limit
}

// multiplyParticles takes that many times the particles, and tells whether they could be afforded.
func (l *likelihood) multiplyParticles(times, power float64) bool {
	particles := k.Blocks(int(times*float64(l.particles))) * k.Lanes
	cost := l.cost * float64(particles) / float64(l.particles)
	if particles > mostParticles || !l.affords(cost, power) {
		return false
	}
	l.variance *= float64(l.particles) / float64(particles)
	l.particles, l.cost = particles, cost
	return true
}

// luck is how much a population's tempered log likelihood may rise by keeping its luckiest estimates.
func (l *likelihood) luck(power float64) float64 {
	if !l.noisy {
		return 0
	}
	return l.variance * power * power / 2
}

// tune makes the estimates more careful, and then adds particles, until the log
// likelihood's variance at these points, once tempered by power, is near 1. There
// samplers are most efficient.
func (l *likelihood) tune(ctx context.Context, points []point, power float64) error {
	pairs, wanted := 12, 2.0
	if power == 1 {
		pairs, wanted = 24, 1
	}
	if !l.noisy || power < 1 && l.variance*power*power < wanted/2 {
		return nil
	}
	for {
		twice := make([]point, 2*pairs)
		for i := range twice {
			twice[i] = points[i/2*len(points)/pairs]
		}
		if err := l.estimate(ctx, twice, 1); err != nil {
			return err
		}
		tempered := 0.0
		for pair := range slices.Chunk(twice, 2) {
			const most = 12 // one wild pair must not decide
			if gap := power * (pair[0].LogLikelihood - pair[1].LogLikelihood); gap*gap/2 < most {
				tempered += gap * gap / 2 / float64(pairs)
			} else {
				tempered += most / float64(pairs)
			}
		}
		l.variance = tempered / (power * power)
		switch excess := tempered / wanted; {
		case l.particles > leastParticles && !l.affords(l.cost/2, power):
			return tooNoisy(l.particles)
		case excess < 1.3:
			return nil
		case l.job.Rough && l.takes(integrated):
			l.job.Rough = false
		case !l.job.Careful && l.takes(filtered):
			l.job.Careful = true
		case l.multiplyParticles(min(excess, 4), power):
			if excess < 3 {
				return nil
			}
		case tempered < 3:
			return nil
		default:
			return tooNoisy(l.particles)
		}
	}
}
