//go:build go1.27 && goexperiment.simd

package kernel

import (
	"math"
	"simd"
)

// Exp sets dst = eᵃ: 0 below −80 and +Inf above 88.
func Exp(dst, a []Row) {
	n := len(dst)
	out, in := start(dst, n), start(a, n)
	one, round, low, high, inf := splat(1), splat(rounder), splat(expLow), splat(expHigh), splat(infinity)
	log2e, lnHigh, lnLow := splat(math.Log2E), splat(ln2High), splat(ln2Low)
	c2, c3, c4, c5, c6 := splat(exp2), splat(exp3), splat(exp4), splat(exp5), splat(exp6)
	var zero simd.Float32s
	for i := 0; i < n*rowBytes; i += vectorBytes() {
		x := load(in, i)
		under := x.Less(low)
		x = zero.IfElse(under, x)
		shifted := x.Mul(log2e).Add(round)
		k := shifted.Sub(round)
		r := x.Sub(k.Mul(lnHigh)).Sub(k.Mul(lnLow))
		p := r.Mul(c6).Add(c5).Mul(r).Add(c4).Mul(r).Add(c3).Mul(r).Add(c2).Mul(r).Add(one).Mul(r).Add(one)
		y := p.Mul(shifted.ToBits().ShiftAllLeft(23).Add(one.ToBits()).BitsToFloat32())
		store(out, i, zero.IfElse(under, inf.IfElse(x.Greater(high), y)))
	}
	leave()
}

// Log sets dst = log a: −Inf at 0 and NaN below it.
func Log(dst, a []Row) { logarithms(dst, a, 0) }

// logarithms skips that many rows after each one.
func logarithms(dst, a []Row, skip int) {
	out, in, n := start(dst, len(dst)), start(a, len(dst)), len(dst)/(1+skip)
	one, two, ln2, root := splat(1), splat(2), splat(math.Ln2), splatBits(rootHalfBits)
	c3, c5, c7 := splat(log3), splat(log5), splat(log7)
	tiny, inf, nan := splat(tiniest), splat(infinity), splat(notANumber)
	var zero simd.Float32s
	for done := 0; done < n*rowBytes; done += vectorBytes() {
		i := done + done&^(rowBytes-1)*skip
		x := load(in, i)
		k := x.ToBits().Sub(root).BitsToInt32().ShiftAllRight(23)
		m := x.ToBits().Sub(k.ToBits().ShiftAllLeft(23)).BitsToFloat32()
		s := m.Sub(one).Div(m.Add(one))
		q := s.Mul(s)
		y := q.Mul(c7).Add(c5).Mul(q).Add(c3).Mul(q).Add(two).Mul(s).Add(k.ConvertToFloat32().Mul(ln2))
		y = nan.IfElse(x.Less(zero), inf.Neg()).IfElse(x.Less(tiny), y)
		store(out, i, y.IfElse(x.Less(inf), x))
	}
	leave()
}

// CopySign gives dst the magnitude of a and the sign of b.
func CopySign(dst, a, b []Row) {
	n, sign := len(dst), splatBits(signBit)
	out, pa, pb := start(dst, n), start(a, n), start(b, n)
	for i := 0; i < n*rowBytes; i += vectorBytes() {
		store(out, i, load(pa, i).Abs().ToBits().Or(load(pb, i).ToBits().And(sign)).BitsToFloat32())
	}
	leave()
}

// Squash sets dst = z·(1 + z²/knee²)^−⅜ with z = factor·a + shift: the identity
// well under the knee, and a fourth root well over it.
func Squash(dst, a []Row, factor, shift, knee float32) {
	n := len(dst)
	out, in := start(dst, n), start(a, n)
	f, s, one, bend, most := splat(factor), splat(shift), splat(1), splat(1/(knee*knee)), splat(1e9)
	for i := 0; i < n*rowBytes; i += vectorBytes() {
		z := load(in, i).Mul(f).Add(s)
		z = most.IfElse(z.Greater(most), most.Neg().IfElse(z.Less(most.Neg()), z))
		root := z.Mul(z).Mul(bend).Add(one).Sqrt()
		store(out, i, z.Mul(root.Sqrt().Sqrt()).Div(root))
	}
	leave()
}

// Bend sets dst = a + a²/(2 + |a|), a smooth activation that is quadratic near
// zero and needs no exponential.
func Bend(dst, a []Row) {
	n, w, two := len(dst), vectorBytes(), splat(2)
	out, in := start(dst, n), start(a, n)
	for i := 0; i < n*rowBytes; i += 4 * w {
		x0, x1, x2, x3 := load(in, i), load(in, i+w), load(in, i+2*w), load(in, i+3*w)
		store(out, i, x0.Mul(x0).Div(x0.Abs().Add(two)).Add(x0))
		store(out, i+w, x1.Mul(x1).Div(x1.Abs().Add(two)).Add(x1))
		store(out, i+2*w, x2.Mul(x2).Div(x2.Abs().Add(two)).Add(x2))
		store(out, i+3*w, x3.Mul(x3).Div(x3.Abs().Add(two)).Add(x3))
	}
	leave()
}

// MulBendSlope multiplies dst by the slope of Bend at a.
func MulBendSlope(dst, a []Row) {
	n, one, two, four := len(dst), splat(1), splat(2), splat(4)
	out, in := start(dst, n), start(a, n)
	for i := 0; i < n*rowBytes; i += vectorBytes() {
		x := load(in, i)
		size := x.Abs()
		d := size.Add(two)
		store(out, i, size.Add(four).Mul(x).Div(d.Mul(d)).Add(one).Mul(load(out, i)))
	}
	leave()
}

// Sigmoid sets dst = 1/(1 + e⁻ᵃ), with a held within ±24 so that products of
// the results stay clear of denormal numbers.
func Sigmoid(dst, a []Row) {
	n := len(dst)
	out, in := start(dst, n), start(a, n)
	one, round, low, high := splat(1), splat(rounder), splat(-sigmoidLimit), splat(sigmoidLimit)
	minusLog2e, minusLn2 := splat(-math.Log2E), splat(-math.Ln2)
	c2, c3, c4, c5, c6 := splat(exp2), splat(exp3), splat(exp4), splat(exp5), splat(exp6)
	for i := 0; i < n*rowBytes; i += vectorBytes() {
		x := load(in, i)
		x = larger(low, smaller(high, x))
		shifted := x.MulAdd(minusLog2e, round)
		r := shifted.Sub(round).MulAdd(minusLn2, x.Neg())
		p := r.MulAdd(c6, c5).MulAdd(r, c4).MulAdd(r, c3).MulAdd(r, c2).MulAdd(r, one).MulAdd(r, one)
		store(out, i, one.Div(p.MulAdd(shifted.ToBits().ShiftAllLeft(23).Add(one.ToBits()).BitsToFloat32(), one)))
	}
	leave()
}
