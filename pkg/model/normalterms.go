package model

import "math"

// normalTerms sums the log densities of normals with mean zero. It multiplies
// their variances for as long as it can, since logarithms would be most of the work.
type normalTerms struct{ sum, product float64 }

func newNormalTerms() normalTerms { return normalTerms{product: 1} }

func (n *normalTerms) add(x, variance float64) {
	n.sum += x * x / variance
	if n.product *= 2 * math.Pi * variance; !(n.product > 1e-100 && n.product < 1e100) {
		n.sum, n.product = n.sum+math.Log(n.product), 1
	}
}

func (n *normalTerms) logDensity() float64 { return -(n.sum + math.Log(n.product)) / 2 }
