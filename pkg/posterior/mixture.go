package posterior

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/internal/numeric/temper"
)

const (
	components = 4
	// A proposal takes priorShare of its points from the prior. Each component
	// is a little wider than its fit, and for wideShare of its points much wider.
	priorShare             = 0.06
	wideShare              = 0.25
	narrowScale, wideScale = 1.1, 2.2
)

// A mixture is a proposal on the unit cube. The nil one is uniform.
type mixture []component

type component struct {
	normal.Normal
	share float64
}

// fitMixture is a few steps of expectation-maximisation on weighted points.
func fitMixture(points [][]float64, weights []float64) mixture {
	// Weights too uneven to give a covariance are flattened.
	for floor := 8 * float64(len(points[0])); effective(weights) < min(floor, float64(len(points))/4); {
		for j, w := range weights {
			weights[j] = math.Sqrt(w + 1e-300)
		}
	}
	var kept [][]float64
	for _, j := range temper.Stratify(weights, 200+100*len(points[0]), 0.5) {
		kept = append(kept, points[j])
	}
	whole := normal.Fit(kept, nil, nil)

	// Each component starts at the point farthest from the ones before it.
	centres, nearest := [][]float64{kept[0]}, make([]float64, len(kept))
	belonging := make([][]float64, components)
	owner := make([]int, len(kept))
	for c := range components {
		for j, point := range kept {
			if distance := whole.Between(point, centres[c]); c == 0 || distance < nearest[j] {
				nearest[j], owner[j] = distance, c
			}
		}
		centres, belonging[c] = append(centres, kept[floats.MaxIdx(nearest)]), make([]float64, len(kept))
	}
	for j, c := range owner {
		belonging[c][j] = 1
	}

	fitted, chances := make(mixture, components), make([]float64, components)
	for range 5 {
		for c := range fitted {
			floats.AddConst(1e-9, belonging[c])
			fitted[c] = component{normal.Fit(kept, belonging[c], &whole), floats.Sum(belonging[c]) / float64(len(kept))}
		}
		for j, point := range kept {
			for c, part := range fitted {
				chances[c] = part.share*math.Exp(part.LogPeak-part.Distance(point)/2) + 1e-300
			}
			for c, chance := range chances {
				belonging[c][j] = chance / floats.Sum(chances)
			}
		}
	}
	return fitted
}

// spread yields n evenly spread points, each with a function for the logarithm of the proposal's density there.
func (m mixture) spread(sequence lattice.Sequence, n int) iter.Seq2[[]float64, func() float64] {
	// Whole numbers of points make the shares, so the density is exactly that of the draw.
	counts, uniform := make([][2]int, len(m)), n
	for c, part := range m {
		own := (1 - priorShare) * part.share * float64(n)
		counts[c] = [2]int{int((1 - wideShare) * own), int(wideShare * own)}
		uniform -= counts[c][0] + counts[c][1]
	}
	scales := [2]float64{narrowScale, wideScale}
	volumes := [2]float64{math.Pow(narrowScale, float64(len(sequence))), math.Pow(wideScale, float64(len(sequence)))}
	var point []float64
	logDensity := func() float64 {
		total := float64(uniform)
		for c, part := range m {
			distance := part.Distance(point)
			for i, scale := range scales {
				total += float64(counts[c][i]) / volumes[i] * math.Exp(part.LogPeak-distance/(2*scale*scale))
			}
		}
		return math.Log(total / float64(n))
	}
	return func(yield func([]float64, func() float64) bool) {
		for index := range uniform {
			if point = sequence.Point(index); !yield(point, logDensity) {
				return
			}
		}
		index := uniform
		for part := range 2 * len(m) {
			for range counts[part/2][part%2] {
				point = sequence.Point(index)
				for i, u := range point {
					point[i] = scales[part%2] * distuv.UnitNormal.Quantile(u)
				}
				m[part/2].Place(point)
				if index++; !yield(point, logDensity) {
					return
				}
			}
		}
	}
}
