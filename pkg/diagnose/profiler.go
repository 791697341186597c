package diagnose

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Profiler measures generic features of series that have one length and one
// pattern of gaps. It serves one goroutine.
type Profiler struct {
	// present lists, for each column, the rows that are no gaps.
	present [][]int
	// resolution is added to sizes, so that a flat stretch of counts has one.
	resolution float64
	// found says where the last column measured had its spike and its jump.
	found [featureCount]int

	fft                   *fourier.FFT
	x, residuals, padding []float64
	spectrum              []complex128
}

// NewProfiler returns a profiler for series with the given gaps[column][row].
// Counts says that their values are whole numbers.
func NewProfiler(gaps [][]bool, counts bool) *Profiler {
	p := &Profiler{present: make([][]int, len(gaps)), resolution: 1e-30}
	if counts {
		p.resolution = 0.5
	}
	length := 2
	for column, rows := range gaps {
		for row, gap := range rows {
			if !gap {
				p.present[column] = append(p.present[column], row)
			}
		}
		for length < len(rows) {
			length *= 2
		}
	}
	p.fft, p.padding = fourier.NewFFT(length), make([]float64, length)
	return p
}

// Features returns the features of a series, column by column. It ignores the
// values in gaps, and takes the values on both sides of one as neighbours.
func (p *Profiler) Features(columns [][]float64) []float64 {
	all := make([]float64, featureCount*len(p.present))
	for column, rows := range p.present {
		if len(rows) == 0 {
			continue
		}
		p.gather(columns[column], rows)
		p.measure((*[featureCount]float64)(all[column*featureCount:]), rows)
	}
	return all
}

func (p *Profiler) gather(values []float64, rows []int) {
	p.x = p.x[:0]
	for _, row := range rows {
		p.x = append(p.x, values[row])
	}
}

func (p *Profiler) measure(f *[featureCount]float64, rows []int) {
	x := p.x
	f[first], f[level], f[highest], f[lowest] = x[0], stat.Mean(x, nil), x[0], x[0]
	for t, v := range x {
		if v > f[highest] {
			f[highest] = v
		} else if v < f[lowest] {
			f[lowest] = v
		}
		x[t] -= f[level]
	}
	energy := lagProduct(x, 0)
	f[spread] = math.Sqrt(energy/float64(len(x))) + p.resolution
	f[trend], f[steadyTrend] = timeCorrelations(x, rows)

	r1, r2, r3 := ratio(lagProduct(x, 1), energy), ratio(lagProduct(x, 2), energy), ratio(lagProduct(x, 3), energy)
	f[lag1], f[lag6] = r1, ratio(lagProduct(x, 6), energy)
	// Durbin and Levinson's recursion.
	f[lag2] = ratio(r2-r1*r1, 1-r1*r1)
	weight := r1 * (1 - f[lag2])
	f[lag3] = ratio(r3-weight*r2-f[lag2]*r1, 1-weight*r1-f[lag2]*r2)

	p.residuals = p.residuals[:0]
	for t := 2; t < len(x); t++ {
		p.residuals = append(p.residuals, x[t]-2*x[t-1]+x[t-2])
	}
	f[roughness] = rootSizes(p.residuals) + p.resolution
	f[spike], p.found[spike] = sharpestSpike(x, f[roughness])

	p.residuals = p.residuals[:0]
	for t := 1; t < len(x); t++ {
		p.residuals = append(p.residuals, x[t]-r1*x[t-1])
	}
	f[periodicity] = p.strongestCycle(rows[1:])
	f[noise] = rootSizes(p.residuals) + p.resolution
	f[steadyLevel] = f[level] * (1 - r1) / f[noise]
	f[jump], p.found[jump] = suddenestJump(x, r1, f[noise])
	f[livelyPeak] = f[level] + highestWithoutLull(x, f[noise])
	floats.AddConst(-stat.Mean(p.residuals, nil), p.residuals)
	f[clustering] = ratio(lagProduct(p.residuals, 1), lagProduct(p.residuals, 0))
}

func lagProduct(x []float64, lag int) float64 {
	if lag >= len(x) {
		return 0
	}
	return floats.Dot(x[lag:], x[:len(x)-lag])
}

// timeCorrelations returns the correlation of the values with time, and the
// partial one given each value's predecessor. A random walk drifts too, but its
// second correlation stays small.
func timeCorrelations(centred []float64, rows []int) (plain, partial float64) {
	var sumT, sumX, sumP, tt, xx, pp, tx, tp, xp float64
	for i := 1; i < len(rows); i++ {
		t, x, p := float64(rows[i]), centred[i], centred[i-1]
		sumT, sumX, sumP = sumT+t, sumX+x, sumP+p
		tt, xx, pp, tx, tp, xp = tt+t*t, xx+x*x, pp+p*p, tx+t*x, tp+t*p, xp+x*p
	}
	share := ratio(1, float64(len(rows)-1))
	tt, xx, pp = tt-share*sumT*sumT, xx-share*sumX*sumX, pp-share*sumP*sumP
	withTime := ratio(tx-share*sumT*sumX, math.Sqrt(tt*xx))
	previousWithTime := ratio(tp-share*sumT*sumP, math.Sqrt(tt*pp))
	withPrevious := ratio(xp-share*sumX*sumP, math.Sqrt(xx*pp))
	unexplained := (1 - withPrevious*withPrevious) * (1 - previousWithTime*previousWithTime)
	return withTime, ratio(withTime-withPrevious*previousWithTime, math.Sqrt(unexplained))
}

// rootSizes replaces each value by the root of its size, and returns the square
// of their mean: a typical size that one outlier hardly moves and that needs no sorting.
func rootSizes(values []float64) float64 {
	sum := 0.0
	for i, v := range values {
		values[i] = math.Sqrt(math.Abs(v))
		sum += values[i]
	}
	root := ratio(sum, float64(len(values)))
	return root * root
}

// strongestCycle returns the highest power in the residuals' periodogram over its mean.
func (p *Profiler) strongestCycle(rows []int) float64 {
	clear(p.padding)
	for t, row := range rows {
		p.padding[row] = p.residuals[t]
	}
	p.spectrum = p.fft.Coefficients(p.spectrum, p.padding)
	peak, total := 0.0, 0.0
	for _, c := range p.spectrum {
		power := real(c)*real(c) + imag(c)*imag(c)
		if total += power; power > peak {
			peak = power
		}
	}
	return max(ratio(peak*float64(len(p.spectrum)), total), 1)
}
