package exact

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A starved filter nearly always says too little. Left alone, the posterior would
// silently lose the θ at which the filter starves, such as those with little
// noise in the observations.

// steady runs the newest points again, with ever more particles, where the filter
// was far noisier than usual and the weight may yet matter.
func (s *sampler) steady(ctx context.Context, x *sample) error {
	const mostTimes = 128
	if !s.noisy {
		return nil
	}
	noises := make([]float64, len(x.points))
	for j, p := range x.points {
		noises[j] = p.Noise
	}
	slices.Sort(noises)
	usual, first := max(3, 2.5*noises[len(noises)/4]), len(x.hopes)
	hope := func(p point, most float64) float64 {
		if p.Noise <= usual {
			return 0
		}
		return min(3*p.Noise, most)
	}
	for _, p := range x.points[first:] {
		x.hopes = append(x.hopes, hope(p, math.Inf(1)))
	}
	for times := 2; times <= mostTimes && times*s.particles <= 2*mostParticles; times *= 4 {
		var indices []int
		var again []point
		level, usual := x.logMeanWeight(), x.usualLikelihood()
		for j := first; j < len(x.points); j++ {
			if x.hopes[j] > 0 && x.logWeights[j]+x.gain(j, usual) > level-1 {
				indices, again = append(indices, j), append(again, x.points[j])
			}
		}
		if len(again) == 0 {
			break
		}
		if err := s.estimate(ctx, again, times); errors.Is(err, errOutOfWork) {
			return tooNoisy(max(times/4, 1) * s.particles)
		} else if err != nil {
			return err
		}
		for i, j := range indices {
			// More particles again would gain less than these did.
			x.hopes[j] = hope(again[i], math.Abs(again[i].LogLikelihood-x.points[j].LogLikelihood)+2*math.Sqrt(again[i].Noise))
			x.points[j] = again[i]
		}
		x.reweigh()
	}
	return nil
}

// usualLikelihood is the posterior's mean log likelihood.
func (x *sample) usualLikelihood() (mean float64) {
	for j, w := range x.weights {
		if w > 0 {
			mean += w * x.points[j].LogLikelihood
		}
	}
	return mean
}

// gain is what a point's log weight may lack, if its likelihood is not much above the usual one.
func (x *sample) gain(j int, usual float64) float64 {
	return max(min(x.hopes[j], usual+1-x.points[j].LogLikelihood), 0)
}

// unseenShare is the mass that the points whose filters still starve may hide, beside the mass that was seen.
func (x *sample) unseenShare() (share float64) {
	total, usual := floats.LogSumExp(x.logWeights), x.usualLikelihood()
	for j := range x.hopes {
		if x.hopes[j] > 0 && isFinite(x.logWeights[j]) {
			share += math.Exp(x.logWeights[j]+x.gain(j, usual)-total) - x.weights[j]
		}
	}
	return share
}
