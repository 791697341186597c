package modelfile

import (
	"math"
	"math/rand/v2"
	"sync"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// A sampler adds the draws that a batch's source lacks.
type sampler struct {
	model.Random
	scratch [11]model.Row
}

// logGamma draws the logarithm of a gamma variate with rate 1, by Marsaglia and
// Tsang's rejection: the variate itself underflows for small shapes.
func (s *sampler) logGamma(dst, shape []model.Row) {
	row := func(i int) []model.Row { return s.scratch[i : i+1] }
	one, zero, small, d, c, open := row(0), row(1), row(2), row(3), row(4), row(5)
	z, logU, v, logV, bound := row(6), row(7), row(8), row(9), row(10)
	k.Scale(one, zero, 0, 1) // zero is never written
	k.Less(small, shape, one)
	k.Add(d, shape, small)
	k.Scale(d, d, 1, -1./3)
	k.Scale(c, d, 9, 0)
	k.Sqrt(c, c)
	k.Div(c, one, c)
	for l, a := range &shape[0] {
		if dst[0][l], open[0][l] = notANumber, 0; a >= 0 && a < math.MaxFloat32/16 {
			open[0][l] = 1
		}
	}
	for k.Total(&open[0]) > 0 {
		s.Normal(z)
		s.Uniform(logU)
		k.Log(logU, logU)
		k.MulAdd(v, c, z, one)
		k.Log(logV, v)
		k.Scale(logV, logV, 3, 0)
		k.Mul(bound, v, v)
		k.Mul(v, bound, v)
		k.Sub(bound, one, v)
		k.Add(bound, bound, logV)
		k.Mul(bound, bound, d)
		k.Mul(z, z, z)
		k.AddScaled(bound, bound, z, 0.5)
		k.Less(bound, logU, bound)
		// Beyond d = 10⁴ rounding swamps the test, which passes all but 1 in 36·d anyway.
		k.Scale(v, d, 1e-4, 0)
		k.Less(v, one, v)
		k.Max(bound, bound, v)
		k.Mul(bound, bound, open)
		k.Select(dst, bound, logV, dst)
		k.Sub(open, open, bound)
	}
	k.Log(d, d)
	k.Add(dst, dst, d)
	if k.Total(&small[0]) > 0 { // gamma(a) is gamma(a + 1)·U^(1/a)
		s.Uniform(logU)
		k.Log(logU, logU)
		k.Abs(v, shape)
		k.Div(logU, logU, v)
		k.Select(logU, small, logU, zero)
		k.Add(dst, dst, logU)
	}
}

// binomial draws the successes among trials, which it rounds.
func (s *sampler) binomial(dst, trials, chance *model.Row) {
	uniform := s.scratch[2:3]
	s.Uniform(uniform)
	for l, u := range &uniform[0] {
		n, p := math.Floor(float64(trials[l])+0.5), float64(chance[l])
		var count float64
		switch rare := min(p, 1-p); {
		case !(n >= 0 && n <= math.MaxFloat32 && rare >= 0):
			count = math.NaN()
		case n*rare == 0:
		case n*rare < 20:
			count = invertBinomial(n, rare, float64(u))
		default:
			count = rejectBinomial(n, rare, float64(u), s.Lane(l))
		}
		dst[l] = float32(either(p > 0.5, n-count, count))
	}
}

func invertBinomial(n, p, u float64) (count float64) {
	odds := p / (1 - p)
	for term := math.Exp(n * math.Log1p(-p)); u > term && count < min(n, 100); {
		u -= term
		term *= odds * (n - count) / (count + 1)
		count++
	}
	return count
}

// rejectBinomial is Hörmann's transformed rejection with squeeze, for p ≤ ½.
func rejectBinomial(n, p, u float64, source rand.Source) float64 {
	sd := math.Sqrt(n * p * (1 - p))
	if n > 1e10 { // the test below would cancel; here the skew is matched instead
		z := math.Sqrt2 * math.Erfinv(2*u-1)
		return max(math.Round(n*p+sd*z+(1-2*p)*(z*z-1)/6), 0)
	}
	b := 1.15 + 2.53*sd
	a := 0.0248*b + 0.01*p - 0.0873
	for {
		bits := source.Uint64()
		u, v := (float64(bits>>32)+0.5)*0x1p-32-0.5, (float64(uint32(bits))+0.5)*0x1p-32
		edge := 0.5 - math.Abs(u)
		count := math.Floor((2*a/edge+b)*u + n*p + 0.5)
		if count < 0 || count > n {
			continue
		}
		if edge >= 0.07 && v <= 0.92-4.2/b {
			return count
		}
		mode := math.Floor((n + 1) * p)
		logRatio := logFactorial(mode) + logFactorial(n-mode) - logFactorial(count) - logFactorial(n-count) + (count-mode)*math.Log(p/(1-p))
		if math.Log(v*(2.83+5.1/b)*sd/(a/(edge*edge)+b)) <= logRatio {
			return count
		}
	}
}

const logRootTwoPi = 0.9189385332046728

var logFactorials = sync.OnceValue(func() []float64 {
	table := make([]float64, 4096)
	for n := range table {
		table[n], _ = math.Lgamma(float64(n + 1))
	}
	return table
})

func logFactorial(n float64) float64 {
	if table := logFactorials(); n < float64(len(table)) {
		return table[int(n)]
	}
	return (n+0.5)*math.Log(n) - n + logRootTwoPi + 1/(12*n)
}
