package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// temper is sequential Monte Carlo up to the posterior, through powers of the
// likelihood that each keep two fifths of the population's effective size.
func (s *sampler) temper(ctx context.Context, points []point, size int, power float64) (survey, error) {
	const mostStages, kept = 400, 0.4
	v := survey{wider: []*mixture{fitMixture(points, equalWeights(len(points)), 0)}}
	milestones := []float64{0.03, 0.15, 0.45}
	walk, picks := walk{stride: 0.7}, make([]int32, size)
	for stage, lagging := 0, power > 0; power < 1 || lagging; stage++ {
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
		v.height, _ = heightOf(points, power)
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
