//go:build !(go1.27 && goexperiment.simd)

package kernel

// Dot sets dst to Σ a[i]·b[i] over a's rows, lane by lane.
func Dot(dst *Row, a, b []Row) {
	var sums Row
	for i := range a {
		for l := range Lanes {
			sums[l] += a[i][l] * b[i][l]
		}
	}
	*dst = sums
}

// highest raises top to the largest of rows, lane by lane.
func highest(top *Row, rows []Row) {
	for i, x := range Flat(rows) {
		top[i%Lanes] = choose(x > top[i%Lanes], x, top[i%Lanes])
	}
}

// SubRow sets dst[i] = a[i] − row.
func SubRow(dst, a []Row, row *Row) {
	for i := range dst {
		Sub(dst[i:i+1], a[i:], One(row))
	}
}

// MulRow sets dst[i] = a[i] · row.
func MulRow(dst, a []Row, row *Row) {
	for i := range dst {
		Mul(dst[i:i+1], a[i:], One(row))
	}
}
