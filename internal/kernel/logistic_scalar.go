//go:build !(go1.27 && goexperiment.simd)

package kernel

import "math"

func logistic(dst, x Sequence, count int, beta []float32, limit float32) {
	for t := range count {
		out := dst.Rows[t*dst.Step:][:1]
		Mix(out, ByRows(beta, len(beta)), nil, x.Rows[t*x.Step:][:x.Width])
		for l, score := range &out[0] {
			score = choose(score > limit, limit, choose(score < -limit, -limit, score)) * math.Log2E
			shifted := score + rounder
			r := score - (shifted - rounder)
			p := step(step(step(step(r, power4, power3), r, power2), r, power1), r, 1)
			out[0][l] = 1 / (math.Float32frombits(math.Float32bits(shifted)<<23+math.Float32bits(p)) + 1)
		}
	}
}
