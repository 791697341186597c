//go:build go1.27 && goexperiment.simd

package kernel

import "simd"

// Fill sets every value.
func Fill(dst []Row, value float32) {
	n, w := len(dst), vectorBytes()
	out, v := start(dst, n), splat(value)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, v)
		store(out, i+w, v)
		store(out, i+2*w, v)
		store(out, i+3*w, v)
	}
	leave()
}

// Add sets dst = a + b.
func Add(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Add(load(pb, i)))
		store(out, i+w, load(pa, i+w).Add(load(pb, i+w)))
		store(out, i+2*w, load(pa, i+2*w).Add(load(pb, i+2*w)))
		store(out, i+3*w, load(pa, i+3*w).Add(load(pb, i+3*w)))
	}
	leave()
}

// Sub sets dst = a − b.
func Sub(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Sub(load(pb, i)))
		store(out, i+w, load(pa, i+w).Sub(load(pb, i+w)))
		store(out, i+2*w, load(pa, i+2*w).Sub(load(pb, i+2*w)))
		store(out, i+3*w, load(pa, i+3*w).Sub(load(pb, i+3*w)))
	}
	leave()
}

// Mul sets dst = a·b.
func Mul(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Mul(load(pb, i)))
		store(out, i+w, load(pa, i+w).Mul(load(pb, i+w)))
		store(out, i+2*w, load(pa, i+2*w).Mul(load(pb, i+2*w)))
		store(out, i+3*w, load(pa, i+3*w).Mul(load(pb, i+3*w)))
	}
	leave()
}

// Div sets dst = a/b.
func Div(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Div(load(pb, i)))
		store(out, i+w, load(pa, i+w).Div(load(pb, i+w)))
		store(out, i+2*w, load(pa, i+2*w).Div(load(pb, i+2*w)))
		store(out, i+3*w, load(pa, i+3*w).Div(load(pb, i+3*w)))
	}
	leave()
}

// MulAdd sets dst = a·b + c.
func MulAdd(dst, a, b, c []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb, pc := start(dst, n), start(a, n), start(b, n), start(c, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Mul(load(pb, i)).Add(load(pc, i)))
		store(out, i+w, load(pa, i+w).Mul(load(pb, i+w)).Add(load(pc, i+w)))
		store(out, i+2*w, load(pa, i+2*w).Mul(load(pb, i+2*w)).Add(load(pc, i+2*w)))
		store(out, i+3*w, load(pa, i+3*w).Mul(load(pb, i+3*w)).Add(load(pc, i+3*w)))
	}
	leave()
}

// Scale sets dst = factor·a + shift.
func Scale(dst, a []Row, factor, shift float32) {
	n, w := len(dst), vectorBytes()
	out, pa := start(dst, n), start(a, n)
	f, s := splat(factor), splat(shift)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Mul(f).Add(s))
		store(out, i+w, load(pa, i+w).Mul(f).Add(s))
		store(out, i+2*w, load(pa, i+2*w).Mul(f).Add(s))
		store(out, i+3*w, load(pa, i+3*w).Mul(f).Add(s))
	}
	leave()
}

// AddScaled sets dst = a + factor·b.
func AddScaled(dst, a, b []Row, factor float32) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	f := splat(factor)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pb, i).Mul(f).Add(load(pa, i)))
		store(out, i+w, load(pb, i+w).Mul(f).Add(load(pa, i+w)))
		store(out, i+2*w, load(pb, i+2*w).Mul(f).Add(load(pa, i+2*w)))
		store(out, i+3*w, load(pb, i+3*w).Mul(f).Add(load(pa, i+3*w)))
	}
	leave()
}

// Sqrt sets dst = √a.
func Sqrt(dst, a []Row) {
	n, w := len(dst), vectorBytes()
	out, pa := start(dst, n), start(a, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Sqrt())
		store(out, i+w, load(pa, i+w).Sqrt())
		store(out, i+2*w, load(pa, i+2*w).Sqrt())
		store(out, i+3*w, load(pa, i+3*w).Sqrt())
	}
	leave()
}

