package exact

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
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

// explore surveys the posterior, and returns the surveys that count, the highest
// first. Where that is cheap, it goes on with ever larger populations until two
// have reached the same height.
func (s *sampler) explore(ctx context.Context) (surveys []survey, err error) {
	const mostSurveys = 6
	d := float64(len(s.space.axes))
	size := max(256, 48*int(d))
	if s.noisy {
		size = max(160, 36*int(d))
	}
	for {
		before := s.work
		next, err := s.survey(ctx, size)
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

// survey tempers a population from the prior, and then climbs the peaks that it overlooked.
func (s *sampler) survey(ctx context.Context, size int) (survey, error) {
	const mostClimbs = 4
	points, err := s.fromPrior(ctx, size)
	if err != nil {
		return survey{}, err
	}
	v, err := s.temper(ctx, points, size, 0)
	for climbs := 0; err == nil; climbs++ {
		if points, err = s.overlooked(ctx, v.posterior, size); points == nil || err != nil {
			break
		}
		var other survey
		if other, err = s.temper(ctx, points, size, 1); err != nil {
			break
		}
		if other.height > v.height+3 && climbs == mostClimbs {
			return v, errRugged
		}
		v.posterior, v.height = blendByHeight([]survey{v, other}), max(v.height, other.height)
		if climbs == mostClimbs {
			break
		}
	}
	return v, err
}

// blendByHeight gives even a low survey some share, since height says nothing of width.
func blendByHeight(surveys []survey) *mixture {
	highest := slices.MaxFunc(surveys, func(a, b survey) int { return cmp.Compare(a.height, b.height) }).height
	var all []*mixture
	var shares []float64
	for _, v := range surveys {
		all, shares = append(all, v.posterior), append(shares, max(math.Exp((v.height-highest)/4), 0.02))
	}
	return blend(all, shares)
}

// fromPrior returns draws from the prior that can have made the series: about
// size of them, and many more if they are cheap, so that a needle is not missed.
func (s *sampler) fromPrior(ctx context.Context, size int) (possible []point, err error) {
	const cheap, mostDraws = 3e3, 1 << 19
	before, drawn := s.work, 0
	for batch := 64; ; batch = min(max(drawn, size-drawn), 1<<14, k.Lanes+int(s.limit/64/s.cost)) {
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
		case leastRuns*s.cost > s.limit:
			return nil, errOutOfWork
		case len(possible) >= size/2 && (drawn >= 16*size || drawn >= size && (s.noisy || spent > cheap*float64(size))):
			return possible, nil
		case drawn >= mostDraws || spent > s.limit/24:
			if len(possible) < 4*len(s.space.axes)+8 {
				return nil, s.noneFits(len(possible))
			}
			return possible, nil
		case s.noisy && drawn >= size && len(possible) < drawn/64 && s.particles < 1024:
			s.multiplyParticles(2, 0) // the particles may have died by bad luck
		}
	}
}
