package series

import (
	"math"
	"slices"
)

// What a model of counts asks of a series.

func findNegative(x []float64) *refusal {
	if i := slices.IndexFunc(x, func(v float64) bool { return v < 0 }); i >= 0 {
		return &refusal{i, "the model takes counts, and " + formatValue(x[i]) + " is negative"}
	}
	return nil
}

// makeWhole removes the rounding error that scaling leaves, and refuses a true fraction.
func makeWhole(x []float64) *refusal {
	for i, v := range x {
		if x[i] = math.Round(v); math.Abs(v-x[i]) > 1e-12*v {
			return &refusal{i, "the model takes counts, and " + formatValue(v) + " is not a whole number"}
		}
	}
	return nil
}
