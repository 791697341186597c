package normal

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// A Mixture is a sum of normals with heavy tails. It is a plain value.
type Mixture struct {
	Parts []Part
	// Each part draws the share Tail of its points Reach times as far from its mean.
	Tail, Reach float64
}

// A Part is one normal of a mixture.
type Part struct {
	Normal
	Share float64
}

// Standard returns the standard normal of some dimensions.
func Standard(dimensions int) Mixture {
	n := Normal{Mean: make([]float64, dimensions), covariance: make([]float64, dimensions*dimensions)}
	for a := range dimensions {
		n.covariance[a*dimensions+a] = 1
	}
	n.factorise()
	return Mixture{Parts: []Part{{n, 1}}, Reach: 1}
}

// WithTail returns the mixture with a share of its points in a tail, which
// reaches less far in many dimensions, where a wider normal has little in common with a narrower.
func (m Mixture) WithTail(share float64) Mixture {
	m.Tail, m.Reach = share, min(2.2, 1+2.4/math.Sqrt(float64(len(m.Parts[0].Mean))))
	return m
}

// Draw returns one point.
func (m Mixture) Draw(random *rand.Rand) []float64 {
	part, u := 0, random.Float64()
	for ; part < len(m.Parts)-1 && u > m.Parts[part].Share; part++ {
		u -= m.Parts[part].Share
	}
	point, scale := make([]float64, len(m.Parts[0].Mean)), 1.0
	if random.Float64() < m.Tail {
		scale = m.Reach
	}
	for a := range point {
		point[a] = scale * random.NormFloat64()
	}
	m.Parts[part].Place(point)
	return point
}

// MostParts bounds the parts of a fitted mixture.
const MostParts = 8

// LogDensity returns the logarithm of the density at a point.
func (m Mixture) LogDensity(point []float64) float64 {
	var shares [MostParts]float64
	return m.Belonging(shares[:len(m.Parts)], point)
}

// Belonging sets dst to the chance that each part drew a point, and returns the logarithm of the density there.
func (m Mixture) Belonging(dst, point []float64) float64 {
	var distances [MostParts]float64
	top, widest := math.Inf(-1), -0.5/(m.Reach*m.Reach)
	for c := range m.Parts {
		distances[c] = m.Parts[c].Distance(point)
		top = max(top, m.Parts[c].LogPeak+widest*distances[c])
	}
	tail, total := m.Tail, 0.0
	for range point {
		tail /= m.Reach
	}
	for c := range m.Parts {
		part, density := &m.Parts[c], 0.0
		if exponent := part.LogPeak + widest*distances[c] - top; exponent > -40 {
			if density = (1 - m.Tail) * math.Exp(part.LogPeak-distances[c]/2-top); tail > 0 {
				density += tail * math.Exp(exponent)
			}
		}
		dst[c] = part.Share * density
		total += dst[c]
	}
	for c := range dst {
		dst[c] /= total
	}
	return top + math.Log(total)
}

// FitMixture returns a mixture, without a tail, of as few normals as describe the points well. Their order must be random.
func FitMixture(points [][]float64, random *rand.Rand) Mixture {
	const worthwhile = 0.04
	d, whole := len(points[0]), Fit(points, nil, nil)
	best := Mixture{Parts: []Part{{whole, 1}}, Reach: 1}
	points = points[:min(len(points), 500+150*d)]
	numbers := float64((d+1)*(d+2)) / 2
	bestScore := whole.LogPeak - float64(d)/2
	for count := 2; count <= MostParts && 8*numbers*float64(count) < float64(len(points)); count *= 2 {
		next, score := maximise(points, seed(points, &whole, count, random), &whole)
		if score -= worthwhile*math.Log2(float64(count)) + numbers*float64(count-1)/float64(len(points)); score > bestScore {
			best, bestScore = next, score
		}
	}
	return best
}

// seed deals the points to centres that are drawn to lie far from each other.
func seed(points [][]float64, whole *Normal, count int, random *rand.Rand) (belonging [][]float64) {
	nearest, owner := make([]float64, len(points)), make([]int, len(points))
	centre := points[0]
	for c := range count {
		for j, point := range points {
			if distance := whole.Between(point, centre); c == 0 || distance < nearest[j] {
				nearest[j], owner[j] = distance, c
			}
		}
		j := 0
		for u := random.Float64() * floats.Sum(nearest); j < len(points)-1 && u > nearest[j]; j++ {
			u -= nearest[j]
		}
		centre, belonging = points[j], append(belonging, make([]float64, len(points)))
	}
	for j, c := range owner {
		belonging[c][j] = 1
	}
	return belonging
}

// maximise takes steps of expectation-maximisation, and returns the points' mean log density too.
func maximise(points, belonging [][]float64, whole *Normal) (m Mixture, score float64) {
	const steps = 8
	likes, chances := make([]*Normal, len(belonging)), make([]float64, len(belonging))
	for c := range likes {
		likes[c] = whole
	}
	for range steps {
		m, score = Mixture{Parts: make([]Part, len(belonging)), Reach: 1}, 0
		for c, weights := range belonging {
			floats.AddConst(1e-12, weights)
			// Leaning on its own last fit, a part narrows only as fast as its points allow.
			m.Parts[c] = Part{Fit(points, weights, likes[c]), floats.Sum(weights) / float64(len(points))}
			if floats.Sum(weights) > float64(4*len(whole.Mean)+4) {
				likes[c] = &m.Parts[c].Normal
			}
		}
		for j, point := range points {
			score += m.Belonging(chances, point) / float64(len(points))
			for c, chance := range chances {
				belonging[c][j] = chance
			}
		}
	}
	return m, score
}
