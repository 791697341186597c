package main

import (
	"math"
	"testing"
)

// Given the series, each slope is a plain regression coefficient.
func TestThePosteriorIsNearLeastSquares(t *testing.T) {
	m, truth := threshold(), []float64{-0.5, 0.7}
	result, err := infer(t.Context(), m, truth)
	if err != nil {
		t.Fatal(err)
	}
	observed, _ := m.Simulate(truth, m.Rows, 1)
	for i, p := range result.Parameters {
		var squares, products float64
		for row, last := range observed.Values[0][:m.Rows-1] {
			if (last > 0) == (i == 1) {
				squares, products = squares+last*last, products+last*observed.Values[0][row+1]
			}
		}
		if mean, sd := products/squares, 1/math.Sqrt(squares); math.Abs(p.Mean-mean) > sd || p.SD < 0.7*sd || p.SD > 1.5*sd {
			t.Errorf("%s is %v ± %v, want %v ± %v", p.Name, p.Mean, p.SD, mean, sd)
		}
	}
}
