//go:build !(go1.27 && goexperiment.simd)

package kernel

// AddLogWeights adds terms to sums, where NaN and +Inf become −Inf, and returns the largest sum.
func AddLogWeights(sums, terms []Row) float32 {
	var tops [strands]float32
	for i := range tops {
		tops[i] = -infinity
	}
	out := Flat(sums)
	for i, term := range Flat(terms[:len(sums)]) {
		if out[i] += term; !(out[i] < infinity) {
			out[i] = -infinity
		}
		tops[i%strands] = max(tops[i%strands], out[i])
	}
	return largestOf(&tops)
}

// SumWeights returns the sum of weights from 0 to 1, and that of their squares.
func SumWeights(weights []Row) (sum, squares float32) {
	var sums, sumsOfSquares [strands]float32
	for i, w := range Flat(weights) {
		raised := w + leastSquared
		sums[i%strands] += w
		sumsOfSquares[i%strands] += float32(raised * raised)
	}
	return sumOf(&sums), sumOf(&sumsOfSquares)
}
