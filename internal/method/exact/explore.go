package exact

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A sampler finds the posterior by tempering, and then weighs it by importance sampling.
type sampler struct {
	*problem
	*likelihood
	space  space
	random *rand.Rand
	// done is the rough share of the run that is over.
	done float64
	// previewed is the work that was done at the last preview.
	previewed float64
}

// A survey is where one tempered population ended. It only shapes the
// importance sampler's proposal, so its errors cost time and leave no bias.
type survey struct {
	posterior *mixture
	// wider holds the prior and some tempered posteriors on the way.
	wider []*mixture
	// height is the population's mean log posterior density, unnormalised.
	height float64
}

// explore surveys the posterior. Where that is cheap, it goes on with ever
// larger populations until two have reached the same height.
func (s *sampler) explore(ctx context.Context) ([]survey, error) {
	const mostSurveys = 6
	d := float64(len(s.space.axes))
	var surveys []survey
	size := max(256, 48*int(d))
	if s.noisy {
		size = max(160, 36*int(d))
	}
	for {
		before := s.work
		next, err := s.temper(ctx, size)
		if err != nil {
			return nil, err
		}
		surveys = append(surveys, next)
		slices.SortStableFunc(surveys, func(a, b survey) int { return cmp.Compare(b.height, a.height) })
		spent, tolerance := s.work-before, 1.5+0.5*math.Sqrt(d)
		switch {
		case len(surveys) == 1 && (s.noisy || spent > s.limit/8):
			return surveys, nil
		case len(surveys) == 1:
		case surveys[0].height-surveys[1].height < tolerance:
			// A lower survey stays if it may be a broader mode.
			return slices.DeleteFunc(surveys, func(v survey) bool { return v.height < surveys[0].height-20-2*d }), nil
		case len(surveys) == mostSurveys || s.work+3*spent > s.limit:
			return nil, errRugged
		default:
			size *= 2
		}
	}
}

// temper is sequential Monte Carlo from the prior to the posterior, through
// powers of the likelihood that each keep two fifths of the population's effective size.
func (s *sampler) temper(ctx context.Context, size int) (survey, error) {
	const mostStages, kept = 400, 0.4
	points, err := s.fromPrior(ctx, size)
	if err != nil {
		return survey{}, err
	}
	v := survey{wider: []*mixture{fitMixture(points, equalWeights(len(points)), 0)}}
	milestones := []float64{0.03, 0.15, 0.45}
	walk, picks := walk{stride: 0.7}, make([]int32, size)
	for stage, power, lagging := 0, 0.0, false; power < 1 || lagging; stage++ {
		if stage == mostStages {
			return v, errRugged
		}
		logLikelihoods := make([]float64, len(points))
		for i, p := range points {
			logLikelihoods[i] = p.LogLikelihood
		}
		// A population that lags behind its power is pushed on all the same, while the
		// power waits. Otherwise it would stop halfway down a funnel, as of a regression's noise.
		most := 1 - power
		if lagging {
			most = power
		}
		unpushed, _ := heightOf(points, power)
		weights, rise := flatten(logLikelihoods, most, kept*float64(min(size, len(points))))
		if !lagging {
			power = min(power+rise*(1+1e-9), 1)
		}
		if err := s.checkPrecision(points, weights); err != nil {
			return v, err
		}
		if v.posterior = s.fit(points, weights, size); power > 0.1 {
			s.preview(points, weights)
		}
		if power < 1 && len(milestones) > 0 && power >= milestones[0] {
			v.wider = append(v.wider, v.posterior)
			milestones = slices.DeleteFunc(milestones, func(m float64) bool { return m <= power })
		}
		resample(picks, weights, s.random.Float64())
		parents := points
		points = make([]point, size)
		for i, pick := range picks {
			points[i] = parents[pick]
		}
		particles, careful := s.particles, s.job.Careful
		if err := s.tune(ctx, points, power); err != nil || s.takes(filtered) && power == 1 && !lagging { // the last moves would be the dearest
			return v, err
		}
		if s.particles >= 2*particles || s.job.Careful != careful { // the old estimates are the luckiest of a noisier lot
			if err := s.refresh(ctx, points); err != nil {
				return v, err
			}
		}
		before, spread := heightOf(points, power)
		if err := s.move(ctx, points, v.posterior, power, &walk); err != nil {
			return v, err
		}
		v.height, _ = heightOf(points, power)
		if lagging { // until the moves begin to undo the push
			lagging = v.height-unpushed > 0.6*spread+s.luck(power) && v.height-before > -0.15*spread
		} else {
			lagging = v.height-before > 0.25*spread+s.luck(power)
		}
		s.done = max(s.done, 0.5*math.Pow(power, 0.2))
	}
	v.posterior = s.fit(points, equalWeights(size), size)
	return v, nil
}

// heightOf returns the mean and SD of the points' tempered log posterior.
func heightOf(points []point, power float64) (mean, sd float64) {
	heights := make([]float64, len(points))
	for i, p := range points {
		heights[i] = p.logPosterior(power)
	}
	return stat.MeanStdDev(heights, nil)
}

func equalWeights(n int) []float64 { return slices.Repeat([]float64{1 / float64(n)}, n) }

// fit returns a mixture for weighted points, from some of them.
func (s *sampler) fit(points []point, weights []float64, most int) *mixture {
	if len(points) > most {
		points, weights = thin(points, weights, weights, 2*most, s.random.Float64())
	}
	return fitMixture(points, weights, 5)
}

// fromPrior returns draws from the prior that can have made the series: about
// size of them, and many more if they are cheap, so that a needle is not missed.
func (s *sampler) fromPrior(ctx context.Context, size int) (possible []point, err error) {
	const cheap, mostDraws = 3e3, 1 << 19
	before, drawn := s.work, 0
	for batch := 64; ; batch = min(max(drawn, size-drawn), 1<<14) {
		points := make([]point, batch)
		for i := range points {
			points[i] = s.space.draw(s.random)
		}
		if err := s.estimate(ctx, points, 1); err != nil {
			return nil, err
		}
		drawn += batch
		possible = append(possible, slices.DeleteFunc(points, func(p point) bool { return p.LogLikelihood == impossible })...)
		spent := s.work - before
		switch {
		case len(possible) >= size/2 && (drawn >= 16*size || drawn >= size && (s.noisy || spent > cheap*float64(size))):
			return possible, nil
		case drawn >= mostDraws || spent > s.limit/16:
			if len(possible) < 4*len(s.space.axes)+8 {
				return nil, s.noneFits(len(possible))
			}
			return possible, nil
		case s.noisy && drawn >= size && len(possible) < drawn/64:
			s.multiplyParticles(2, 0) // the particles may have died by bad luck
		}
	}
}

// refresh estimates the points' likelihoods again, and keeps the old estimate where the new is zero.
func (s *sampler) refresh(ctx context.Context, points []point) error {
	again := slices.Clone(points)
	err := s.estimate(ctx, again, 1)
	for i, p := range again {
		if p.LogLikelihood != impossible {
			points[i] = p
		}
	}
	return err
}
