package posterior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/model"
)

// A marginal has marginalPoints, or up to mostMarginalPoints where its peaks are narrow beside its range.
const (
	marginalPoints     = 160
	mostMarginalPoints = 640
)

// Smooth calls Describe, and fills in Marginals, DerivedMarginals and Pairs by
// kernel smoothing, with no mass outside the model's prior.
func (p *Posterior) Smooth(m *model.Model) {
	p.Describe(m)
	weights, size := p.Weights(), p.EffectiveSize()
	views := make([]view, len(p.Parameters))
	p.Marginals, p.DerivedMarginals = nil, nil
	for i := range views {
		prior := m.Parameters[i].Prior
		views[i] = newView(matrix.Column(p.Nodes, i), weights, prior.Whole())
		views[i].showModes(p.Modes, i)
		views[i].frame(prior.Support())
		marginal := views[i].marginal(weights, size)
		marginal.Prior = priorDensity(prior, marginal.Values)
		p.Marginals = append(p.Marginals, marginal)
	}
	p.Pairs = smoothPairs(m, views, weights, size)
	for i := range p.Derived {
		values, own := defined(p.DerivedNodes, i, weights)
		v := newView(values, own, allWhole(values))
		v.frame(slices.Min(values), slices.Max(values))
		p.DerivedMarginals = append(p.DerivedMarginals, v.marginal(own, effectiveSize(own)))
	}
}

// priorDensity gives a pole at a bound the density next to it.
func priorDensity(prior model.Prior, values []float64) []float64 {
	density := make([]float64, len(values))
	for i, v := range values {
		if prior.Whole() {
			v = math.Round(v)
		}
		if d := math.Exp(prior.LogDensity(v)); d < 1e300 {
			density[i] = fourDigits(d)
		} else {
			density[i] = -1
		}
	}
	for i, d := range density {
		if d < 0 {
			density[i] = max(density[max(i-1, 0)], density[min(i+1, len(density)-1)], 0)
		}
	}
	return density
}

// cover is the share of a cell that the point at index i of n stands for.
func cover(i, n int) float64 {
	if i == 0 || i == n-1 {
		return 0.5
	}
	return 1
}

func (v view) marginal(weights []float64, size float64) Marginal {
	if v.whole && math.Floor(v.high)-math.Ceil(v.low) < marginalPoints {
		return v.probabilities(weights)
	}
	width := max(v.kernel(0.9*math.Pow(size, -0.2)), 1e-9*(v.high-v.low))
	n := marginalPoints
	for n < mostMarginalPoints && v.spread > 0 && (v.high-v.low)/float64(n) > v.spread/2 {
		n *= 2
	}
	mass, step := make([]float64, n), (v.high-v.low)/float64(n-1)
	for j, value := range v.values {
		if i, share, inside := v.place(value, n); inside {
			mass[i], mass[i+1] = mass[i]+(1-share)*weights[j], mass[i+1]+share*weights[j]
		}
	}
	cells := max(width/step, 0.7)
	kernel := make([]float64, min(n, int(6*cells)+1))
	for away := range kernel {
		kernel[away] = math.Exp(-float64(away*away) / (2 * cells * cells))
	}
	out := Marginal{Values: floats.Span(make([]float64, n), v.low, v.high), Density: make([]float64, n)}
	area := 0.0
	for i := range n {
		// Dividing by the kernel's share inside the view keeps a bound from looking like a dip.
		var sum, inside float64
		for j := max(0, i-len(kernel)+1); j < min(n, i+len(kernel)); j++ {
			w := kernel[max(i-j, j-i)]
			sum, inside = sum+w*mass[j], inside+w*cover(j, n)
		}
		out.Density[i] = sum / inside
		area += cover(i, n) * out.Density[i] * step
	}
	scale(out.Density, area/floats.Sum(mass))
	return out
}

func (v view) probabilities(weights []float64) Marginal {
	out, first := Marginal{Whole: true}, math.Ceil(v.low)
	for i := range int(v.high-first) + 1 {
		out.Values = append(out.Values, first+float64(i))
	}
	out.Density = make([]float64, len(out.Values))
	for j, value := range v.values {
		if i := math.Round(value - first); i >= 0 && i < float64(len(out.Density)) {
			out.Density[int(i)] += weights[j]
		}
	}
	scale(out.Density, 1)
	return out
}

// scale divides by an area and keeps four digits, which is all that a drawing needs.
func scale(density []float64, area float64) {
	faint := 1e-12 * slices.Max(density)
	for i, d := range density {
		if density[i] = 0; d > faint && d/area > 0 && d/area < 1e300 {
			density[i] = fourDigits(d / area)
		}
	}
}

func fourDigits(x float64) float64 { return roundTo(x, x/1000) }

// roundTo rounds to the greatest power of ten that is at most unit, so that JSON writes few digits.
func roundTo(x, unit float64) float64 {
	if !(unit > 1e-280 && unit < 1e280) || math.Abs(x) > 1e15*unit {
		return x
	}
	power := int(math.Floor(math.Log10(unit)))
	if power < 0 {
		return math.Round(x*math.Pow10(-power)) / math.Pow10(-power)
	}
	return math.Round(x/math.Pow10(power)) * math.Pow10(power)
}
