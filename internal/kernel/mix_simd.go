//go:build go1.27 && goexperiment.simd

package kernel

import (
	"simd"
	"unsafe"
)

func mix(dst []Row, m Matrix, bias []float32, add bool, src []Row) {
	if len(dst) == 0 {
		return
	}
	if len(src) > 0 {
		_ = m.Values[(len(dst)-1)*m.RowStep+(len(src)-1)*m.ColumnStep]
	}
	values, in := address(unsafe.SliceData(m.Values)), start(src, len(src))
	for i := 0; i < len(dst); {
		out, at, rows := address(&dst[i]), unsafe.Add(values, 4*i*m.RowStep), 1
		switch left := len(dst) - i; {
		case left >= 4:
			rows = 4
			mixTile(out, at, 4*m.RowStep, 4*m.ColumnStep, bias, add, in, len(src))
		case left >= 2:
			rows = 2
			mix2x4(out, at, 4*m.RowStep, 4*m.ColumnStep, bias, add, in, len(src))
		default:
			mix1x4(out, at, 4*m.ColumnStep, bias, add, in, len(src))
		}
		i += rows
		if bias != nil {
			bias = bias[rows:]
		}
	}
	leave()
}

// mix4x2 keeps a tile of four rows by two vectors in registers. Its two
// siblings take the rows that are left over.
func mix4x2(dst, m address, rowStep, columnStep int, bias []float32, add bool, src address, inner int) {
	w := vectorBytes()
	for lane := 0; lane < rowBytes; lane += 2 * w {
		out, in, at := unsafe.Add(dst, lane), lane, 0
		var c00, c01, c10, c11, c20, c21, c30, c31 simd.Float32s
		if add {
			c00, c01 = load(out, 0), load(out, w)
			c10, c11 = load(out, rowBytes), load(out, rowBytes+w)
			c20, c21 = load(out, 2*rowBytes), load(out, 2*rowBytes+w)
			c30, c31 = load(out, 3*rowBytes), load(out, 3*rowBytes+w)
		} else if bias != nil {
			c00, c10, c20, c30 = splat(bias[0]), splat(bias[1]), splat(bias[2]), splat(bias[3])
			c01, c11, c21, c31 = c00, c10, c20, c30
		}
		for k := inner; k > 0; k-- {
			b0, b1 := load(src, in), load(src, in+w)
			a := splatAt(m, at)
			c00, c01 = b0.MulAdd(a, c00), b1.MulAdd(a, c01)
			a = splatAt(m, at+rowStep)
			c10, c11 = b0.MulAdd(a, c10), b1.MulAdd(a, c11)
			a = splatAt(m, at+2*rowStep)
			c20, c21 = b0.MulAdd(a, c20), b1.MulAdd(a, c21)
			a = splatAt(m, at+3*rowStep)
			c30, c31 = b0.MulAdd(a, c30), b1.MulAdd(a, c31)
			at += columnStep
			in += rowBytes
		}
		store(out, 0, c00)
		store(out, w, c01)
		store(out, rowBytes, c10)
		store(out, rowBytes+w, c11)
		store(out, 2*rowBytes, c20)
		store(out, 2*rowBytes+w, c21)
		store(out, 3*rowBytes, c30)
		store(out, 3*rowBytes+w, c31)
	}
}

func mix2x4(dst, m address, rowStep, columnStep int, bias []float32, add bool, src address, inner int) {
	w := vectorBytes()
	for lane := 0; lane < rowBytes; lane += 4 * w {
		out, in, at := unsafe.Add(dst, lane), lane, 0
		var c00, c01, c02, c03, c10, c11, c12, c13 simd.Float32s
		if add {
			c00, c01, c02, c03 = load(out, 0), load(out, w), load(out, 2*w), load(out, 3*w)
			c10, c11, c12, c13 = load(out, rowBytes), load(out, rowBytes+w), load(out, rowBytes+2*w), load(out, rowBytes+3*w)
		} else if bias != nil {
			c00, c10 = splat(bias[0]), splat(bias[1])
			c01, c02, c03, c11, c12, c13 = c00, c00, c00, c10, c10, c10
		}
		// Unrolled, this loop spills a scalar, and the instruction that does it stalls 256-bit code.
		for k := inner; k > 0; k-- {
			b0, b1, b2, b3 := load(src, in), load(src, in+w), load(src, in+2*w), load(src, in+3*w)
			a := splatAt(m, at)
			c00, c01, c02, c03 = b0.MulAdd(a, c00), b1.MulAdd(a, c01), b2.MulAdd(a, c02), b3.MulAdd(a, c03)
			a = splatAt(m, at+rowStep)
			c10, c11, c12, c13 = b0.MulAdd(a, c10), b1.MulAdd(a, c11), b2.MulAdd(a, c12), b3.MulAdd(a, c13)
			at += columnStep
			in += rowBytes
		}
		store(out, 0, c00)
		store(out, w, c01)
		store(out, 2*w, c02)
		store(out, 3*w, c03)
		store(out, rowBytes, c10)
		store(out, rowBytes+w, c11)
		store(out, rowBytes+2*w, c12)
		store(out, rowBytes+3*w, c13)
	}
}

func mix1x4(dst, m address, columnStep int, bias []float32, add bool, src address, inner int) {
	w := vectorBytes()
	for lane := 0; lane < rowBytes; lane += 4 * w {
		out, in, at := unsafe.Add(dst, lane), lane, 0
		var c00, c01, c02, c03 simd.Float32s
		if add {
			c00, c01, c02, c03 = load(out, 0), load(out, w), load(out, 2*w), load(out, 3*w)
		} else if bias != nil {
			c00 = splat(bias[0])
			c01, c02, c03 = c00, c00, c00
		}
		for k := inner; k > 0; k-- {
			b0, b1, b2, b3 := load(src, in), load(src, in+w), load(src, in+2*w), load(src, in+3*w)
			a := splatAt(m, at)
			c00, c01, c02, c03 = b0.MulAdd(a, c00), b1.MulAdd(a, c01), b2.MulAdd(a, c02), b3.MulAdd(a, c03)
			at += columnStep
			in += rowBytes
		}
		store(out, 0, c00)
		store(out, w, c01)
		store(out, 2*w, c02)
		store(out, 3*w, c03)
	}
}
