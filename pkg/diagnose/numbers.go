package diagnose

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// moments returns the mean and SD of values whose weights may be nil.
func moments(values, weights []float64) (centre, sd float64) {
	centre, variance := stat.PopMeanVariance(values, weights)
	return centre, math.Sqrt(max(variance, 0))
}

// quantile returns the value that a further draw falls below with probability p.
func quantile(sorted []float64, p float64) float64 {
	last := len(sorted) - 1
	position := min(max(p*float64(len(sorted)+1)-1, 0), float64(last))
	i := int(position)
	return sorted[i] + (position-float64(i))*(sorted[min(i+1, last)]-sorted[i])
}

// number writes a value for a sentence, with three digits or as a whole number.
func number(v float64) string {
	if size := math.Abs(v); size >= 100 && size < 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}

func percent(share float64) string {
	if share < 0.01 {
		return strconv.FormatFloat(100*share, 'g', 1, 64) + "%"
	}
	return strconv.FormatFloat(100*share, 'f', 0, 64) + "%"
}

func ratio(a, b float64) float64 {
	if b > 0 {
		return a / b
	}
	return 0
}
