package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/model"
)

const (
	// Importance sampling serves up to mostSampled parameters, if its nodes are worth this share of their number.
	mostSampled, leastEffectiveShare = 8, 0.04
	maxRounds                        = 30
	// A node lighter than this, as a logarithm, is left out.
	negligible = -24
)

// A Surface returns the log-likelihood at each θ, up to a constant.
type Surface func(thetas [][]float64) []float64

// Integrate returns the posterior for a surface that is cheap to evaluate, on
// about the given number of nodes, and the logarithm of the prior's mean of
// exp(surface).
//
// With few parameters it tries importance sampling, which is quick. Where that
// leaves the weight on a few nodes, as on a thin ridge or a narrow peak, it
// tempers the surface in as many stages as it takes.
func Integrate(m *model.Model, surface Surface, nodes int) (*Posterior, float64, error) {
	if len(m.Parameters) <= mostSampled {
		p, logMean, err := sampled(m, surface, nodes)
		if err != nil || p.EffectiveSize() >= leastEffectiveShare*float64(nodes) {
			return p, logMean, err
		}
	}
	return tempered(m, surface, nodes)
}

// tempered is sequential Monte Carlo from the prior.
func tempered(m *model.Model, surface Surface, nodes int) (*Posterior, float64, error) {
	d, random := len(m.Parameters), kernel.Rand(kernel.Key(0, "integration", 0))
	path := func(points [][]float64) (base, score []float64) {
		base, score = make([]float64, len(points)), make([]float64, len(points))
		var thetas [][]float64
		var inside []int
		for j, point := range points {
			theta, ok := temper.Theta(m, point)
			if base[j] = math.Inf(-1); ok {
				base[j], thetas, inside = temper.LogPrior(point), append(thetas, theta), append(inside, j)
			}
		}
		if len(thetas) > 0 {
			for i, value := range surface(thetas) {
				score[inside[i]] = value
			}
		}
		return base, score
	}
	prior := normal.Standard(d)
	var cloud *temper.Cloud
	if points := temper.Draws(m, prior, temper.Particles(d), random); points != nil {
		cloud = temper.Anneal(path, points, random)
	}
	if cloud == nil {
		return nil, 0, ErrNoMass
	}
	points, logWeights := cloud.Nodes(path, prior, nodes, random)
	p, err := New(m.ParameterNames(), temper.Thetas(m, points), logWeights)
	return p, cloud.LogMass, err
}

// sampled is adaptive importance sampling on the unit cube of the prior's
// quantiles, with evenly spread points. Each round fits a mixture of normals to
// the sharpest power of the posterior that the last round's points can carry. A
// share of every round comes from the prior, so no part of it is given up. The
// keys of stored fits depend on its exact points.
func sampled(m *model.Model, surface Surface, nodes int) (*Posterior, float64, error) {
	d := len(m.Parameters)
	scouts := min(nodes, 1024*max(d, 2))
	round := draw(m, surface, nil, scouts)
	if len(round.thetas) == 0 {
		return nil, 0, ErrNoMass
	}
	allowed := float64(len(round.thetas)) / float64(scouts)

	for i, before := 0, 0.0; ; i++ {
		power, weights := round.sharpest(float64(len(round.thetas))/12, before)
		if weights == nil {
			return nil, 0, ErrNoMass
		}
		proposal := fitMixture(round.points, weights)
		if power == 1 && (before == 1 || effective(weights) > float64(scouts)/8) || i == maxRounds {
			round = draw(m, surface, proposal, nodes)
			break
		}
		round, before = draw(m, surface, proposal, scouts), power
	}
	if len(round.thetas) == 0 {
		return nil, 0, ErrNoMass
	}

	logWeights := floats.AddTo(make([]float64, len(round.scores)), round.scores, round.logShares)
	total, kept := floats.LogSumExp(logWeights), 0
	for j, w := range logWeights {
		if w-total > negligible {
			round.thetas[kept], logWeights[kept] = round.thetas[j], w
			kept++
		}
	}
	p, err := New(m.ParameterNames(), round.thetas[:kept], logWeights[:kept])
	return p, total - math.Log(allowed), err
}

// A round holds the supported points of one proposal.
type round struct {
	points, thetas [][]float64
	// logShares are the logarithms of the volume that each point stands for.
	scores, logShares []float64
}

func draw(m *model.Model, surface Surface, proposal mixture, n int) (r round) {
	for point, logDensity := range proposal.spread(lattice.New(len(m.Parameters)), n) {
		if theta, ok := m.At(point); ok {
			r.points, r.thetas = append(r.points, point), append(r.thetas, theta)
			r.logShares = append(r.logShares, -logDensity()-math.Log(float64(n)))
		}
	}
	if len(r.thetas) > 0 {
		r.scores = surface(r.thetas)
	}
	for j, score := range r.scores {
		if math.IsNaN(score) {
			r.scores[j] = math.Inf(-1)
		}
	}
	return r
}

// sharpest returns the highest power of the likelihood, up to 1, whose weights
// have a given effective size, and those weights. They are nil if all are zero.
func (r round) sharpest(size, least float64) (power float64, weights []float64) {
	if len(r.scores) == 0 || math.IsInf(floats.Max(r.scores), 0) {
		return 0, nil
	}
	weights = make([]float64, len(r.scores))
	for power = 1; ; power /= 1.5 {
		floats.AddScaledTo(weights, r.logShares, power, r.scores)
		top := floats.Max(weights)
		for j, w := range weights {
			weights[j] = math.Exp(w - top)
		}
		// Below the power that the proposal was made for, the weights only get worse.
		if effective(weights) >= size || power <= max(least, 1e-12) {
			return power, weights
		}
	}
}

func effective(weights []float64) float64 {
	total := floats.Sum(weights)
	return total * total / floats.Dot(weights, weights)
}
