package optimise

import (
	"gonum.org/v1/gonum/mat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	covarianceRate = 0.02
	// The covariances take in every few gradients, and the bases follow them more rarely.
	covarianceEvery = 2
	basisEvery      = 100
)

// SOAP is Adam in the eigenbases of a weight matrix's gradient covariances
// (Vyas and others, 2024). Averages over time make strongly correlated
// features, on which plain Adam needs many times the steps.
type SOAP struct {
	layer.Placed
	// The matrix has Out rows, and a last column for the biases if there are any.
	columns      int
	left, right  side
	adam         *Adam
	matrix, work []k.Row
	multiplier   k.Multiplier
}

// A side holds the covariance of a gradient's rows or columns, and its eigenvectors as columns.
type side struct {
	size              int
	covariance, basis []float32
}

func newSide(size, longestRotated int) side {
	if size > longestRotated {
		return side{size: size}
	}
	s := side{size, make([]float32, size*size), make([]float32, size*size)}
	for i := range size {
		s.basis[i*size+i] = 1
	}
	return s
}

// NewSOAP returns the optimiser of one layer. A side longer than longestRotated
// keeps its own axes: its eigenvectors would cost too much.
func NewSOAP(p layer.Placed, longestRotated int) *SOAP {
	columns := (p.End - p.Start) / p.Out
	blocks, left, right := k.Blocks(p.End-p.Start), newSide(p.Out, longestRotated), newSide(columns, longestRotated)
	return &SOAP{
		Placed: p, columns: columns, left: left, right: right,
		adam: NewAdam(p.End-p.Start, 0.05, 0.01), matrix: make([]k.Row, blocks),
		work: make([]k.Row, max(blocks, k.Blocks(len(left.basis)), k.Blocks(len(right.basis)))),
	}
}

// Lists returns the state that a checkpoint must hold.
func (s *SOAP) Lists() [][]float32 {
	return [][]float32{s.left.covariance, s.left.basis, s.right.covariance, s.right.basis, k.Flat(s.adam.mean), k.Flat(s.adam.square)}
}

// Step moves the layer's weights against its gradient; steps count from 1.
func (s *SOAP) Step(weights, gradient []float32, rate float32, step int) {
	g, width := k.Flat(s.matrix), (s.Biases-s.Start)/s.Out
	for i := range s.Out {
		copy(g[i*s.columns:], gradient[s.Start+i*width:][:width])
		if s.columns > width {
			g[i*s.columns+width] = gradient[s.Biases+i]
		}
	}
	if step%covarianceEvery == 1 {
		s.observe(s.left, k.ByRows(g, s.columns), s.columns)
		s.observe(s.right, k.ByRows(g, s.columns).Transposed(), s.Out)
	}
	// Early on the covariances change fast, so the bases follow at each power of two.
	if step%basisEvery == 0 || step < basisEvery && step&(step-1) == 0 {
		mean := k.Flat(s.adam.mean)
		s.rotate(mean, true)
		s.left.turn()
		s.right.turn()
		s.rotate(mean, false)
	}
	s.rotate(g, false)
	s.adam.Direction(s.matrix, step)
	s.rotate(g, true)
	for i := range s.Out {
		k.Accumulate(weights[s.Start+i*width:][:width], g[i*s.columns:], -rate)
		if s.columns > width {
			weights[s.Biases+i] -= rate * g[i*s.columns+width]
		}
	}
}

func (s *SOAP) observe(into side, g k.Matrix, inner int) {
	if into.basis == nil {
		return
	}
	product := k.Flat(s.work)
	s.multiplier.Multiply(product, g, g.Transposed(), into.size, inner, into.size)
	k.Accumulate(into.covariance, into.covariance, -covarianceRate)
	k.Accumulate(into.covariance, product, covarianceRate)
}

// rotate takes a matrix into the eigenbases, or back out of them.
func (s *SOAP) rotate(values []float32, back bool) {
	left, right := k.ByRows(s.left.basis, s.Out).Transposed(), k.ByRows(s.right.basis, s.columns)
	if back {
		left, right = left.Transposed(), right.Transposed()
	}
	work := k.Flat(s.work)
	if s.left.basis == nil {
		copy(work, values[:s.Out*s.columns])
	} else {
		s.multiplier.Multiply(work, left, k.ByRows(values, s.columns), s.Out, s.Out, s.columns)
	}
	if s.right.basis == nil {
		copy(values, work[:s.Out*s.columns])
		return
	}
	s.multiplier.Multiply(values, k.ByRows(work, s.columns), right, s.Out, s.columns, s.columns)
}

// turn sets the basis to the covariance's eigenvectors. Their order by
// eigenvalue keeps each in step with its entry in Adam's second moments.
func (s side) turn() {
	if s.basis == nil {
		return
	}
	wide := make([]float64, len(s.covariance))
	for i, c := range s.covariance {
		wide[i] = float64(c)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(s.size, wide), true) {
		return // the old basis is as valid, only less apt
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i := range s.basis {
		// Rounding off tiny entries keeps products of them from being denormal.
		s.basis[i] = float32(vectors.At(i/s.size, i%s.size) + 1e3 - 1e3)
	}
}
