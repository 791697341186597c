package lasso

import (
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

// clip bounds a held-out probability away from 0 and 1.
const clip = 1e-5

// narrow returns the fits' coefficients as a matrix for the kernels.
func (s *solver) narrow(width int, fits ...*fit) k.Matrix {
	s.coefficients = s.coefficients[:0]
	for _, f := range fits {
		for _, b := range f.beta {
			s.coefficients = append(s.coefficients, float32(b))
		}
	}
	return k.ByRows(s.coefficients, width)
}

func (s *solver) zeroedSums(n int) []float32 {
	s.sums = slices.Grow(s.sums[:0], n)[:n]
	clear(s.sums)
	return s.sums
}

// pass computes the fits' gradients in one sweep over the rows. It leaves their
// probabilities in chances, one fit after the other.
func (s *solver) pass(d design, fits ...*fit) {
	n, betas := len(fits), s.narrow(d.width, fits...)
	s.chances, s.residuals = k.Resize(s.chances, s.blocks*n), k.Resize(s.residuals, s.blocks*n)
	for b := range s.blocks {
		k.Mix(s.residuals[b*n:(b+1)*n], betas, nil, d.block(b))
	}
	k.Sigmoid(s.chances, s.residuals)
	// The rows that pad the last block are all zeros, and so add nothing.
	for b := range s.blocks {
		k.SubRow(s.residuals[b*n:(b+1)*n], s.chances[b*n:], &s.positive[b])
	}
	for i, f := range fits {
		f.leaveOut(s.residuals[i:], n)
	}
	sums := s.zeroedSums(n * d.width)
	k.AddProducts(sums, n, d.sequence(), k.Sequence{Rows: s.residuals, Width: n, Step: n}, s.blocks)
	for i, f := range fits {
		share := -1 / s.rowsOf(f)
		for j := range f.gradient {
			f.gradient[j] = share * float64(sums[j*n+i])
		}
	}
}

// leaveOut zeroes the fit's held-out rows in a column whose blocks lie step apart.
func (f *fit) leaveOut(column []k.Row, step int) {
	for b := f.from / k.Lanes; b*k.Lanes < f.to; b++ {
		clear(column[b*step][max(f.from-b*k.Lanes, 0):min(f.to-b*k.Lanes, k.Lanes)])
	}
}

// curvature gives the quadratic the Hessian of the fit that made the last pass alone.
func (s *solver) curvature(d design, f *fit) {
	weight := s.residuals
	share := float32(1 / s.rowsOf(f))
	k.Scale(weight, s.chances, -1, 1)
	k.Mul(weight, weight, s.chances)
	k.Scale(weight, weight, share, 0)
	f.leaveOut(weight, 1)

	// Two rows of the lower triangle at a time keep the weighted columns in cache.
	s.weighted = k.Resize(s.weighted, 2*s.blocks)
	sums := s.zeroedSums(d.width * d.width)
	for j := 0; j < d.width; j += 2 {
		rows := min(2, d.width-j)
		for b := range s.blocks {
			k.MulRow(s.weighted[2*b:][:rows], d.block(b)[j:], &weight[b])
		}
		k.AddProducts(sums[j*d.width:], d.width, k.Sequence{Rows: s.weighted, Width: rows, Step: 2},
			k.Sequence{Rows: d.rows, Width: j + rows, Step: d.width}, s.blocks)
	}
	s.quadratic.reset(sums, d.width)
}

// deviance returns a fit's total deviance on a range of rows, with
// probabilities no smaller than floor.
func (s *solver) deviance(f *fit, from, to int, floor float32) float64 {
	if from == to {
		return 0
	}
	first, n := from/k.Lanes, k.Blocks(to)-from/k.Lanes
	s.heldOut = k.Resize(s.heldOut, 2*n)
	scores, other := s.heldOut[:n], s.heldOut[n:]
	beta := s.narrow(s.width, f)
	for b := range n {
		s.score(scores[b:b+1], beta, first+b)
	}
	k.Scale(other, s.positive[first:], 2, -1)
	k.Mul(scores, scores, other)
	k.Sigmoid(scores, scores)
	if floor > 0 {
		k.Fill(other, floor)
		k.Max(scores, scores, other)
		k.Fill(other, 1-floor)
		k.Min(scores, scores, other)
	}
	k.Log(scores, scores)
	clear(scores[0][:from%k.Lanes])
	clear(k.Flat(scores)[to-first*k.Lanes:])
	total := 0.0
	for b := range scores {
		total += float64(k.Total(&scores[b]))
	}
	return -2 * total
}

// score sets dst to the linear scores of one block, skipping a wide problem's unused columns.
func (s *solver) score(dst []k.Row, beta k.Matrix, block int) {
	columns := s.block(block)
	if s.width <= widestUnscreened {
		k.Mix(dst, beta, nil, columns)
		return
	}
	clear(dst)
	for j, b := range beta.Values {
		if b != 0 {
			k.AddScaled(dst, dst, columns[j:], b)
		}
	}
}

func (s *solver) wholeDeviance() float64 { return s.deviance(s.whole(), 0, s.size, 0) }

func (s *solver) heldOutDeviance() (mean float64) {
	for f := range Folds {
		mean += s.deviance(s.fits[f], s.starts[f], s.starts[f+1], clip) / float64(s.size)
	}
	return mean
}
