package exact

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/numeric/normal"
)

// A part has a normal's shape, with its variances times some slack.
type part struct {
	normal.Normal
	slack float64
}

// A mixture of Student's t distributions stands in for a posterior: its parts
// follow separate modes and the stretches of a curved ridge.
type mixture struct {
	parts  []part
	shares []float64
	// freedom is the parts' degrees of freedom. Fewer would waste draws in many dimensions.
	freedom float64
	// logPeaks holds each part's weighted log density at its centre.
	logPeaks []float64
	// distances and pulls describe the point last given to logDensity: its squared
	// distance from each part, and that part's share in its density.
	distances, pulls []float64
}

func newMixture(parts []part, shares []float64) *mixture {
	d := float64(len(parts[0].Mean))
	q := &mixture{parts: parts, shares: shares, freedom: 5 + d, distances: make([]float64, len(parts)), pulls: make([]float64, len(parts))}
	floats.Scale(1/floats.Sum(shares), shares)
	above, _ := math.Lgamma((q.freedom + d) / 2)
	below, _ := math.Lgamma(q.freedom / 2)
	for i, part := range parts {
		q.logPeaks = append(q.logPeaks, math.Log(shares[i])+part.LogPeak+above-below-d/2*math.Log(part.slack*q.freedom/2))
	}
	return q
}

// blend returns the mixture of mixtures with these shares.
func blend(all []*mixture, shares []float64) *mixture {
	var parts []part
	var partShares []float64
	for i, q := range all {
		parts = append(parts, q.parts...)
		for _, share := range q.shares {
			partShares = append(partShares, shares[i]*share)
		}
	}
	return newMixture(parts, partShares)
}

func (q *mixture) logDensity(z []float64) float64 {
	top, total := impossible, 0.0
	for i := range q.parts {
		q.distances[i] = q.parts[i].Distance(z) / q.parts[i].slack
		q.pulls[i] = q.logPeaks[i] - (q.freedom+float64(len(z)))/2*math.Log(1+q.distances[i]/q.freedom)
		top = max(top, q.pulls[i])
	}
	for i, pull := range q.pulls {
		if q.pulls[i] = 1; pull != top {
			q.pulls[i] = math.Exp(pull - top)
		}
		total += q.pulls[i]
	}
	return top + math.Log(total)
}

func (q *mixture) draw(z []float64, random *rand.Rand) {
	q.scatter(z, choose(q.shares, random), q.freedom, q.freedom, random)
}

// wander sets z to a step from a point that leaves the mixture as it is: a
// preconditioned Crank-Nicolson step within the part that the point belongs to.
// A stride of 1 forgets the point.
func (q *mixture) wander(z, from []float64, stride float64, random *rand.Rand) {
	q.logDensity(from)
	part := choose(q.pulls, random)
	q.scatter(z, part, q.freedom+float64(len(z)), (q.freedom+q.distances[part])*stride*stride, random)
	kept := math.Sqrt(1 - stride*stride)
	for i, centre := range q.parts[part].Mean {
		z[i] += kept * (from[i] - centre)
	}
}

// scatter draws from a part's normal, with its covariance times squares/χ²(freedom).
func (q *mixture) scatter(z []float64, part int, freedom, squares float64, random *rand.Rand) {
	scale := math.Sqrt(q.parts[part].slack * squares / distuv.ChiSquared{K: freedom, Src: random}.Rand())
	for i := range z {
		z[i] = scale * random.NormFloat64()
	}
	q.parts[part].Place(z)
}

func choose(weights []float64, random *rand.Rand) int {
	left := random.Float64() * floats.Sum(weights)
	for i, w := range weights {
		if left -= w; left < 0 {
			return i
		}
	}
	return len(weights) - 1
}
