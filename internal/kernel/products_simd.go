//go:build go1.27 && goexperiment.simd

package kernel

import (
	"simd"
	"unsafe"
)

func addProducts(dst []float32, stride int, a, b Sequence, count int) {
	var sums [8][16]float32
	lanes := vectorBytes() / 4
	for i := 0; i < a.Width; i += 2 {
		for k := 0; k < b.Width; k += 4 {
			// A tile that hangs over the edge repeats the last row, and its extra sums are dropped.
			rows, columns := min(2, a.Width-i), min(4, b.Width-k)
			productsTile(&sums, address(&a.Rows[i]), (rows-1)*rowBytes, a.Step*rowBytes,
				address(&b.Rows[k]), columns-1, b.Step*rowBytes, count)
			for r := range rows {
				for c := range columns {
					s := &sums[4*r+c]
					total := (s[0] + s[1]) + (s[2] + s[3])
					if lanes > 4 {
						total += (s[4] + s[5]) + (s[6] + s[7]) + ((s[8] + s[9]) + (s[10] + s[11]) + ((s[12] + s[13]) + (s[14] + s[15])))
					}
					dst[(i+r)*stride+k+c] += total
				}
			}
		}
	}
}

func products2x4(sums *[8][16]float32, a address, second, aStep int, b address, last, bStep, count int) {
	var c00, c01, c02, c03, c10, c11, c12, c13 simd.Float32s
	w := vectorBytes()
	b1, b2, b3 := min(1, last)*rowBytes, min(2, last)*rowBytes, last*rowBytes
	for t := range count {
		for lane := 0; lane < rowBytes; lane += w {
			p, q := unsafe.Add(a, t*aStep+lane), unsafe.Add(b, t*bStep+lane)
			x0, x1, y := load(p, 0), load(p, second), load(q, 0)
			c00, c10, y = x0.MulAdd(y, c00), x1.MulAdd(y, c10), load(q, b1)
			c01, c11, y = x0.MulAdd(y, c01), x1.MulAdd(y, c11), load(q, b2)
			c02, c12, y = x0.MulAdd(y, c02), x1.MulAdd(y, c12), load(q, b3)
			c03, c13 = x0.MulAdd(y, c03), x1.MulAdd(y, c13)
		}
	}
	c00.Store(sums[0][:])
	c01.Store(sums[1][:])
	c02.Store(sums[2][:])
	c03.Store(sums[3][:])
	c10.Store(sums[4][:])
	c11.Store(sums[5][:])
	c12.Store(sums[6][:])
	c13.Store(sums[7][:])
	leave()
}
