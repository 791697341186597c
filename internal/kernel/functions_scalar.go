//go:build !(go1.27 && goexperiment.simd)

package kernel

import "math"

// Accelerated tells whether this build has the SIMD kernels.
const Accelerated = false

// The scalar twins convert each product to float32, which keeps the compiler
// from fusing it with an addition and so changing the last bit.

func step(p, x, c float32) float32 { return float32(p*x) + c }
func sqrt(x float32) float32       { return float32(math.Sqrt(float64(x))) }
func abs(x float32) float32        { return math.Float32frombits(math.Float32bits(x) &^ signBit) }

func choose(condition bool, yes, no float32) float32 {
	if condition {
		return yes
	}
	return no
}

func apply(dst, a []Row, f func(float32) float32) {
	out := Flat(dst)
	for i, x := range Flat(a[:len(dst)]) {
		out[i] = f(x)
	}
}

// Exp sets dst = eᵃ: 0 below −80 and +Inf above 88.
func Exp(dst, a []Row) {
	apply(dst, a, func(x float32) float32 {
		if x < expLow || x > expHigh {
			return choose(x < 0, 0, infinity)
		}
		shifted := step(x, math.Log2E, rounder)
		k := shifted - rounder
		return raise(x-float32(k*ln2High)-float32(k*ln2Low), shifted)
	})
}

// raise returns 2ᵏ·eʳ, where shifted is k + rounder.
func raise(r, shifted float32) float32 {
	p := step(step(step(step(step(step(r, exp6, exp5), r, exp4), r, exp3), r, exp2), r, 1), r, 1)
	return p * math.Float32frombits(math.Float32bits(shifted)<<23+math.Float32bits(1))
}

// Sigmoid sets dst = 1/(1 + e⁻ᵃ), with a held within ±24 so that products of
// the results stay clear of denormal numbers.
func Sigmoid(dst, a []Row) {
	apply(dst, a, func(x float32) float32 {
		x = min(max(x, -sigmoidLimit), sigmoidLimit)
		shifted := step(x, -math.Log2E, rounder)
		return 1 / (float32(raise(step(shifted-rounder, -math.Ln2, -x), shifted)) + 1)
	})
}

// Log sets dst = log a: −Inf at 0 and NaN below it.
func Log(dst, a []Row) {
	apply(dst, a, func(x float32) float32 {
		switch {
		case x < tiniest:
			return choose(x < 0, notANumber, -infinity)
		case !(x < infinity):
			return x
		}
		k := int32(math.Float32bits(x)-rootHalfBits) >> 23
		m := math.Float32frombits(math.Float32bits(x) - uint32(k)<<23)
		s := (m - 1) / (m + 1)
		q := s * s
		return step(step(step(step(q, log7, log5), q, log3), q, 2), s, float32(float32(k)*math.Ln2))
	})
}

// CopySign gives dst the magnitude of a and the sign of b.
func CopySign(dst, a, b []Row) {
	out, signs := Flat(dst), Flat(b[:len(dst)])
	for i, x := range Flat(a[:len(dst)]) {
		out[i] = float32(math.Copysign(float64(x), float64(signs[i])))
	}
}

// Squash sets dst = z·(1 + z²/knee²)^−⅜ with z = factor·a + shift: the identity
// well under the knee, and a fourth root well over it.
func Squash(dst, a []Row, factor, shift, knee float32) {
	apply(dst, a, func(x float32) float32 {
		z := min(max(step(x, factor, shift), -1e9), 1e9)
		root := sqrt(step(z*z, 1/(knee*knee), 1))
		return z * sqrt(sqrt(root)) / root
	})
}

// Bend sets dst = a + a²/(2 + |a|), a smooth activation that is quadratic near
// zero and needs no exponential.
func Bend(dst, a []Row) {
	apply(dst, a, func(x float32) float32 { return x*x/(abs(x)+2) + x })
}

// MulBendSlope multiplies dst by the slope of Bend at a.
func MulBendSlope(dst, a []Row) {
	out := Flat(dst)
	for i, x := range Flat(a[:len(dst)]) {
		d := abs(x) + 2
		out[i] *= (abs(x)+4)*x/(d*d) + 1
	}
}
