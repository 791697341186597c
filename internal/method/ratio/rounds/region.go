package rounds

import (
	"math"
	"math/rand/v2"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/normal"
)

// tailShare of a region's draws reach far beyond it, so that a posterior can move out of it.
const tailShare = 0.12

// A region is where a round draws its θ from, in normal scores. It is a plain value.
type region struct {
	normal.Mixture
	// Whole has its mean and covariance.
	Whole normal.Normal
}

func priorRegion(parameters int) region {
	standard := normal.Standard(parameters)
	return region{standard, standard.Parts[0].Normal}
}

// regionPower is the power of the likelihood that makes a region of a
// posterior: twice as wide, but less with many parameters, or the posterior would be a speck in it.
func regionPower(parameters int) float64 { return min(max(float64(parameters)/24, 0.25), 0.45) }

// surround returns a region around draws from a posterior. Half of it is each
// of the posterior's parts made wider, and half follows the draws of tempered,
// if there are any: a lower power of the likelihood, in which faint modes and long tails grow.
func surround(posterior, tempered [][]float64, random *rand.Rand) region {
	wider := normal.FitMixture(posterior, random)
	for c := range wider.Parts {
		wider.Parts[c].Normal = wider.Parts[c].Tempered(regionPower(len(posterior[0])))
	}
	points := slices.Clone(tempered)
	for range max(len(tempered), 1024) {
		points = append(points, wider.Draw(random))
	}
	random.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	return region{normal.FitMixture(points, random).WithTail(tailShare), normal.Fit(points, nil, nil)}
}

// since returns the region's divergence from an earlier one, and the logarithm of the factor by which its volume has shrunk.
func (r region) since(earlier region, random *rand.Rand) (divergence, shrinking float64) {
	const draws = 1024
	for range draws {
		point := r.Draw(random)
		own := r.LogDensity(point)
		divergence += (own - earlier.LogDensity(point)) / draws
		shrinking += (own - earlier.LogDensity(earlier.Draw(random))) / draws
	}
	return divergence, shrinking
}

// places is the number of inputs that describe a θ to the network.
func (r region) places() int {
	d := len(r.Whole.Mean)
	if len(r.Parts) == 1 {
		return d
	}
	return d + len(r.Parts)*(d+1)
}

// place returns batches of those inputs, and the logarithm of the region's
// density at each point. They are the point whitened, and then its share in each
// part and its position there, which lets a small network resolve sharp modes
// that lie far apart, or a thin ridge that bends. Spare lanes repeat the points.
func (r region) place(points [][]float64) (places []k.Row, logDensities []float64) {
	d, size := len(r.Whole.Mean), r.places()
	places, logDensities = make([]k.Row, k.Blocks(len(points))*size), make([]float64, len(points))
	z, shares := make([]float64, d), make([]float64, len(r.Parts))
	for j := range k.Blocks(len(points)) * k.Lanes {
		point, into, lane := points[j%len(points)], places[j/k.Lanes*size:][:size], j%k.Lanes
		logDensities[j%len(points)] = r.Belonging(shares, point)
		r.Whole.Whiten(z, point)
		for i, x := range z {
			into[i][lane] = float32(x)
		}
		for c, share := range shares {
			if share < 1e-6 || size == d {
				continue
			}
			own := into[d+c*(d+1):]
			own[d][lane] = float32(share)
			r.Parts[c].Whiten(z, point)
			for i, x := range z {
				own[i][lane] = float32(share * x)
			}
		}
	}
	return places, logDensities
}

// logVolume turns a density of whitened points into one of the points themselves, when subtracted.
func (r region) logVolume() float64 {
	return -r.Whole.LogPeak - float64(len(r.Whole.Mean))/2*math.Log(2*math.Pi)
}
