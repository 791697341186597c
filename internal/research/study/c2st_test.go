package study

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/kernel"
)

// The best classifier tells two normals that lie d SDs apart with the probability Φ(d/2).
func TestC2STOfShiftedNormals(t *testing.T) {
	random := kernel.Rand(1)
	normals := func(shift float64) (points [][]float64) {
		for range 2000 {
			points = append(points, []float64{100 + 1e-3*(shift+random.NormFloat64()), random.NormFloat64()})
		}
		return points
	}
	for _, shift := range []float64{0, 1} {
		if got, want := c2st(normals(0), normals(shift), 1), distuv.UnitNormal.CDF(shift/2); math.Abs(got-want) > 0.025 {
			t.Errorf("at a shift of %g it is %.3f, want %.3f", shift, got, want)
		}
	}
}
