package exact

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/normal"
)

// A cluster is some weighted points, and the normal with their moments.
type cluster struct {
	points  [][]float64
	weights []float64
	normal.Normal
}

// fitMixture cuts the points in two, and each half again, for as long as the
// halves' normals describe them better than the whole's. There are 2^depth parts at most.
func fitMixture(points []point, weights []float64, depth int) *mixture {
	var whole cluster
	negligible := 1e-6 * floats.Max(weights)
	for i, p := range points {
		if weights[i] > negligible {
			whole.points, whole.weights = append(whole.points, p.z), append(whole.weights, weights[i])
		}
	}
	whole.Normal = normal.Fit(whole.points, whole.weights, nil)
	var parts []part
	var shares []float64
	for _, c := range whole.divide(depth) {
		// A covariance from few points is too narrow in some direction.
		slack := 1 + 6*float64(len(c.Mean))/effectiveSize(c.weights)
		parts, shares = append(parts, part{c.Normal, slack}), append(shares, floats.Sum(c.weights))
	}
	return newMixture(parts, shares)
}

func (c cluster) divide(depth int) []cluster {
	d, size := float64(len(c.Mean)), effectiveSize(c.weights)
	least := 3*d + 8
	if depth == 0 || size < 2*least {
		return []cluster{c}
	}
	// A cut must earn its free parameters. It starts with some credit, since the
	// halves overlap and this score counts each point in one only.
	const credit = 0.08
	best, bestGain := [2]cluster{}, 3*d*(d+3)/2/size-credit
	for _, cut := range c.promisingCuts() {
		halves, gain := c.part(cut), -c.LogPeak
		if !(effectiveSize(halves[0].weights) >= least && effectiveSize(halves[1].weights) >= least) {
			continue
		}
		for i, half := range halves {
			halves[i].Normal = normal.Fit(half.points, half.weights, nil)
			share := floats.Sum(half.weights) / floats.Sum(c.weights)
			gain += share * (math.Log(share) + halves[i].LogPeak)
		}
		if gain > bestGain {
			best, bestGain = halves, gain
		}
	}
	if best[0].points == nil {
		return []cluster{c}
	}
	return append(best[0].divide(depth-1), best[1].divide(depth-1)...)
}

// A cut parts a cluster along an axis, midway between the two halves' means.
type cut struct {
	axis int
	at   float64
	// gap is the variance between the halves, as a share of all along the axis.
	// contrast is how much further from the centre one half's points lie, as in a funnel.
	gap, contrast float64
}

func (c cut) side(z []float64) int {
	if z[c.axis] > c.at {
		return 1
	}
	return 0
}

// promisingCuts returns those with the widest gap and the sharpest contrast.
func (c cluster) promisingCuts() []cut {
	distances := make([]float64, len(c.points))
	for i, z := range c.points {
		distances[i] = c.Distance(z)
	}
	cuts := make([]cut, len(c.Mean))
	for axis, mean := range c.Mean {
		cuts[axis] = cut{axis: axis, at: mean}
		for range 3 {
			var masses, sums, reaches [2]float64
			squares := 0.0
			for i, z := range c.points {
				s, w, away := cuts[axis].side(z), c.weights[i], z[axis]-mean
				masses[s], sums[s], reaches[s], squares = masses[s]+w, sums[s]+w*away, reaches[s]+w*distances[i], squares+w*away*away
			}
			cuts[axis] = cut{
				axis, mean + (sums[0]/masses[0]+sums[1]/masses[1])/2,
				(sums[0]*sums[0]/masses[0] + sums[1]*sums[1]/masses[1]) / squares, math.Abs(reaches[0]/masses[0] - reaches[1]/masses[1]),
			}
		}
	}
	if len(cuts) <= 3 {
		return cuts
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.gap, a.gap) })
	slices.SortStableFunc(cuts[1:], func(a, b cut) int { return cmp.Compare(b.contrast, a.contrast) })
	return cuts[:3]
}

func (c cluster) part(by cut) (halves [2]cluster) {
	for s := range halves {
		halves[s].points, halves[s].weights = make([][]float64, 0, len(c.points)), make([]float64, 0, len(c.points))
	}
	for i, z := range c.points {
		half := &halves[by.side(z)]
		half.points, half.weights = append(half.points, z), append(half.weights, c.weights[i])
	}
	return halves
}
