package lasso

import k "github.com/dire-go/dire/internal/kernel"

// widestMargin keeps products of chances clear of denormal numbers.
const widestMargin = 24

// narrow returns coefficients, times a factor, for the kernels.
func (s *solver) narrow(beta []float64, factor float64) []float32 {
	s.coefficients = s.coefficients[:0]
	for _, b := range beta {
		s.coefficients = append(s.coefficients, float32(factor*b))
	}
	return s.coefficients
}

// pass computes the fits' gradients.
func (s *solver) pass(d design, fits ...*fit) {
	for i, f := range fits {
		s.predict(d, f, i, len(fits))
	}
	s.slopes(d, fits)
}

// predict makes a fit's chances of the wrong class the i-th of n columns of
// misses, with zeros on the rows that it leaves out.
func (s *solver) predict(d design, f *fit, i, n int) {
	k.Logistic(k.Sequence{Rows: s.misses[i:], Step: n}, d.from(0), s.blocks, s.narrow(f.beta, 1), widestMargin)
	if s.alone = nil; n == 1 {
		s.alone = f
	}
	for b := f.from / k.Lanes; b*k.Lanes < f.to; b++ {
		clear(s.misses[b*n+i][max(f.from-b*k.Lanes, 0):min(f.to-b*k.Lanes, k.Lanes)])
	}
}

// slopes sets the fits' gradients from their misses. The rows that pad the last
// block are all zeros, and so add nothing.
func (s *solver) slopes(d design, fits []*fit) {
	n := len(fits)
	sums, misses := zeroed(&s.sums, n*d.width), k.Sequence{Rows: s.misses, Width: n, Step: n}
	if n == 1 { // the kernel's tile is wider on its second side
		k.AddProducts(sums, d.width, misses, d.from(0), s.blocks)
	} else {
		k.AddProducts(sums, n, d.from(0), misses, s.blocks)
	}
	for i, f := range fits {
		share := 1 / f.rows
		for j := range f.gradient {
			f.gradient[j] = share * float64(sums[j*n+i])
		}
	}
}

// curve gives a model the Hessian at a fit's coefficients.
func (s *solver) curve(model *quadratic, d design, f *fit) {
	if s.alone != f {
		s.predict(d, f, 0, 1)
	}
	misses, weight := s.misses[:s.blocks], s.misses[s.blocks:2*s.blocks]
	share := float32(1 / f.rows)
	k.Scale(weight, misses, -share, share)
	k.Mul(weight, weight, misses)

	// Two rows of the lower triangle at a time keep the weighted columns in cache.
	weighted, sums := s.misses[2*s.blocks:], zeroed(&s.sums, d.width*d.width)
	for j := 0; j < d.width; j += 2 {
		rows := min(2, d.width-j)
		for b := range s.blocks {
			k.MulRow(weighted[2*b:][:rows], d.rows[b*d.width+j:], &weight[b])
		}
		k.AddProducts(sums[j*d.width:], d.width, k.Sequence{Rows: weighted, Width: rows, Step: 2},
			k.Sequence{Rows: d.rows, Width: j + rows, Step: d.width}, s.blocks)
	}
	model.reset(sums, d.width)
}
