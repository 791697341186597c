package lattice

import (
	"math"
	"testing"

	"github.com/dire-go/dire/pkg/model"
)

// Independent points would miss the mean of a product of two coordinates by 1/12/√n = 0.0013, typically.
func TestEveryPairOfCoordinatesIsEvenlySpread(t *testing.T) {
	const n = 4096
	for _, dimensions := range []int{2, 8, 9, 14, model.ParameterLimit} {
		s, products := New(dimensions), make([]float64, dimensions*dimensions)
		for index := range n {
			point := s.Point(index)
			for i, x := range point {
				for j, y := range point[:i] {
					products[i*dimensions+j] += (x - 0.5) * (y - 0.5) / n
				}
			}
		}
		squares := 0.0
		for _, product := range products {
			squares += product * product / float64(dimensions*(dimensions-1)/2)
		}
		if math.Sqrt(squares) > 0.0013 {
			t.Errorf("%d dimensions: products miss by %v", dimensions, math.Sqrt(squares))
		}
	}
}
