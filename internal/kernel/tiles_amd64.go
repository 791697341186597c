//go:build go1.27 && goexperiment.simd

package kernel

import (
	"simd/archsimd"
	"unsafe"
)

// The three hottest loops are in assembly for AVX2 and AVX-512, where they run
// about twice as fast as the compiler's. Each gives the bits of its portable twin.

//go:noescape
func mix256(dst, m address, rowStep, columnStep int, bias *float32, add bool, src address, inner int)

//go:noescape
func mix512(dst, m address, rowStep, columnStep int, bias *float32, add bool, src address, inner int)

//go:noescape
func products256(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int)

//go:noescape
func products512(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int)

//go:noescape
func logistic256(dst address, dstStep int, x address, xStep, count int, beta address, width int, constants *[9]float32)

//go:noescape
func logistic512(dst address, dstStep int, x address, xStep, count int, beta address, width int, constants *[9]float32)

func mixTile(dst, m address, rowStep, columnStep int, bias []float32, add bool, src address, inner int) {
	switch vectorBytes() {
	case 64:
		mix512(dst, m, rowStep, columnStep, unsafe.SliceData(bias), add, src, inner)
	case 32:
		mix256(dst, m, rowStep, columnStep, unsafe.SliceData(bias), add, src, inner)
	default:
		mix4x2(dst, m, rowStep, columnStep, bias, add, src, inner)
	}
}

func productsTile(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int) {
	switch vectorBytes() {
	case 64:
		products512(sums, a, second, aStep, b, last, bStep, count)
	case 32:
		products256(sums, a, second, aStep, b, last, bStep, count)
	default:
		products2x4(sums, a, second, aStep, b, last, bStep, count)
	}
}

func logistic(dst, x Sequence, count int, beta []float32, limit float32) {
	constants := logisticConstants(limit)
	out, in, at := address(&dst.Rows[0]), address(&x.Rows[0]), address(&beta[0])
	switch vectorBytes() {
	case 64:
		logistic512(out, dst.Step*rowBytes, in, x.Step*rowBytes, count, at, len(beta), &constants)
	case 32:
		logistic256(out, dst.Step*rowBytes, in, x.Step*rowBytes, count, at, len(beta), &constants)
	default:
		logistic1x4(dst, x, count, beta, limit)
	}
}

// leave ends every SIMD kernel. Go's scalar arithmetic uses SSE, which runs
// much slower for as long as the upper halves of the vector registers are in use.
func leave() {
	if archsimd.X86.AVX() {
		archsimd.ClearAVXUpperBits()
	}
}
