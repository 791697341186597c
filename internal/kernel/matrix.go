package kernel

// A Matrix views Values so that element (i, k) is Values[i*RowStep+k*ColumnStep].
type Matrix struct {
	Values              []float32
	RowStep, ColumnStep int
}

// ByRows views values as a matrix stored row after row.
func ByRows(values []float32, columns int) Matrix { return Matrix{values, columns, 1} }

// Transposed returns the view with rows and columns exchanged.
func (m Matrix) Transposed() Matrix { return Matrix{m.Values, m.ColumnStep, m.RowStep} }

// Mix sets dst[i] = bias[i] + Σₖ m(i, k)·src[k]. A nil bias is zero.
// dst and src must not overlap.
func Mix(dst []Row, m Matrix, bias []float32, src []Row) { mix(dst, m, bias, false, src) }

// AddMix adds Σₖ m(i, k)·src[k] to dst[i]. dst and src must not overlap.
func AddMix(dst []Row, m Matrix, src []Row) { mix(dst, m, nil, true, src) }

// A Sequence views Rows as windows of Width rows, each Step rows after the last.
type Sequence struct {
	Rows        []Row
	Width, Step int
}

// AddProducts adds, over count windows and all lanes, the products of a's row i
// and b's row k to dst[i*stride+k].
func AddProducts(dst []float32, stride int, a, b Sequence, count int) {
	if count == 0 || a.Width == 0 || b.Width == 0 {
		return
	}
	_, _ = a.Rows[(count-1)*a.Step+a.Width-1], b.Rows[(count-1)*b.Step+b.Width-1]
	addProducts(dst, stride, a, b, count)
}

// Logistic sets the first row of each of dst's count windows to 1/(1 + exp(Σₖ beta[k]·x[k])),
// to five digits. The sum is held within ±limit, which must be under 80.
func Logistic(dst, x Sequence, count int, beta []float32, limit float32) {
	if count > 0 {
		_, _, _ = dst.Rows[(count-1)*dst.Step], x.Rows[(count-1)*x.Step+x.Width-1], beta[x.Width-1]
		logistic(dst, x, count, beta[:x.Width], limit)
	}
}

// Transpose sets dst[lane][k] = src[k][lane] for at most Lanes rows, and zeroes the rest.
func Transpose(dst *[Lanes]Row, src []Row) {
	if len(src) < Lanes {
		clear(dst[:])
	}
	src = src[:min(len(src), Lanes)]
	for k := range src {
		row, k := &src[k], k&(Lanes-1)
		for lane := 0; lane < Lanes; lane += 4 {
			dst[lane][k], dst[lane+1][k], dst[lane+2][k], dst[lane+3][k] = row[lane], row[lane+1], row[lane+2], row[lane+3]
		}
	}
}

// A Multiplier multiplies plain matrices, keeping its scratch space.
type Multiplier struct{ packed, product []Row }

// Multiply sets dst, stored row after row, to a (rows × inner) times b (inner × columns).
func (m *Multiplier) Multiply(dst []float32, a, b Matrix, rows, inner, columns int) {
	m.packed, m.product = Resize(m.packed, inner), Resize(m.product, rows)
	for first := 0; first < columns; first += Lanes {
		width := min(Lanes, columns-first)
		for k := range m.packed {
			from, to := b.Values[k*b.RowStep+first*b.ColumnStep:], m.packed[k][:width]
			if b.ColumnStep == 1 {
				copy(to, from)
				continue
			}
			for j := range to {
				to[j] = from[j*b.ColumnStep]
			}
		}
		Mix(m.product, a, nil, m.packed)
		for i := range m.product {
			copy(dst[i*columns+first:], m.product[i][:width])
		}
	}
}
