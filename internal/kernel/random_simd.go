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
	for lane := 0; lane < rowBytes; lane += vectorBytes() {
		s0, s1 := load(state, lane).ToBits(), load(state, lane+rowBytes).ToBits()
		s2, s3 := load(state, lane+2*rowBytes).ToBits(), load(state, lane+3*rowBytes).ToBits()
		for i := lane; i < len(dst)*rowBytes; i += rowBytes {
			sum := s0.Add(s3)
			draw := sum.ShiftAllLeft(7).Or(sum.ShiftAllRight(25)).Add(s0)
			store(out, i, draw.ShiftAllRight(8).Or(one).BitsToInt32().ConvertToFloat32().Mul(unit))
			s2, s3 = s2.Xor(s0), s3.Xor(s1)
			s0, s1, s2, s3 = s0.Xor(s3), s1.Xor(s2), s2.Xor(s1.ShiftAllLeft(9)), s3.ShiftAllLeft(11).Or(s3.ShiftAllRight(21))
		}
		store(state, lane, s0.BitsToFloat32())
		store(state, lane+rowBytes, s1.BitsToFloat32())
		store(state, lane+2*rowBytes, s2.BitsToFloat32())
		store(state, lane+3*rowBytes, s3.BitsToFloat32())
	}
	leave()
}

// boxMuller turns each pair of rows of uniform draws into normal ones.
func boxMuller(pairs []Row) {
	logarithms(pairs, pairs, 1)
	p := start(pairs, len(pairs))
	one, half, quarter, turn, minusTwo := splat(1), splat(0.5), splat(0.25), splat(2*math.Pi), splat(-2)
	s3, s5, s7, s9, s11 := splat(sin3), splat(sin5), splat(sin7), splat(sin9), splat(sin11)
	c2, c4, c6, c8, c10 := splat(cos2), splat(cos4), splat(cos6), splat(cos8), splat(cos10)
	sign := simd.BroadcastUint32s(signBit)
	for done := 0; done < len(pairs)/2*rowBytes; done += vectorBytes() {
		i := done + done&^(rowBytes-1)
		radius, side := load(p, i).Mul(minusTwo).Sqrt(), load(p, i+rowBytes).Sub(half)
		a := side.Abs().Sub(quarter).Mul(turn)
		q := a.Mul(a)
		sin := q.Mul(s11).Add(s9).Mul(q).Add(s7).Mul(q).Add(s5).Mul(q).Add(s3).Mul(q).Add(one).Mul(a)
		cos := q.Mul(c10).Add(c8).Mul(q).Add(c6).Mul(q).Add(c4).Mul(q).Add(c2).Mul(q).Add(one)
		store(p, i, radius.Mul(sin))
		store(p, i+rowBytes, radius.Mul(cos).ToBits().Xor(side.ToBits().And(sign)).BitsToFloat32())
	}
	leave()
}

// invertPoisson counts the terms of the distribution that fit under a uniform draw.
func invertPoisson(dst, means, zeroChance, uniform *Row) {
	w, one, shrink := vectorBytes(), splat(1), splat(poissonMass)
	m, z, u := address(means), address(zeroChance), address(uniform)
	for i := 0; i < rowBytes; i += 4 * w {
		term0, term1, term2, term3 := load(z, i), load(z, i+w), load(z, i+2*w), load(z, i+3*w)
		left0, left1, left2, left3 := load(u, i).Mul(shrink), load(u, i+w).Mul(shrink), load(u, i+2*w).Mul(shrink), load(u, i+3*w).Mul(shrink)
		var count0, count1, count2, count3, zero simd.Float32s
		for k := range poissonTerms {
			share := splat(reciprocals[k])
			// A finished lane's term is zeroed before it can become denormal.
			next0, next1 := load(m, i).Mul(share).Masked(left0.Greater(zero)), load(m, i+w).Mul(share).Masked(left1.Greater(zero))
			next2, next3 := load(m, i+2*w).Mul(share).Masked(left2.Greater(zero)), load(m, i+3*w).Mul(share).Masked(left3.Greater(zero))
			left0, left1, left2, left3 = left0.Sub(term0), left1.Sub(term1), left2.Sub(term2), left3.Sub(term3)
			term0, term1, term2, term3 = term0.Mul(next0), term1.Mul(next1), term2.Mul(next2), term3.Mul(next3)
			count0, count1 = count0.Add(one.Masked(left0.Greater(zero))), count1.Add(one.Masked(left1.Greater(zero)))
			count2, count3 = count2.Add(one.Masked(left2.Greater(zero))), count3.Add(one.Masked(left3.Greater(zero)))
		}
		store(address(dst), i, count0)
		store(address(dst), i+w, count1)
		store(address(dst), i+2*w, count2)
		store(address(dst), i+3*w, count3)
	}
	leave()
}
