package kernel

import "math"

// Truncated power series, cut where the next term is under float32's rounding.
const (
	// exp r on |r| ≤ ½·log 2.
	exp2, exp3, exp4, exp5, exp6 = 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720
	// log m = 2·atanh s, with s = (m−1)/(m+1) and m in [√½, √2).
	log3, log5, log7 = 2. / 3, 2. / 5, 2. / 7
	// sin a and cos a on |a| ≤ π/2.
	sin3, sin5, sin7, sin9, sin11 = -1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800
	cos2, cos4, cos6, cos8, cos10 = -1. / 2, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800
)

// The quartic with the least relative error, 3e-6, from 2ʳ on |r| ≤ ½.
const power1, power2, power3, power4 = 0.69312419, 0.24024099, 0.05590642, 0.00958285

const (
	// log 2 in two parts, so that a whole multiple of the first is exact.
	ln2High, ln2Low = 355. / 512, math.Ln2 - 355./512
	// Adding rounder to a small number leaves the nearest integer in the low bits.
	rounder = 3 << 22
	// Below expLow, exp is 0: denormal numbers would slow everything after it.
	expLow, expHigh = -80, 88
	sigmoidLimit    = 24
	rootHalfBits    = 0x3f3504f3
	signBit         = 1 << 31
	tiniest         = 0x1p-126
)

var (
	infinity   = float32(math.Inf(1))
	notANumber = float32(math.NaN())
)
