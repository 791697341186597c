//go:build go1.27 && goexperiment.simd

package kernel

import (
	"simd"
	"unsafe"
)

// The SIMD kernels check lengths once and then walk raw addresses, and their
// loops are unrolled: in wasm a bounds check or a loop's branch costs more than
// the arithmetic between two of them. They advance offsets, never addresses,
// which must not pass the end of their lists.
//
// Go 1.27 miscompiles a combined mask that is used twice on AVX-512, so no
// kernel joins masks with And or Or.

type (
	vector  = simd.Float32s
	address = unsafe.Pointer
)

const rowBytes = 4 * Lanes

// Accelerated tells whether this build has the SIMD kernels.
const Accelerated = true

// vectorBytes is 16, 32 or 64, so a row always holds a multiple of four vectors.
func vectorBytes() int {
	var v vector
	return 4 * v.Len()
}

func splat(x float32) vector { return simd.BroadcastFloat32s(x) }

func splatBits(x uint32) simd.Uint32s { return simd.BroadcastUint32s(x) }

// load and store follow the pointer themselves: each level of inlining in the
// library's own leaves a no-op in the loop.
//
//go:nocheckptr
func load(p address, offset int) vector { return *(*vector)(unsafe.Add(p, offset)) }

//go:nocheckptr
func store(p address, offset int, v vector) { *(*vector)(unsafe.Add(p, offset)) = v }

func splatAt(p address, offset int) vector {
	return simd.BroadcastFloat32s(*(*float32)(unsafe.Add(p, offset)))
}

// wasm's own maximum and minimum take many instructions to treat NaN as it must.

func larger(a, b vector) vector  { return a.IfElse(a.Greater(b), b) }
func smaller(a, b vector) vector { return a.IfElse(a.Less(b), b) }

// start returns the address of rows, of which there must be n at least.
func start(rows []Row, n int) address { return address(unsafe.SliceData(rows[:n:len(rows)])) }
