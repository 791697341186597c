//go:build !(go1.27 && goexperiment.simd)

package kernel

func mix(dst []Row, m Matrix, bias []float32, add bool, src []Row) {
	for i := range dst {
		out := &dst[i]
		if bias != nil {
			Fill(dst[i:i+1], bias[i])
		} else if !add {
			*out = Row{}
		}
		for k := range src {
			factor, in := m.Values[i*m.RowStep+k*m.ColumnStep], &src[k]
			for l := 0; l < Lanes; l += 4 {
				out[l] += factor * in[l]
				out[l+1] += factor * in[l+1]
				out[l+2] += factor * in[l+2]
				out[l+3] += factor * in[l+3]
			}
		}
	}
}

func addProducts(dst []float32, stride int, a, b Sequence, count int) {
	for i := range a.Width {
		for k := range b.Width {
			var sums Row
			for t := range count {
				x, y := &a.Rows[t*a.Step+i], &b.Rows[t*b.Step+k]
				for l := range Lanes {
					sums[l] += x[l] * y[l]
				}
			}
			dst[i*stride+k] += Total(&sums)
		}
	}
}
