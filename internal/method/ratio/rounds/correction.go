package rounds

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/numeric/normal"
)

// With fits at fewer nodes than this, their noise cannot be told from the head's error.
const leastNodes = 4

// A correction carries the fits from their nodes to any θ. At a node, a fit's
// log ratio of the observed series differs from the head's by the head's error
// and by its own noise, which its folds tell. A Gaussian process separates the two.
type correction struct {
	spread normal.Normal
	nodes  [][]float64
	// weights has a list for the whole fits, and then one for each fold that was left out.
	weights [][]float64
}

// newCorrection takes, for each node, the differences of the whole fit and then of its replicates.
func newCorrection(nodes, differences [][]float64, spread normal.Normal) *correction {
	const leastNoise = 0.002
	c, n := &correction{spread: spread}, len(nodes)
	if n < leastNodes {
		return c
	}
	noise, whole := make([]float64, n), mat.NewVecDense(n, nil)
	for j, node := range nodes {
		replicates := differences[j][1:]
		noise[j] = leastNoise + float64(len(replicates)-1)*stat.PopVariance(replicates, nil)
		c.nodes = append(c.nodes, make([]float64, len(node)))
		spread.Whiten(c.nodes[j], node)
		whole.SetVec(j, differences[j][0])
	}
	likeliest := math.Inf(-1)
	for _, size := range []float64{0.03, 0.1, 0.3, 1} {
		covariance := mat.NewSymDense(n, nil)
		for i := range n {
			for j := range i + 1 {
				// What all nodes share is no part of a posterior, and may be anything.
				covariance.SetSym(i, j, 100+size*size*likeness(c.nodes[i], c.nodes[j]))
			}
			covariance.SetSym(i, i, covariance.At(i, i)+noise[i])
		}
		var cholesky mat.Cholesky
		var solved mat.VecDense
		if !cholesky.Factorize(covariance) || cholesky.SolveVecTo(&solved, whole) != nil {
			continue
		}
		if likelihood := -mat.Dot(&solved, whole)/2 - cholesky.LogDet()/2 - 3*size; likelihood > likeliest {
			likeliest, c.weights = likelihood, nil
			for version := range differences[0] {
				weights := mat.NewVecDense(n, nil)
				for j := range n {
					weights.SetVec(j, differences[j][version])
				}
				_ = cholesky.SolveVecTo(weights, weights) // it has just served
				weights.ScaleVec(size*size, weights)
				c.weights = append(c.weights, weights.RawVector().Data)
			}
		}
	}
	return c
}

func likeness(a, b []float64) float64 {
	distance := floats.Distance(a, b, 2)
	return math.Exp(-distance * distance / float64(4*len(a)))
}

// at returns the correction at each point: that of the whole fits, and then that of each fold. It is empty without fits.
func (c *correction) at(points [][]float64) [][]float64 {
	versions := make([][]float64, len(c.weights))
	z, likenesses := make([]float64, len(c.spread.Mean)), make([]float64, len(c.nodes))
	for _, point := range points {
		c.spread.Whiten(z, point)
		for j, node := range c.nodes {
			likenesses[j] = likeness(z, node)
		}
		for v, weights := range c.weights {
			versions[v] = append(versions[v], floats.Dot(weights, likenesses))
		}
	}
	return versions
}
