//go:build !(go1.27 && goexperiment.simd)

package kernel

import "math"

func fillUniform(r *Random, dst []Row) {
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = r.uniform(l)
		}
	}
}

// boxMuller turns each pair of rows of uniform draws into normal ones.
func boxMuller(pairs []Row) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		rotate(pairs)
	}
}

func rotate(pair []Row) {
	Log(pair[:1], pair)
	for l := range Lanes {
		radius, side := sqrt(pair[0][l]*-2), pair[1][l]-0.5
		a := (abs(side) - 0.25) * (2 * math.Pi)
		q := a * a
		sin := step(step(step(step(step(q, sin11, sin9), q, sin7), q, sin5), q, sin3), q, 1) * a
		cos := step(step(step(step(step(q, cos10, cos8), q, cos6), q, cos4), q, cos2), q, 1)
		pair[0][l], pair[1][l] = radius*sin, radius*choose(side < 0, -cos, cos)
	}
}

// invertPoisson counts the terms of the distribution that fit under a uniform draw.
func invertPoisson(dst, means, zeroChance, uniform *Row) {
	for l, mean := range means {
		term, left, k := zeroChance[l], float32(uniform[l]*poissonMass), 0
		for ; k < poissonTerms; k++ {
			left -= term
			if !(left > 0) {
				break
			}
			term = float32(term * (mean * reciprocals[k]))
		}
		dst[l] = float32(k)
	}
}