// Abs sets dst = |a|.
func Abs(dst, a []Row) {
	n, w := len(dst), vectorBytes()
	out, pa := start(dst, n), start(a, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Abs())
		store(out, i+w, load(pa, i+w).Abs())
		store(out, i+2*w, load(pa, i+2*w).Abs())
		store(out, i+3*w, load(pa, i+3*w).Abs())
	}
	leave()
}

// Max sets dst to the larger of a and b, which must not be NaN.
func Max(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, larger(load(pa, i), load(pb, i)))
		store(out, i+w, larger(load(pa, i+w), load(pb, i+w)))
		store(out, i+2*w, larger(load(pa, i+2*w), load(pb, i+2*w)))
		store(out, i+3*w, larger(load(pa, i+3*w), load(pb, i+3*w)))
	}
	leave()
}

// Min sets dst to the smaller of a and b, which must not be NaN.
func Min(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, smaller(load(pa, i), load(pb, i)))
		store(out, i+w, smaller(load(pa, i+w), load(pb, i+w)))
		store(out, i+2*w, smaller(load(pa, i+2*w), load(pb, i+2*w)))
		store(out, i+3*w, smaller(load(pa, i+3*w), load(pb, i+3*w)))
	}
	leave()
}

// Less sets dst to 1 where a < b, and to 0 elsewhere.
func Less(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	one := splat(1)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, one.Masked(load(pa, i).Less(load(pb, i))))
		store(out, i+w, one.Masked(load(pa, i+w).Less(load(pb, i+w))))
		store(out, i+2*w, one.Masked(load(pa, i+2*w).Less(load(pb, i+2*w))))
		store(out, i+3*w, one.Masked(load(pa, i+3*w).Less(load(pb, i+3*w))))
	}
	leave()
}

// Equal sets dst to 1 where a = b, and to 0 elsewhere.
func Equal(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	one := splat(1)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, one.Masked(load(pa, i).Equal(load(pb, i))))
		store(out, i+w, one.Masked(load(pa, i+w).Equal(load(pb, i+w))))
		store(out, i+2*w, one.Masked(load(pa, i+2*w).Equal(load(pb, i+2*w))))
		store(out, i+3*w, one.Masked(load(pa, i+3*w).Equal(load(pb, i+3*w))))
	}
	leave()
}

// Select sets dst to b where a is not 0, and to c elsewhere.
func Select(dst, a, b, c []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb, pc := start(dst, n), start(a, n), start(b, n), start(c, n)
	zero := simd.BroadcastFloat32s(0)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pc, i).IfElse(load(pa, i).Equal(zero), load(pb, i)))
		store(out, i+w, load(pc, i+w).IfElse(load(pa, i+w).Equal(zero), load(pb, i+w)))
		store(out, i+2*w, load(pc, i+2*w).IfElse(load(pa, i+2*w).Equal(zero), load(pb, i+2*w)))
		store(out, i+3*w, load(pc, i+3*w).IfElse(load(pa, i+3*w).Equal(zero), load(pb, i+3*w)))
	}
	leave()
}

// Gate sets dst to a where b is positive, and to 0 elsewhere. With b = a it is ReLU.
func Gate(dst, a, b []Row) {
	n, w := len(dst), vectorBytes()
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	zero := simd.BroadcastFloat32s(0)
	for i := 0; i < n*rowBytes; i += 4 * w {
		store(out, i, load(pa, i).Masked(load(pb, i).Greater(zero)))
		store(out, i+w, load(pa, i+w).Masked(load(pb, i+w).Greater(zero)))
		store(out, i+2*w, load(pa, i+2*w).Masked(load(pb, i+2*w).Greater(zero)))
		store(out, i+3*w, load(pa, i+3*w).Masked(load(pb, i+3*w).Greater(zero)))
	}
	leave()
}
