// Package normal is a multivariate normal of a few dimensions that allocates
// nothing for each point, for the loops that evaluate it at thousands.
package normal

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A Normal is a mean with a covariance.
type Normal struct {
	Mean []float64
	// LogPeak is the logarithm of the density at the mean.
	LogPeak float64
	// Factor is the covariance's lower Cholesky factor, and Inverse is that one's, row after row.
	Factor, Inverse []float64
	covariance      []float64
}

// Fit returns the normal with the moments of weighted points; nil weights are
// equal. If like is given, a few points' worth of its covariance is mixed in, so
// that a handful of points still gives a sound one.
func Fit(points [][]float64, weights []float64, like *Normal) Normal {
	d := len(points[0])
	n := Normal{Mean: make([]float64, d), covariance: make([]float64, d*d)}
	weight := func(j int) float64 {
		if weights == nil {
			return 1
		}
		return weights[j]
	}
	total := 0.0
	for j := range points {
		total += weight(j)
	}
	for j, point := range points {
		for a, x := range point {
			n.Mean[a] += weight(j) / total * x
		}
	}
	for j, point := range points {
		for a, x := range point {
			for b, y := range point[:a+1] {
				n.covariance[b*d+a] += weight(j) * (x - n.Mean[a]) * (y - n.Mean[b])
			}
		}
	}
	for i := range n.covariance {
		if like == nil {
			n.covariance[i] /= total
		} else {
			n.covariance[i] = (n.covariance[i] + 0.1*float64(d)*like.covariance[i]) / (total + 0.1*float64(d))
		}
	}
	n.factorise()
	return n
}

func (n *Normal) factorise() {
	d := len(n.Mean)
	var cholesky mat.Cholesky
	for lift := 1e-9; ; lift *= 100 {
		for a := range d {
			if n.covariance[a*d+a] += lift * (n.covariance[a*d+a] + 1e-12); lift > 1e6 { // not even finite
				clear(n.covariance[a*d : (a+1)*d])
				n.covariance[a*d+a] = 1
			}
		}
		if cholesky.Factorize(mat.NewSymDense(d, n.covariance)) {
			break
		}
	}
	n.Factor, n.Inverse = make([]float64, d*d), make([]float64, d*d)
	factor := mat.NewTriDense(d, mat.Lower, n.Factor)
	cholesky.LTo(factor)
	_ = mat.NewTriDense(d, mat.Lower, n.Inverse).InverseTri(factor) // only ever a warning about scales that differ widely
	n.LogPeak = -(cholesky.LogDet() + float64(d)*math.Log(2*math.Pi)) / 2
}

// Whitener returns, row after row, the matrix that gives deviations unit covariance.
func (n *Normal) Whitener() []float64 { return n.Inverse }

// Between returns the squared Mahalanobis distance between two points.
func (n *Normal) Between(x, y []float64) (squares float64) {
	for a := range x {
		z := 0.0
		for b, w := range n.Inverse[a*len(x):][:a+1] {
			z += w * (x[b] - y[b])
		}
		squares += z * z
	}
	return squares
}

// Distance returns a point's squared Mahalanobis distance from the mean.
func (n *Normal) Distance(x []float64) float64 { return n.Between(x, n.Mean) }

// Place turns a draw from the standard normal into one from n.
func (n *Normal) Place(z []float64) {
	for a := len(z) - 1; a >= 0; a-- {
		x := n.Mean[a]
		for b, l := range n.Factor[a*len(z):][:a+1] {
			x += l * z[b]
		}
		z[a] = x
	}
}

// Whiten sets dst to a point's deviations from the mean, scaled to unit covariance, and returns their sum of squares.
func (n *Normal) Whiten(dst, x []float64) (squares float64) {
	for a := range x {
		z := 0.0
		for b, w := range n.Inverse[a*len(x):][:a+1] {
			z += w * (x[b] - n.Mean[b])
		}
		dst[a], squares = z, squares+z*z
	}
	return squares
}

// Tempered returns the normal that a standard normal prior would give if the
// likelihood that led to n were raised to a power. It keeps the mean.
func (n *Normal) Tempered(power float64) Normal {
	d := len(n.Mean)
	precision := mat.NewSymDense(d, nil)
	precision.SymOuterK(power, mat.NewDense(d, d, n.Inverse).T())
	for a := range d {
		precision.SetSym(a, a, precision.At(a, a)+1-power)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(precision) {
		return *n
	}
	wider := Normal{Mean: n.Mean, covariance: make([]float64, d*d)}
	_ = cholesky.InverseTo(mat.NewSymDense(d, wider.covariance)) // only ever a warning about scales that differ widely
	wider.factorise()
	return wider
}
