package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Tempering can miss a peak that fills very little of the prior, as that of a
// frequency does. Such a peak usually shows on a slice through the posterior that
// was found, along one parameter.

// nearTop is how far below the found posterior's log density a place on a slice is still of interest.
const nearTop = 25

// overlooked returns points at peaks that the mixture does not cover, or none.
func (s *sampler) overlooked(ctx context.Context, q *mixture, size int) ([]point, error) {
	centre := q.parts[floats.MaxIdx(q.shares)].Mean
	budget := s.limit / 8
	if s.noisy {
		budget = (s.work + 2e7) / float64(len(centre))
	}
	for axis := range centre {
		slice, err := s.slice(ctx, centre, axis, budget)
		if err != nil {
			return nil, err
		}
		top, slice := slice[0], slice[1:]
		if top.LogLikelihood == impossible {
			continue
		}
		usual := top.logPosterior(1) - q.logDensity(top.z)
		peaks := slices.DeleteFunc(slice, func(p point) bool {
			return !(p.logPosterior(1) > top.logPosterior(1)-5 && p.logPosterior(1)-q.logDensity(p.z) > usual+8)
		})
		if len(peaks) > 0 {
			return s.around(ctx, peaks, q, axis, size)
		}
	}
	return nil, nil
}

// slice returns the centre, and then points that differ from it along an axis: at
// the prior's quantiles, and ever closer while the likelihood jumps up and down between them.
func (s *sampler) slice(ctx context.Context, centre []float64, axis int, budget float64) ([]point, error) {
	const mostPoints = 1 << 16
	n, bump := 127, 0.05
	if s.noisy {
		n, bump = 24, 1+2*math.Sqrt(s.variance)
	}
	for ; ; n *= 4 {
		points, shift := make([]point, n+1), s.random.Float64()
		for i := range points {
			points[i] = s.space.place(func(z []float64) {
				if copy(z, centre); i > 0 {
					z[axis] = s.space.axes[axis].of(s.Model.Parameters[axis].Prior.FromNormal(distuv.UnitNormal.Quantile((float64(i-1) + shift) / float64(n))))
				}
			})
		}
		cost := s.cost
		if err := s.estimate(ctx, points, 1); err != nil {
			return nil, err
		}
		s.cost = cost // far from the posterior, runs cost otherwise
		switch {
		case bumps(points, bump) <= max(n/32, 1):
		case 4*n <= mostPoints && 4*float64(n)*s.cost <= budget:
			continue
		case !s.noisy && bumps(points, 6*bump) > n/8:
			return nil, errRugged
		}
		return points, nil
	}
}

// bumps counts the places on a slice that are near its centre's height, and stand out from both neighbours.
func bumps(slice []point, by float64) (count int) {
	for i := 2; i < len(slice)-1; i++ {
		if here := slice[i].LogLikelihood; here > slice[0].LogLikelihood-nearTop && here > max(slice[i-1].LogLikelihood, slice[i+1].LogLikelihood)+by {
			count++
		}
	}
	return count
}

// around returns draws from the mixture that are moved along an axis to the peaks.
func (s *sampler) around(ctx context.Context, peaks []point, q *mixture, axis, size int) ([]point, error) {
	heights := make([]float64, len(peaks))
	for i, p := range peaks {
		heights[i] = p.logPosterior(1)
	}
	weights, part := normalised(heights, 1), q.parts[floats.MaxIdx(q.shares)]
	one := newMixture(append(q.parts[:0:0], part), []float64{1})
	points := make([]point, size)
	for i := range points {
		points[i] = s.space.place(func(z []float64) {
			one.draw(z, s.random)
			z[axis] = peaks[choose(weights, s.random)].z[axis] + (z[axis]-part.Mean[axis])*math.Pow(1e-3, s.random.Float64())
		})
	}
	err := s.estimate(ctx, points, 1)
	if points = slices.DeleteFunc(points, func(p point) bool { return p.LogLikelihood == impossible }); len(points) < size/4 {
		return nil, err
	}
	return points, err
}
