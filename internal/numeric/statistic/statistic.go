// Package statistic computes the classical statistics of series on batches:
// row t holds time t, and each lane is one series.
package statistic

import k "github.com/dire-go/dire/internal/kernel"

// Mean sets dst to the mean over time.
func Mean(dst *k.Row, x []k.Row) {
	k.Mix(k.One(dst), k.Matrix{Values: one}, nil, x)
	// Dividing last leaves a constant series of counts exactly at its mean.
	var n [1]k.Row
	k.Fill(n[:], float32(len(x)))
	k.Div(k.One(dst), k.One(dst), n[:])
}

var one = []float32{1}

// Centre sets dst to x less its mean over time. dst may be x.
func Centre(dst, x []k.Row) {
	var mean k.Row
	Mean(&mean, x)
	for t := range x {
		k.Sub(dst[t:t+1], x[t:], k.One(&mean))
	}
}

// Autocovariances sets dst[lag] for each lag from 0, with the series' length as divisor.
func Autocovariances(dst, centred []k.Row) {
	for lag := range dst {
		k.Dot(&dst[lag], centred[lag:], centred)
	}
	k.Scale(dst, dst, 1/float32(len(centred)), 0)
}

// Autocorrelations sets dst[i] to the one at lag i+1, from the autocovariances.
func Autocorrelations(dst, autocovariances []k.Row) {
	for i := range dst {
		k.Div(dst[i:i+1], autocovariances[i+1:], autocovariances)
	}
}

// Count sets dst to the number of times that a series has a value.
func Count(dst *k.Row, x, scratch []k.Row, value float32) {
	scratch = scratch[:len(x)]
	k.Fill(scratch, value)
	k.Equal(scratch, scratch, x)
	k.Mix(k.One(dst), k.Matrix{Values: one}, nil, scratch)
}

// Sort puts each lane in rising order. It is Batcher's merge exchange, whose
// comparisons do not depend on the values, so all lanes move together.
func Sort(x, scratch []k.Row) {
	top := 1
	for 2*top < len(x) {
		top *= 2
	}
	for p := top; p > 0; p /= 2 {
		exchange(x, scratch, 0, p, p)
		for q := top; q > p; q /= 2 {
			exchange(x, scratch, p, p, q-p)
		}
	}
}

// exchange orders every other run of rows, from first on, with the rows a distance later.
func exchange(x, scratch []k.Row, first, run, distance int) {
	for i := first; i+distance < len(x); i += 2 * run {
		n := min(run, len(x)-distance-i)
		low, high := x[i:i+n], x[i+distance:][:n]
		k.Min(scratch[:n], low, high)
		k.Max(high, low, high)
		copy(low, scratch[:n])
	}
}
