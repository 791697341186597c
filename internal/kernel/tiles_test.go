//go:build go1.27 && goexperiment.simd

package kernel

import (
	"slices"
	"testing"
)

func TestTilesGiveTheBitsOfTheirPortableTwins(t *testing.T) {
	values, src := Flat(normals(1, 4)), normals(2, 40)
	for inner := range 8 {
		for _, bias := range [][]float32{nil, values[200:]} {
			for _, add := range []bool{false, true} {
				got, want := normals(3, 5), normals(3, 5)
				mixTile(address(&got[0]), address(&values[0]), 4, 28, bias, add, address(&src[0]), inner)
				mix4x2(address(&want[0]), address(&values[0]), 4, 28, bias, add, address(&src[0]), inner)
				if !slices.Equal(got, want) {
					t.Errorf("mixing %d rows differs", inner)
				}
			}
		}
	}
	for last := range 4 {
		var got, want [8][16]float32
		productsTile(&got, address(&src[0]), last%2*rowBytes, 3*rowBytes, address(&src[9]), last, 5*rowBytes, 4)
		products2x4(&want, address(&src[0]), last%2*rowBytes, 3*rowBytes, address(&src[9]), last, 5*rowBytes, 4)
		if got != want {
			t.Errorf("products with %d rows differ", last+1)
		}
	}
	for width := 1; width < 8; width++ {
		got, want := make([]Row, 8), make([]Row, 8)
		logistic(Sequence{Rows: got, Step: 2}, Sequence{src, width, 9}, 4, values[:width], 3)
		logistic1x4(Sequence{Rows: want, Step: 2}, Sequence{src, width, 9}, 4, values[:width], 3)
		if !slices.Equal(got, want) {
			t.Errorf("the logistic of %d columns differs", width)
		}
	}
}
