// Package kernel holds the hot loops. Each has a SIMD version, in a file
// ending in _simd.go, and a scalar twin for a plain build; one test holds both
// to the same formulas. The three hottest are also in assembly, for amd64 and wasm.
//
// Element-wise operations and random draws give the same bits on every
// platform, so a seed means the same simulation everywhere. Sums of products
// and Sigmoid fuse multiply and add where the processor can, and agree to rounding.
//
// Unless a function says otherwise, its destination sets the length and may be
// one of its operands.
package kernel

import "unsafe"

// Lanes is the number of simulations in a batch.
const Lanes = 64

// A Row holds one value for each simulation of a batch.
type Row = [Lanes]float32

// Flat views rows as one list of values.
func Flat(rows []Row) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(rows))), len(rows)*Lanes)
}

// Rows views the whole rows at the start of a list of values.
func Rows(values []float32) []Row {
	if len(values) < Lanes {
		return nil
	}
	return unsafe.Slice((*Row)(unsafe.Pointer(unsafe.SliceData(values))), len(values)/Lanes)
}

// One views a row as a list of one row.
func One(row *Row) []Row { return unsafe.Slice(row, 1) }

// Blocks returns the number of rows that hold n values.
func Blocks(n int) int { return (n + Lanes - 1) / Lanes }

// Resize returns n rows of unspecified values, reusing rows if they suffice.
func Resize(rows []Row, n int) []Row {
	if cap(rows) < n {
		return make([]Row, n)
	}
	return rows[:n]
}

// Total returns the sum of a row's values.
func Total(row *Row) float32 {
	var a, b, c, d float32
	for lane := 0; lane < Lanes; lane += 4 {
		a += row[lane]
		b += row[lane+1]
		c += row[lane+2]
		d += row[lane+3]
	}
	return (a + b) + (c + d)
}

// Accumulate adds factor·src to dst, a list of any length.
func Accumulate(dst, src []float32, factor float32) {
	src = src[:len(dst)]
	whole := Rows(dst)
	AddScaled(whole, whole, Rows(src), factor)
	for i := len(whole) * Lanes; i < len(dst); i++ {
		dst[i] += float32(src[i] * factor)
	}
}
