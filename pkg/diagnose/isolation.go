package diagnose

import (
	"math"

	"github.com/dire-go/dire/internal/numeric/matrix"
)

// isolation returns how far the observed summary and each simulated one lie from
// their nearest other simulation, with each coordinate in units of its SD.
func isolation(observed []float64, simulated [][]float64) (float64, []float64) {
	weights := make([]float64, len(observed))
	for i := range weights {
		_, sd := moments(matrix.Column(simulated, i), nil)
		weights[i] = ratio(1, sd*sd)
	}
	const mostNeighbours = 256
	nearest := func(summary []float64, self int) float64 {
		least := math.Inf(1)
		for j, other := range simulated[:min(len(simulated), mostNeighbours)] {
			squares := 0.0
			for i, w := range weights {
				squares += w * (summary[i] - other[i]) * (summary[i] - other[i])
			}
			if j != self && squares < least {
				least = squares
			}
		}
		// Distances far below one SD are all alike.
		return 0.1 + math.Sqrt(least)
	}
	distances := make([]float64, len(simulated))
	for j, summary := range simulated {
		distances[j] = nearest(summary, j)
	}
	return nearest(observed, -1), distances
}
