//go:build go1.27 && goexperiment.simd

package kernel

import "simd"

// Peak does rounds of independent multiply-adds in registers, which nothing can
// do faster, and returns the number of operations.
func Peak(rounds int, row *Row) int {
	p, a, b := address(row), simd.BroadcastFloat32s(0.5), simd.BroadcastFloat32s(1)
	c0, c1, c2, c3, c4, c5 := load(p, 0), load(p, 4), load(p, 8), load(p, 12), load(p, 16), load(p, 20)
	c6, c7, c8, c9, c10, c11 := load(p, 24), load(p, 28), load(p, 32), load(p, 36), load(p, 40), load(p, 44)
	for round := 0; round < rounds; round++ {
		c0, c1, c2, c3, c4, c5 = c0.MulAdd(a, b), c1.MulAdd(a, b), c2.MulAdd(a, b), c3.MulAdd(a, b), c4.MulAdd(a, b), c5.MulAdd(a, b)
		c6, c7, c8, c9, c10, c11 = c6.MulAdd(a, b), c7.MulAdd(a, b), c8.MulAdd(a, b), c9.MulAdd(a, b), c10.MulAdd(a, b), c11.MulAdd(a, b)
	}
	store(p, 0, c0.Add(c1).Add(c2).Add(c3).Add(c4).Add(c5).Add(c6).Add(c7).Add(c8).Add(c9).Add(c10).Add(c11))
	leave()
	return rounds * 12 * 2 * vectorBytes() / 4
}
