//go:build go1.27 && goexperiment.simd

package kernel

import "simd"

// AddLogWeights adds terms to sums, where NaN and +Inf become −Inf, and returns the largest sum.
func AddLogWeights(sums, terms []Row) float32 {
	var tops [strands]float32
	n, inf, never := len(sums), splat(infinity), splat(-infinity)
	out, in := start(sums, n), start(terms, n)
	for lane := 0; lane < 4*strands; lane += vectorBytes() {
		top := never
		for i := lane; i < n*rowBytes; i += 4 * strands {
			x := load(out, i).Add(load(in, i))
			x = x.IfElse(x.Less(inf), never)
			store(out, i, x)
			top = larger(x, top)
		}
		store(address(&tops), lane, top)
	}
	leave()
	return largestOf(&tops)
}

// SumWeights returns the sum of weights from 0 to 1, and that of their squares.
func SumWeights(weights []Row) (sum, squares float32) {
	var sums, sumsOfSquares [strands]float32
	n, in, floor := len(weights), start(weights, len(weights)), splat(leastSquared)
	for lane := 0; lane < 4*strands; lane += vectorBytes() {
		var s, q simd.Float32s
		for i := lane; i < n*rowBytes; i += 4 * strands {
			w := load(in, i)
			raised := w.Add(floor)
			s, q = s.Add(w), q.Add(raised.Mul(raised))
		}
		store(address(&sums), lane, s)
		store(address(&sumsOfSquares), lane, q)
	}
	leave()
	return sumOf(&sums), sumOf(&sumsOfSquares)
}
