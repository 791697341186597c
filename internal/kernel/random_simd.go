//go:build go1.27 && goexperiment.simd

package kernel

import (
	"math"
	"simd"
)

// fillUniform is no method because the compiler cannot specialise one for SIMD.
func fillUniform(r *Random, dst []Row) {
	out, state := start(dst, len(dst)), address(&r.state)
	one, unit := splatBits(1), splat(0x1p-24)
	for i := 0; i < len(dst)*rowBytes; i += vectorBytes() {
		lane := i & (rowBytes - 1)
		s0, s1 := load(state, lane).ToBits(), load(state, lane+rowBytes).ToBits()
		s2, s3 := load(state, lane+2*rowBytes).ToBits(), load(state, lane+3*rowBytes).ToBits()
		sum := s0.Add(s3)
		draw := sum.ShiftAllLeft(7).Or(sum.ShiftAllRight(25)).Add(s0)
		s2, s3 = s2.Xor(s0), s3.Xor(s1)
		store(state, lane, s0.Xor(s3).BitsToFloat32())
		store(state, lane+rowBytes, s1.Xor(s2).BitsToFloat32())
		store(state, lane+2*rowBytes, s2.Xor(s1.ShiftAllLeft(9)).BitsToFloat32())
		store(state, lane+3*rowBytes, s3.ShiftAllLeft(11).Or(s3.ShiftAllRight(21)).BitsToFloat32())
		store(out, i, draw.ShiftAllRight(8).Or(one).BitsToInt32().ConvertToFloat32().Mul(unit))
	}
}

// rotate turns the logarithm of one uniform draw, and another one, into two normal draws.
func rotate(pair *[2]Row) {
	p := address(pair)
	one, half, quarter, turn, minusTwo := splat(1), splat(0.5), splat(0.25), splat(2*math.Pi), splat(-2)
	s3, s5, s7, s9, s11 := splat(sin3), splat(sin5), splat(sin7), splat(sin9), splat(sin11)
	c2, c4, c6, c8, c10 := splat(cos2), splat(cos4), splat(cos6), splat(cos8), splat(cos10)
	sign := simd.BroadcastUint32s(signBit)
	for i := 0; i < rowBytes; i += vectorBytes() {
		radius, side := load(p, i).Mul(minusTwo).Sqrt(), load(p, i+rowBytes).Sub(half)
		a := side.Abs().Sub(quarter).Mul(turn)
		q := a.Mul(a)
		sin := q.Mul(s11).Add(s9).Mul(q).Add(s7).Mul(q).Add(s5).Mul(q).Add(s3).Mul(q).Add(one).Mul(a)
		cos := q.Mul(c10).Add(c8).Mul(q).Add(c6).Mul(q).Add(c4).Mul(q).Add(c2).Mul(q).Add(one)
		store(p, i, radius.Mul(sin))
		store(p, i+rowBytes, radius.Mul(cos).ToBits().Xor(side.ToBits().And(sign)).BitsToFloat32())
	}
}

// invertPoisson counts the terms of the distribution that fit under a uniform
// draw. It always takes the same number, which no small mean gets near.
func invertPoisson(dst, means, zeroChance, uniform *Row) {
	w, one, floor := vectorBytes(), splat(1), splat(1e-7)
	for i := 0; i < rowBytes; i += w {
		mean, term, left := load(address(means), i), load(address(zeroChance), i), load(address(uniform), i)
		var count, zero simd.Float32s
		for k := range poissonTerms {
			left = left.Sub(term)
			// Past the mode, a term under the floor ends a count that rounding has kept open.
			open := left.Greater(zero).And(term.Greater(floor).Or(count.Less(mean)))
			count = count.Add(one.Masked(open))
			term = term.Mul(mean).Mul(splat(reciprocals[k])).Masked(open)
			left = left.Masked(open)
		}
		store(address(dst), i, count)
	}
}
