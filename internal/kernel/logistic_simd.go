//go:build go1.27 && goexperiment.simd

package kernel

import (
	"math"
	"simd"
	"unsafe"
)

func logistic1x4(dst, x Sequence, count int, beta []float32, limit float32) {
	w, one, round, low, high := vectorBytes(), splat(1), splat(rounder), splat(-limit), splat(limit)
	log2e, c1, c2, c3, c4 := splat(math.Log2E), splat(power1), splat(power2), splat(power3), splat(power4)
	for t := range count {
		for lane := 0; lane < rowBytes; lane += 4 * w {
			var s0, s1, s2, s3 simd.Float32s
			for k, b := range beta {
				a, in := splat(b), unsafe.Add(address(&x.Rows[t*x.Step+k]), lane)
				s0, s1, s2, s3 = load(in, 0).MulAdd(a, s0), load(in, w).MulAdd(a, s1), load(in, 2*w).MulAdd(a, s2), load(in, 3*w).MulAdd(a, s3)
			}
			s0, s1 = larger(low, smaller(high, s0)).Mul(log2e), larger(low, smaller(high, s1)).Mul(log2e)
			s2, s3 = larger(low, smaller(high, s2)).Mul(log2e), larger(low, smaller(high, s3)).Mul(log2e)
			k0, k1, k2, k3 := s0.Add(round), s1.Add(round), s2.Add(round), s3.Add(round)
			s0, s1, s2, s3 = s0.Sub(k0.Sub(round)), s1.Sub(k1.Sub(round)), s2.Sub(k2.Sub(round)), s3.Sub(k3.Sub(round))
			s0 = s0.MulAdd(c4, c3).MulAdd(s0, c2).MulAdd(s0, c1).MulAdd(s0, one)
			s1 = s1.MulAdd(c4, c3).MulAdd(s1, c2).MulAdd(s1, c1).MulAdd(s1, one)
			s2 = s2.MulAdd(c4, c3).MulAdd(s2, c2).MulAdd(s2, c1).MulAdd(s2, one)
			s3 = s3.MulAdd(c4, c3).MulAdd(s3, c2).MulAdd(s3, c1).MulAdd(s3, one)
			out := unsafe.Add(address(&dst.Rows[t*dst.Step]), lane)
			store(out, 0, one.Div(k0.ToBits().ShiftAllLeft(23).Add(s0.ToBits()).BitsToFloat32().Add(one)))
			store(out, w, one.Div(k1.ToBits().ShiftAllLeft(23).Add(s1.ToBits()).BitsToFloat32().Add(one)))
			store(out, 2*w, one.Div(k2.ToBits().ShiftAllLeft(23).Add(s2.ToBits()).BitsToFloat32().Add(one)))
			store(out, 3*w, one.Div(k3.ToBits().ShiftAllLeft(23).Add(s3.ToBits()).BitsToFloat32().Add(one)))
		}
	}
	leave()
}

// logisticConstants lists what logistic1x4's twins in assembly keep in registers.
func logisticConstants(limit float32) [9]float32 {
	return [...]float32{-limit, limit, math.Log2E, rounder, power4, power3, power2, power1, 1}
}
