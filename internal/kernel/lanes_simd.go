//go:build go1.27 && goexperiment.simd

package kernel

import "simd"

// Dot sets dst to Σ a[i]·b[i] over a's rows, lane by lane.
func Dot(dst *Row, a, b []Row) {
	w, pa, pb := vectorBytes(), start(a, len(a)), start(b, len(a))
	for lane := 0; lane < rowBytes; lane += 4 * w {
		var s0, s1, s2, s3 simd.Float32s
		for i := lane; i < len(a)*rowBytes; i += rowBytes {
			s0, s1 = load(pa, i).MulAdd(load(pb, i), s0), load(pa, i+w).MulAdd(load(pb, i+w), s1)
			s2, s3 = load(pa, i+2*w).MulAdd(load(pb, i+2*w), s2), load(pa, i+3*w).MulAdd(load(pb, i+3*w), s3)
		}
		store(address(dst), lane, s0)
		store(address(dst), lane+w, s1)
		store(address(dst), lane+2*w, s2)
		store(address(dst), lane+3*w, s3)
	}
	leave()
}

// highest raises top to the largest of rows, lane by lane.
func highest(top *Row, rows []Row) {
	w, in := vectorBytes(), start(rows, len(rows))
	for lane := 0; lane < rowBytes; lane += 4 * w {
		t0, t1, t2, t3 := load(address(top), lane), load(address(top), lane+w), load(address(top), lane+2*w), load(address(top), lane+3*w)
		for i := lane; i < len(rows)*rowBytes; i += rowBytes {
			x0, x1, x2, x3 := load(in, i), load(in, i+w), load(in, i+2*w), load(in, i+3*w)
			t0, t1 = x0.IfElse(x0.Greater(t0), t0), x1.IfElse(x1.Greater(t1), t1)
			t2, t3 = x2.IfElse(x2.Greater(t2), t2), x3.IfElse(x3.Greater(t3), t3)
		}
		store(address(top), lane, t0)
		store(address(top), lane+w, t1)
		store(address(top), lane+2*w, t2)
		store(address(top), lane+3*w, t3)
	}
	leave()
}

// SubRow sets dst[i] = a[i] − row.
func SubRow(dst, a []Row, row *Row) {
	w, out, in := vectorBytes(), start(dst, len(dst)), start(a, len(dst))
	for lane := 0; lane < rowBytes; lane += 4 * w {
		r0, r1, r2, r3 := load(address(row), lane), load(address(row), lane+w), load(address(row), lane+2*w), load(address(row), lane+3*w)
		for i := lane; i < len(dst)*rowBytes; i += rowBytes {
			store(out, i, load(in, i).Sub(r0))
			store(out, i+w, load(in, i+w).Sub(r1))
			store(out, i+2*w, load(in, i+2*w).Sub(r2))
			store(out, i+3*w, load(in, i+3*w).Sub(r3))
		}
	}
	leave()
}

// MulRow sets dst[i] = a[i] · row.
func MulRow(dst, a []Row, row *Row) {
	w, out, in := vectorBytes(), start(dst, len(dst)), start(a, len(dst))
	for lane := 0; lane < rowBytes; lane += 4 * w {
		r0, r1, r2, r3 := load(address(row), lane), load(address(row), lane+w), load(address(row), lane+2*w), load(address(row), lane+3*w)
		for i := lane; i < len(dst)*rowBytes; i += rowBytes {
			store(out, i, load(in, i).Mul(r0))
			store(out, i+w, load(in, i+w).Mul(r1))
			store(out, i+2*w, load(in, i+2*w).Mul(r2))
			store(out, i+3*w, load(in, i+3*w).Mul(r3))
		}
	}
	leave()
}
