package figure

import (
	"math"
	"slices"
)

// kernelDensity estimates a density with Silverman's bandwidth. It spans the
// central 98% of the values, since relative errors have very long tails.
func kernelDensity(values []float64) (xs, density []float64) {
	sorted := sortedFinite(values)
	if len(sorted) == 0 {
		return nil, nil
	}
	n := float64(len(sorted))
	quantile := func(p float64) float64 { return sorted[int(p*(n-1)+0.5)] }
	span := newAxis("", []float64{quantile(0.01), quantile(0.99)}).opened()
	const steps = 160
	bandwidth := max(0.9*(quantile(0.75)-quantile(0.25))/1.34*math.Pow(n, -0.2), (span.high-span.low)/steps)
	span.include(span.low-3*bandwidth, span.high+3*bandwidth)
	for i := range steps + 1 {
		x, sum := span.value(float64(i)/steps), 0.0
		for _, v := range sorted {
			z := (x - v) / bandwidth
			sum += math.Exp(-z * z / 2)
		}
		xs, density = append(xs, x), append(density, sum/(n*bandwidth*math.Sqrt(2*math.Pi)))
	}
	return xs, density
}

func sortedFinite(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) })
	slices.Sort(sorted)
	return sorted
}

func densityAxis(densities ...[]float64) axis {
	a := newAxis("density", densities...)
	a.low, a.high = 0, 1.05*a.high
	if !(a.high > 0) {
		a.high = 1
	}
	return a
}

// shadeUnder fills the space under a curve between two values.
func shadeUnder(p *panel, xs, ys []float64, from, to float64, c colour) {
	var shadedX, shadedY []float64
	curve := points(xs, ys)
	for i := 1; i < len(curve); i++ {
		a, b := curve[i-1], curve[i]
		if b.x <= from || a.x >= to {
			continue
		}
		for _, x := range []float64{max(a.x, from), min(b.x, to)} {
			if len(shadedX) == 0 || x > shadedX[len(shadedX)-1] {
				shadedX, shadedY = append(shadedX, x), append(shadedY, a.y+(b.y-a.y)*(x-a.x)/(b.x-a.x))
			}
		}
	}
	p.band(shadedX, make([]float64, len(shadedX)), shadedY, c)
}
