package kernel

import (
	"hash/crc32"
	"math"
	"testing"
	"unsafe"

	"gonum.org/v1/gonum/stat/distuv"
)

func normals(key uint64, n int) []Row {
	var r Random
	r.Seed(key, 0)
	rows := make([]Row, n)
	r.Normal(rows)
	return rows
}

func near(t *testing.T, what string, got float32, want, tolerance float64) {
	t.Helper()
	if float64(got) == want || math.IsNaN(want) && got != got {
		return
	}
	if !(math.Abs(float64(got)-want) <= tolerance*(1+math.Abs(want))) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestElementwiseKernelsFollowTheirFormulas(t *testing.T) {
	a, b, c := normals(1, 9), normals(2, 9), normals(3, 9)
	Scale(a, a, 5, 0)
	a[0][3], b[0][4] = 0, a[0][4]
	when := func(condition bool, yes, no float64) float64 {
		if condition {
			return yes
		}
		return no
	}
	bend := func(x float64) float64 { return x + x*x/(2+math.Abs(x)) }
	type f = float64
	for name, test := range map[string]struct {
		run  func(dst []Row)
		want func(a, b, c f) f
	}{
		"Add":       {func(d []Row) { Add(d, a, b) }, func(a, b, _ f) f { return a + b }},
		"Sub":       {func(d []Row) { Sub(d, a, b) }, func(a, b, _ f) f { return a - b }},
		"Mul":       {func(d []Row) { Mul(d, a, b) }, func(a, b, _ f) f { return a * b }},
		"Div":       {func(d []Row) { Div(d, a, b) }, func(a, b, _ f) f { return a / b }},
		"MulAdd":    {func(d []Row) { MulAdd(d, a, b, c) }, func(a, b, c f) f { return a*b + c }},
		"Scale":     {func(d []Row) { Scale(d, a, 2, 3) }, func(a, _, _ f) f { return 2*a + 3 }},
		"AddScaled": {func(d []Row) { AddScaled(d, a, b, 3) }, func(a, b, _ f) f { return a + 3*b }},
		"Sqrt":      {func(d []Row) { Sqrt(d, a) }, func(a, _, _ f) f { return math.Sqrt(a) }},
		"Abs":       {func(d []Row) { Abs(d, a) }, func(a, _, _ f) f { return math.Abs(a) }},
		"Max":       {func(d []Row) { Max(d, a, b) }, func(a, b, _ f) f { return max(a, b) }},
		"Min":       {func(d []Row) { Min(d, a, b) }, func(a, b, _ f) f { return min(a, b) }},
		"Less":      {func(d []Row) { Less(d, a, b) }, func(a, b, _ f) f { return when(a < b, 1, 0) }},
		"Equal":     {func(d []Row) { Equal(d, a, b) }, func(a, b, _ f) f { return when(a == b, 1, 0) }},
		"Select":    {func(d []Row) { Select(d, a, b, c) }, func(a, b, c f) f { return when(a != 0, b, c) }},
		"Gate":      {func(d []Row) { Gate(d, a, b) }, func(a, b, _ f) f { return when(b > 0, a, 0) }},
		"Exp":       {func(d []Row) { Exp(d, a) }, func(a, _, _ f) f { return math.Exp(a) }},
		"Sigmoid":   {func(d []Row) { Sigmoid(d, a) }, func(a, _, _ f) f { return 1 / (1 + math.Exp(-a)) }},
		"Log":       {func(d []Row) { Log(d, a) }, func(a, _, _ f) f { return math.Log(a) }},
		"CopySign":  {func(d []Row) { CopySign(d, a, b) }, func(a, b, _ f) f { return math.Copysign(a, b) }},
		"Bend":      {func(d []Row) { Bend(d, a) }, func(a, _, _ f) f { return bend(a) }},
		"MulBendSlope": {func(d []Row) { copy(d, b); MulBendSlope(d, a) },
			func(a, b, _ f) f { return b * (bend(a+1e-6) - bend(a-1e-6)) / 2e-6 }},
		"Squash": {func(d []Row) { Squash(d, a, 2, 0, 4) },
			func(a, _, _ f) f { return 2 * a * math.Pow(1+a*a/4, -3./8) }},
	} {
		dst := make([]Row, len(a))
		test.run(dst)
		for i, got := range Flat(dst) {
			near(t, name, got, test.want(f(Flat(a)[i]), f(Flat(b)[i]), f(Flat(c)[i])), 2e-6)
		}
	}
}

func TestExpAndLogAtTheirLimits(t *testing.T) {
	in, out := []Row{{-infinity, -1e9, 1e9, infinity, notANumber}}, make([]Row, 1)
	Exp(out, in)
	for i, want := range []float64{0, 0, math.Inf(1), math.Inf(1), math.NaN()} {
		near(t, "Exp", out[0][i], want, 0)
	}
	Log(out, in)
	for i, want := range []float64{math.NaN(), math.NaN(), math.Log(1e9), math.Inf(1), math.NaN(), math.Inf(-1)} {
		near(t, "Log", out[0][i], want, 1e-6)
	}
}

func TestMatrixKernelsOnEveryTileShape(t *testing.T) {
	values, src, other := Flat(normals(1, 4)), normals(2, 30), normals(3, 30)
	for rows := 1; rows <= 7; rows++ {
		for inner := 1; inner <= 7; inner++ {
			m, dst := ByRows(values, rows).Transposed(), make([]Row, rows)
			Mix(dst, m, values[100:], src[:inner])
			AddMix(dst, m, other[:inner])
			products := make([]float32, rows*inner)
			AddProducts(products, inner, Sequence{src, rows, 2}, Sequence{other, inner, 3}, 5)
			for i := range rows {
				for l := range Lanes {
					want := float64(values[100+i])
					for k := range inner {
						want += float64(values[k*rows+i]) * float64(src[k][l]+other[k][l])
					}
					near(t, "Mix", dst[i][l], want, 1e-5)
				}
				for k := range inner {
					want := 0.0
					for s := range 5 * Lanes {
						want += float64(src[s/Lanes*2+i][s%Lanes] * other[s/Lanes*3+k][s%Lanes])
					}
					near(t, "AddProducts", products[i*inner+k], want, 1e-4)
				}
			}
		}
	}
}

func TestLogisticOnEvenAndOddWidths(t *testing.T) {
	x, beta := normals(1, 30), Flat(normals(2, 1))
	Scale(x, x, 4, 0)
	for width := 1; width <= 5; width++ {
		dst := make([]Row, 10)
		Logistic(Sequence{Rows: dst, Step: 2}, Sequence{x, width, 6}, 5, beta, 9)
		for s := range 5 * Lanes {
			window, l, score := s/Lanes, s%Lanes, 0.0
			for k := range width {
				score += float64(beta[k]) * float64(x[6*window+k][l])
			}
			near(t, "Logistic", dst[2*window][l]*float32(1+math.Exp(min(max(score, -9), 9))), 1, 5e-6)
			near(t, "a row between the windows", dst[2*window+1][l], 0, 0)
		}
	}
}

func TestSumsDownTheLanes(t *testing.T) {
	a, b := normals(1, 9), normals(2, 9)
	Scale(b, b, 60, 0)
	var dot, total Row
	Dot(&dot, a, b)
	changed := make([]Row, len(a))
	MulRow(changed, a, &b[0])
	SubRow(changed, changed, &b[1])
	scores, top := append([]Row(nil), b...), b[0]
	AddExponentials(&top, &total, scores[:4])
	AddExponentials(&top, &total, scores[4:])
	for l := range Lanes {
		var products, exponentials float64
		for i := range a {
			products, exponentials = products+float64(a[i][l]*b[i][l]), exponentials+math.Exp(float64(b[i][l]))
		}
		near(t, "MulRow and SubRow", changed[8][l], float64(a[8][l])*float64(b[0][l])-float64(b[1][l]), 1e-4)
		near(t, "Dot", dot[l], products, 1e-4)
		near(t, "AddExponentials", total[l], exponentials/math.Exp(float64(top[l])), 1e-4)
	}
}

func TestMultiplyAcrossBlocks(t *testing.T) {
	a, b, dst := Flat(normals(1, 1)), Flat(normals(2, 6)), make([]float32, 3*70)
	new(Multiplier).Multiply(dst, ByRows(a, 5), ByRows(b, 5).Transposed(), 3, 5, 70)
	for at, got := range dst {
		want := 0.0
		for k := range 5 {
			want += float64(a[at/70*5+k] * b[at%70*5+k])
		}
		near(t, "Multiply", got, want, 1e-5)
	}
}

func follows(t *testing.T, name string, draws []Row, cdf func(float64) float64, cuts ...float64) {
	t.Helper()
	n := float64(len(draws) * Lanes)
	for _, cut := range cuts {
		count := 0.0
		for _, x := range Flat(draws) {
			if float64(x) <= cut {
				count++
			}
		}
		if p := cdf(cut); math.Abs(count/n-p) > 4*math.Sqrt(p*(1-p)/n) {
			t.Errorf("%s: share at most %v is %v, want %v", name, cut, count/n, p)
		}
	}
}

func TestDrawsFollowTheirDistributions(t *testing.T) {
	draws := normals(4, 3001)
	follows(t, "normal", draws, distuv.UnitNormal.CDF, -3.5, -2, -1, -0.3, 0, 0.5, 1.5, 3)
	Add(draws[:3000], draws, draws[1:])
	follows(t, "sum of neighbours", draws[:3000], distuv.Normal{Sigma: math.Sqrt2}.CDF, -3, -1, 2)
	var r Random
	r.Seed(5, 0)
	for _, mean := range []float64{0.01, 1, 9, 23.9, 24, 300, 1e6} {
		var means Row
		Fill(One(&means), float32(mean))
		for i := range draws {
			r.Poisson(&draws[i], &means)
		}
		sd := math.Sqrt(mean)
		follows(t, "Poisson", draws, distuv.Poisson{Lambda: mean}.CDF, max(0, mean-2*sd), mean, mean+sd, mean+3*sd)
	}
}

// Stored fits and recorded seeds keep their meaning only while this holds, on every platform.
func TestASeedGivesPinnedBits(t *testing.T) {
	rows := normals(Key(1, "pinned", 2), 5)
	Scale(rows[3:], rows[3:], 2, 2)
	Exp(rows[3:], rows[3:])
	var r Random
	r.Seed(7, 64)
	r.Poisson(&rows[2], &rows[3])
	Squash(rows[4:], rows[4:], 1, 0, 4)
	if sum := checksum(rows); sum != 0xda1f914a {
		t.Errorf("checksum %#x", sum)
	}

	means, counts := normals(8, 2000), make([]Row, 2000)
	Scale(means, means, 3, 5)
	Exp(means, means)
	for i := range counts {
		r.Poisson(&counts[i], &means[i])
	}
	if sum := checksum(counts); sum != 0x674e205c {
		t.Errorf("checksum %#x of counts with means of every size", sum)
	}
}

func checksum(rows []Row) uint32 {
	return crc32.ChecksumIEEE(unsafe.Slice((*byte)(unsafe.Pointer(&rows[0])), 4*Lanes*len(rows)))
}

func TestAStreamDependsOnItsIndexAlone(t *testing.T) {
	var a, b Random
	a.Seed(9, 0)
	b.Seed(9, 10)
	if a.Lane(12).Uint64() != b.Lane(2).Uint64() || a.Lane(2).Uint64() == b.Lane(3).Uint64() {
		t.Error("stream 12 differs between batches, or equals another")
	}
}

func BenchmarkMix(b *testing.B) {
	weights, src, dst := Flat(normals(1, 64)), normals(2, 64), make([]Row, 64)
	for b.Loop() {
		Mix(dst, ByRows(weights, 64), nil, src)
	}
	b.ReportMetric(2*64*64*Lanes*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}

func BenchmarkNormal(b *testing.B) {
	var r Random
	r.Seed(1, 0)
	rows := make([]Row, 100)
	for b.Loop() {
		r.Normal(rows)
	}
}
