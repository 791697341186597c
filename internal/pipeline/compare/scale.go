package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/numeric/matrix"
)

// A rankScale gives each feature the normal score of its rank among simulations,
// so that neither units nor tails matter. It holds each feature's sorted values.
type rankScale [][]float64

func newRankScale(features [][]float64) rankScale {
	const most = 4096
	var some [][]float64
	for i := 0; i < len(features); i += len(features)/most + 1 {
		some = append(some, features[i])
	}
	scale := make(rankScale, len(features[0]))
	for i := range scale {
		scale[i] = slices.DeleteFunc(matrix.Column(some, i), math.IsNaN)
		slices.Sort(scale[i])
	}
	return scale
}

// apply gives 0 for a feature that is undefined.
func (s rankScale) apply(features []float64) []float64 {
	scores := make([]float64, len(features))
	for i, value := range features {
		// Rounding must not tell the data from simulations in single precision.
		slack := 1e-6 * math.Abs(value)
		below, _ := slices.BinarySearch(s[i], value-slack)
		upTo := below
		if below < len(s[i]) && s[i][below] <= value+slack {
			upTo, _ = slices.BinarySearch(s[i], math.Nextafter(value+slack, math.Inf(1)))
		}
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			scores[i] = distuv.UnitNormal.Quantile(float64(below+upTo+1) / float64(2*len(s[i])+2))
		}
	}
	return scores
}
