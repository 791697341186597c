package posterior

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type point struct{ value, weight float64 }

// weighted pairs values with their weights, which are equal if nil, and sums those.
func weighted(values, weights []float64) (points []point, total float64) {
	points = make([]point, len(values))
	for j, v := range values {
		if points[j] = (point{v, 1}); weights != nil {
			points[j].weight = weights[j]
		}
		total += points[j].weight
	}
	return points, total
}

func sortPoints(points []point) {
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.value, b.value) })
}

func effectiveSize(weights []float64) float64 {
	total := floats.Sum(weights)
	return total * total / floats.Dot(weights, weights)
}

// stepQuantiles returns, for each of the rising shares, the least value with that share of the weight at or below it.
func stepQuantiles(values, weights []float64, shares ...float64) []float64 {
	points, total := weighted(values, weights)
	found := floats.ScaleTo(make([]float64, len(shares)), total, shares)
	selectQuantiles(points, 0, found)
	return found
}

// selectQuantiles replaces each target weight by its value. It sorts only as
// far as the targets need, which for a few is several times quicker.
func selectQuantiles(points []point, before float64, targets []float64) {
	if len(targets) == 0 {
		return
	}
	a, b, c := points[0].value, points[len(points)/2].value, points[len(points)-1].value
	pivot := max(min(a, b), min(max(a, b), c))
	less, more, upToPivot, atPivot := 0, len(points), before, 0.0
	for j := 0; j < more; {
		switch at := points[j]; {
		case at.value < pivot:
			points[j], points[less], upToPivot = points[less], at, upToPivot+at.weight
			less, j = less+1, j+1
		case at.value > pivot:
			more--
			points[j], points[more] = points[more], at
		default:
			atPivot, j = atPivot+at.weight, j+1
		}
	}
	first := 0
	for less > 0 && first < len(targets) && targets[first] <= upToPivot {
		first++
	}
	last := first
	for last < len(targets) && (more == len(points) || targets[last] <= upToPivot+atPivot) {
		targets[last], last = pivot, last+1
	}
	selectQuantiles(points[:less], before, targets[:first])
	selectQuantiles(points[more:], upToPivot+atPivot, targets[last:])
}
