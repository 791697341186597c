package series

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// What lists of numbers, in which NaN is a gap, look like.

func isObserved(v float64) bool { return !math.IsNaN(v) }

// observed returns the values of x that are not gaps.
func observed(x []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(x), math.IsNaN)
}

func meanAndSD(x []float64) (mean, sd float64) {
	return stat.MeanStdDev(observed(x), nil)
}

func sorted(x []float64) []float64 {
	x = slices.Clone(x)
	slices.Sort(x)
	return x
}

func areFinite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func areWhole(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != math.Trunc(v) })
}

func areDistinctWhole(x []float64) bool {
	return areWhole(x) && len(slices.Compact(sorted(x))) == len(x)
}

func formatValue(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }
