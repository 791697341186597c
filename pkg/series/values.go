package series

import (
	"cmp"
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

// sortingOrder returns the indices of x from its least value up, with equal ones in their order.
func sortingOrder(x []float64) []int {
	order := upTo(len(x))
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(x[i], x[j]), i-j) })
	return order
}

// upTo returns 0, 1, … n − 1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func countDistinct(x []float64) int {
	x = observed(x)
	slices.Sort(x)
	return len(slices.Compact(x))
}

func areFinite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func areWhole(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != math.Trunc(v) })
}

func areDistinctWhole(x []float64) bool {
	return areWhole(x) && countDistinct(x) == len(x)
}

func formatValue(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }
