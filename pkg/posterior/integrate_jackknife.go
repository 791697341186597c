package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Jackknife sets the Monte Carlo errors from the scores at the posterior's
// nodes: first its own, then those of each replicate. A fold leaves out the same
// reference series at every node, so the error that the nodes share is counted.
func (p *Posterior) Jackknife(scores [][]float64) {
	replicates := float64(len(scores) - 1)
	means, weights := make([][]float64, len(p.Parameters)), make([]float64, len(p.Nodes))
	for _, replicate := range scores[1:] {
		floats.Add(floats.SubTo(weights, replicate, scores[0]), p.LogWeights)
		total, mean := floats.LogSumExp(weights), make([]float64, len(means))
		for j, w := range weights {
			floats.AddScaled(mean, math.Exp(w-total), p.Nodes[j])
		}
		for i := range means {
			means[i] = append(means[i], mean[i])
		}
	}
	for i, list := range means {
		if len(list) > 1 {
			floats.AddConst(-floats.Sum(list)/replicates, list)
			if spread := math.Sqrt((replicates - 1) / replicates * floats.Dot(list, list)); !math.IsNaN(spread) {
				p.Parameters[i].MonteCarloError = spread
			}
		}
	}
}
