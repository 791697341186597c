package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A sample is the draws of adaptive multiple importance sampling: each is
// weighed against the mixture of all the proposals so far.
type sample struct {
	points []point
	// proposals made counts[i] of the draws each, those outside the prior included.
	proposals []*mixture
	counts    []float64
	// logDensities[i][j] is proposal i's at point j.
	logDensities [][]float64

	logWeights, weights []float64
	// hopes holds how much higher each point's log likelihood may be than its estimate.
	hopes []float64
}

// A grade says how well a sample pins the posterior down.
type grade struct {
	size float64
	// error is the largest standard error, of a mean in SDs or of an SD as a share of itself.
	error float64
}

// The effective sizes that are aimed at, when runs are dear and when they are
// cheap, and the least that is an answer when the work runs out.
const dearSize, cheapSize, leastSize = 400, 2000, 150

// weigh draws from the surveys' mixtures, and then from better ones, until the sample is good.
func (s *sampler) weigh(ctx context.Context, core, wider *mixture) (*sample, error) {
	const mostRounds, mostDraws = 16, 200_000
	s.job.Rough = false
	widerShare := 0.1
	if s.noisy {
		widerShare = 0.05
	}
	wanted := min(max(1e6/s.cost, dearSize), cheapSize)
	x := &sample{proposals: []*mixture{wider}, counts: []float64{0}}
	var g grade
	for round, draws := 0, min(1.25*wanted, float64(500+60*len(s.space.axes))); round < mostRounds; round++ {
		if draws = min(draws, (s.limit-s.work)/s.cost/1.5, mostDraws-floats.Sum(x.counts)); draws < 64 {
			break
		}
		x.proposals, x.counts = append(x.proposals, core), append(x.counts, 0)
		fresh := slices.Concat(s.propose(x, 0, widerShare*draws), s.propose(x, len(x.proposals)-1, (1-widerShare)*draws))
		if err := s.estimate(ctx, fresh, 1); err != nil {
			return nil, err
		}
		x.points = append(x.points, slices.DeleteFunc(fresh, func(p point) bool { return p.LogLikelihood == impossible })...)
		if len(x.points) < 16 {
			return nil, errUneven(0)
		}
		x.reweigh()
		if err := s.steady(ctx, x); err != nil {
			return nil, err
		}
		if round > 0 && x.unseenShare() > 0.5 { // more rounds will not mend that
			return nil, tooNoisy(s.particles)
		}
		g = x.grade()
		shortfall := max(wanted/g.size, g.error*g.error/(0.075*0.075))
		if s.done = max(s.done, 0.5+0.45/max(shortfall, 1)); shortfall <= 1 {
			break
		}
		// A poor proposal is not worth many draws, as the next will be better.
		draws = min(floats.Sum(x.counts)*max(0.85*(shortfall-1), 0.1), max(floats.Sum(x.counts)/2, 4*g.size))
		core = s.refit(x)
		s.preview(x.points, x.weights)
	}
	if g.size < leastSize || g.error > 0.12 {
		return nil, errUneven(g.size)
	}
	if x.unseenShare() > 0.03 {
		return nil, tooNoisy(s.particles)
	}
	return x, nil
}

func (s *sampler) propose(x *sample, proposal int, draws float64) []point {
	points := make([]point, int(draws))
	for i := range points {
		points[i] = s.space.place(func(z []float64) { x.proposals[proposal].draw(z, s.random) })
	}
	x.counts[proposal] += float64(len(points))
	return points
}

// refit returns the next proposal: mostly the posterior so far, and in part the
// tails and small modes that its variances depend on.
func (s *sampler) refit(x *sample) *mixture {
	d := len(s.space.axes)
	weights, _ := flatten(x.logWeights, 1, min(float64(60+12*d), float64(len(x.points))/4))
	leverages := x.leverages(weights)
	for i := range leverages {
		leverages[i] = math.Log(leverages[i])
	}
	tails, _ := flatten(leverages, 1, min(float64(30+12*d), float64(len(x.points))/4))
	most := max(1000, 150*d)
	return blend([]*mixture{s.fit(x.points, weights, most), s.fit(x.points, tails, most/2)}, []float64{0.85, 0.15})
}

func (x *sample) reweigh() {
	for i, q := range x.proposals {
		if i == len(x.logDensities) {
			x.logDensities = append(x.logDensities, nil)
		}
		for _, p := range x.points[len(x.logDensities[i]):] {
			x.logDensities[i] = append(x.logDensities[i], q.logDensity(p.z))
		}
	}
	logShares, terms := make([]float64, len(x.counts)), make([]float64, len(x.counts))
	for i, count := range x.counts {
		logShares[i] = math.Log(count / floats.Sum(x.counts))
	}
	x.logWeights = x.logWeights[:0]
	for j, p := range x.points {
		for i := range terms {
			terms[i] = logShares[i] + x.logDensities[i][j]
		}
		x.logWeights = append(x.logWeights, p.logPosterior(1)-floats.LogSumExp(terms))
	}
	x.weights = normalised(x.logWeights, 1)
}

// standardised returns one coordinate of every point, in SDs from the mean.
func (x *sample) standardised(axis int, weights []float64) []float64 {
	values := make([]float64, len(x.points))
	for j, p := range x.points {
		values[j] = p.z[axis]
	}
	mean, sd := stat.PopMeanStdDev(values, weights)
	floats.AddConst(-mean, values)
	floats.Scale(1/max(sd, 1e-300), values)
	return values
}

// leverages returns how much each point adds to the mass and to the variance that depends on it most.
func (x *sample) leverages(weights []float64) []float64 {
	leverages := make([]float64, len(weights))
	for axis := range x.points[0].z {
		for j, z := range x.standardised(axis, weights) {
			leverages[j] = max(leverages[j], weights[j]*(1+min(z*z, 1e100)))
		}
	}
	return leverages
}

func (x *sample) grade() grade {
	g := grade{size: effectiveSize(x.weights)}
	for axis := range x.points[0].z {
		var ofMean, ofSD float64
		for j, z := range x.standardised(axis, x.weights) {
			if w := x.weights[j]; w > 0 {
				ofMean, ofSD = ofMean+w*w*z*z, ofSD+w*w*(z*z-1)*(z*z-1)/4
			}
		}
		g.error = max(g.error, math.Sqrt(ofMean), math.Sqrt(ofSD))
	}
	return g
}

// logMeanWeight is the log evidence, if the prior has no constraints.
func (x *sample) logMeanWeight() float64 {
	return floats.LogSumExp(x.logWeights) - math.Log(floats.Sum(x.counts))
}
