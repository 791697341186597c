//go:build go1.27 && goexperiment.simd

package kernel

import "unsafe"

// The three hottest loops are in assembly. The compiler's loops go through a
// jump table and fold no offset into a load. Each gives the bits of its portable twin.

//go:noescape
func mix128(dst, m address, rowStep, columnStep int, bias *float32, add bool, src address, inner int)

//go:noescape
func products128(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int)

//go:noescape
func logistic128(dst address, dstStep int, x address, xStep, count int, beta address, width int, constants *[9]float32)

func mixTile(dst, m address, rowStep, columnStep int, bias []float32, add bool, src address, inner int) {
	mix128(dst, m, rowStep, columnStep, unsafe.SliceData(bias), add, src, inner)
}

func productsTile(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int) {
	products128(sums, a, second, aStep, b, last, bStep, count)
}

func logistic(dst, x Sequence, count int, beta []float32, limit float32) {
	constants := logisticConstants(limit)
	logistic128(address(&dst.Rows[0]), dst.Step*rowBytes, address(&x.Rows[0]), x.Step*rowBytes, count, address(&beta[0]), len(beta), &constants)
}

func leave() {}
