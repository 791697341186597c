//go:build !(go1.27 && goexperiment.simd)

package kernel

// Peak does rounds of independent multiply-adds, and returns the number of operations.
func Peak(rounds int, row *Row) int {
	for range rounds {
		Scale(One(row), One(row), 0.5, 1)
	}
	return rounds * 2 * Lanes
}
