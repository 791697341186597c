//go:build !(go1.27 && goexperiment.simd)

package kernel

// Fill sets every value.
func Fill(dst []Row, value float32) {
	values := Flat(dst)
	for i := range values {
		values[i] = value
	}
}

// Add sets dst = a + b.
func Add(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] + b[i][l]
		}
	}
}

// Sub sets dst = a − b.
func Sub(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] - b[i][l]
		}
	}
}

// Mul sets dst = a·b.
func Mul(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] * b[i][l]
		}
	}
}

// Div sets dst = a/b.
func Div(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = a[i][l] / b[i][l]
		}
	}
}

// MulAdd sets dst = a·b + c.
func MulAdd(dst, a, b, c []Row) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float32(a[i][l]*b[i][l]) + c[i][l]
		}
	}
}

// Scale sets dst = factor·a + shift.
func Scale(dst, a []Row, factor, shift float32) {
	a = a[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float32(a[i][l]*factor) + shift
		}
	}
}

// AddScaled sets dst = a + factor·b.
func AddScaled(dst, a, b []Row, factor float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = float32(b[i][l]*factor) + a[i][l]
		}
	}
}

// Sqrt sets dst = √a.
func Sqrt(dst, a []Row) {
	a = a[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = sqrt(a[i][l])
		}
	}
}

// Abs sets dst = |a|.
func Abs(dst, a []Row) {
	a = a[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = abs(a[i][l])
		}
	}
}

// Max sets dst to the larger of a and b, which must not be NaN.
func Max(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(a[i][l] > b[i][l], a[i][l], b[i][l])
		}
	}
}

// Min sets dst to the smaller of a and b, which must not be NaN.
func Min(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(a[i][l] < b[i][l], a[i][l], b[i][l])
		}
	}
}

// Less sets dst to 1 where a < b, and to 0 elsewhere.
func Less(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(a[i][l] < b[i][l], 1, 0)
		}
	}
}

// Equal sets dst to 1 where a = b, and to 0 elsewhere.
func Equal(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(a[i][l] == b[i][l], 1, 0)
		}
	}
}

// Select sets dst to b where a is not 0, and to c elsewhere.
func Select(dst, a, b, c []Row) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(a[i][l] == 0, c[i][l], b[i][l])
		}
	}
}

// Gate sets dst to a where b is positive, and to 0 elsewhere. With b = a it is ReLU.
func Gate(dst, a, b []Row) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for l := range Lanes {
			dst[i][l] = choose(b[i][l] > 0, a[i][l], 0)
		}
	}
}
