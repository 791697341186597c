// Package temper integrates a surface that is cheap to evaluate, however narrow
// its ridges and peaks are, by sequential Monte Carlo.
//
// Its points are normal scores: each parameter's quantile in its prior, as a
// standard normal value. So every prior is a standard normal, without edges.
package temper

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/normal"
)

const (
	mostStages = 200
	// Each stage keeps this share of the particles' effective size.
	keptShare = 0.4
)

// A Path gives, at each point, the two terms of the log density base + power·score. Either may be −Inf.
type Path func(points [][]float64) (base, score []float64)

// A Cloud is equally weighted particles in random order.
type Cloud struct {
	Points [][]float64
	// LogMass is the logarithm of the density's integral, over that at the start of the path.
	LogMass     float64
	base, score []float64
}

// Anneal carries points from the start of a path, at power 0, to its end, at 1. It returns nil if all have a density of zero.
func Anneal(path Path, points [][]float64, random *rand.Rand) *Cloud {
	c := &Cloud{Points: slices.Clone(points)}
	c.base, c.score = path.at(points)
	if math.IsInf(floats.Max(c.score), -1) {
		return nil
	}
	weights := make([]float64, len(points))
	for stage, from := 1, 0.0; from < 1; stage++ {
		step, top := 1-from, floats.Max(c.score)
		c.weigh(weights, 0, top)
		alive := effective(weights)
		for c.weigh(weights, step, top); stage < mostStages && step > 1e-30 && effective(weights) < keptShare*alive; c.weigh(weights, step, top) {
			step *= 0.6
		}
		c.LogMass += step*top + math.Log(floats.Sum(weights)/float64(len(weights)))
		if step == 1-from {
			from = 1
		} else {
			from += step
		}
		c.resample(weights, random)
		c.move(path, from, random)
	}
	return c
}

// at makes every undefined density zero.
func (path Path) at(points [][]float64) (base, score []float64) {
	base, score = path(points)
	for j := range score {
		if sum := base[j] + score[j]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			base[j], score[j] = 0, math.Inf(-1)
		}
	}
	return base, score
}

func (c *Cloud) weigh(weights []float64, power, top float64) {
	for j, score := range c.score {
		if weights[j] = 0; !math.IsInf(score, -1) {
			weights[j] = math.Exp(power * (score - top))
		}
	}
}

func effective(weights []float64) float64 {
	total := floats.Sum(weights)
	return total * total / floats.Dot(weights, weights)
}

// Stratify returns the indices met at n equal steps through the weights, from a phase in [0, 1).
func Stratify(weights []float64, n int, phase float64) []int {
	picks, step := make([]int, n), floats.Sum(weights)/float64(n)
	j, passed := 0, weights[0]
	for i := range picks {
		for passed < (float64(i)+phase)*step && j < len(weights)-1 {
			j++
			passed += weights[j]
		}
		picks[i] = j
	}
	return picks
}

func (c *Cloud) resample(weights []float64, random *rand.Rand) {
	picks := Stratify(weights, len(weights), random.Float64())
	random.Shuffle(len(picks), func(i, j int) { picks[i], picks[j] = picks[j], picks[i] })
	points, base, score := slices.Clone(c.Points), slices.Clone(c.base), slices.Clone(c.score)
	for i, j := range picks {
		c.Points[i], c.base[i], c.score[i] = points[j], base[j], score[j]
	}
}

// move spreads the copies that resampling made. Draws from a mixture that is
// fitted to the cloud jump between modes. Where few of those are accepted, steps
// along the difference of two particles follow the shape that it misses.
func (c *Cloud) move(path Path, power float64, random *rand.Rand) {
	n, d := len(c.Points), len(c.Points[0])
	proposal := normal.FitMixture(c.Points, random).WithTail(0.1)
	candidates, odds := make([][]float64, n), make([]float64, n)
	jumps, stride := 0.0, 1/math.Sqrt(float64(d))
	for sweep := 0; sweep < 6+2*d && jumps < 1.3; sweep++ {
		jumping := sweep%2 == 0 || jumps > 0.15*float64(sweep+1)
		for j, point := range c.Points {
			if jumping {
				candidates[j] = proposal.Draw(random)
				odds[j] = proposal.LogDensity(point) - proposal.LogDensity(candidates[j])
				continue
			}
			candidates[j], odds[j] = slices.Clone(point), 0
			length := stride * math.Exp(random.NormFloat64())
			floats.AddScaled(candidates[j], length, c.Points[random.IntN(n)])
			floats.AddScaled(candidates[j], -length, c.Points[random.IntN(n)])
		}
		base, score := path.at(candidates)
		accepted := 0.0
		for j := range candidates {
			if odds[j]+base[j]-c.base[j]+power*(score[j]-c.score[j]) > -random.ExpFloat64() {
				c.Points[j], c.base[j], c.score[j] = candidates[j], base[j], score[j]
				accepted += 1 / float64(n)
			}
		}
		if jumping {
			jumps += accepted
		} else {
			stride *= math.Exp(3 * (accepted - 0.3))
		}
	}
}

// Nodes returns about n weighted points for the end of a path, at power 1, to
// which the cloud has been carried. They are an importance sample, of which a
// share comes from a wider mixture, for the tails and the faint modes. Where no
// mixture fits the cloud well enough, they are the particles themselves.
func (c *Cloud) Nodes(path Path, wider normal.Mixture, n int, random *rand.Rand) (points [][]float64, logWeights []float64) {
	const widerShare, negligible = 0.2, -24
	own := normal.FitMixture(c.Points, random).WithTail(0.1)
	for j := range n {
		if float64(j) < widerShare*float64(n) {
			points = append(points, wider.Draw(random))
		} else {
			points = append(points, own.Draw(random))
		}
	}
	base, score := path.at(points)
	for j, point := range points {
		proposed := floats.LogSumExp([]float64{math.Log(widerShare) + wider.LogDensity(point), math.Log(1-widerShare) + own.LogDensity(point)})
		logWeights = append(logWeights, base[j]+score[j]-proposed)
	}
	total, squares, kept := floats.LogSumExp(logWeights), 0.0, 0
	for j, w := range logWeights {
		if w -= total; w > negligible {
			points[kept], logWeights[kept] = points[j], w
			kept, squares = kept+1, squares+math.Exp(2*w)
		}
	}
	if kept == 0 || 1/squares < float64(len(c.Points))/4 {
		return slices.Clone(c.Points), make([]float64, len(c.Points))
	}
	return points[:kept], logWeights[:kept]
}
