//go:build go1.27 && goexperiment.simd && amd64

package kernel

import "simd/archsimd"

// leave ends every SIMD kernel. Go's scalar arithmetic uses SSE, which runs
// much slower for as long as the upper halves of the vector registers are in use.
func leave() {
	if archsimd.X86.AVX() {
		archsimd.ClearAVXUpperBits()
	}
}
