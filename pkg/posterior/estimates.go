package posterior

import (
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/numeric/temper"
)

// ErrNoMass is the error for weights of which none is a positive number.
var ErrNoMass = errors.New("no θ in the prior can have made this series: check the model, its constants and the series' units")

// lowestLogWeight stands for a weight of zero, which JSON could not hold as a logarithm.
const lowestLogWeight = -1e30

// New returns the posterior with the given weights, which need not be
// normalised, at the given nodes. It keeps both lists.
func New(names []string, nodes [][]float64, logWeights []float64) (*Posterior, error) {
	if len(nodes) == 0 {
		return nil, ErrNoMass
	}
	total := floats.LogSumExp(logWeights)
	if math.IsNaN(total) || math.IsInf(total, 0) {
		return nil, ErrNoMass
	}
	for j := range logWeights {
		logWeights[j] = max(logWeights[j]-total, lowestLogWeight)
	}
	p := &Posterior{Nodes: nodes, LogWeights: logWeights}
	weights := p.Weights()
	for i, name := range names {
		p.Parameters = append(p.Parameters, estimate(name, matrix.Column(nodes, i), weights, false))
	}
	return p, nil
}

// estimate describes weighted values. The quantiles of whole numbers are whole.
func estimate(name string, values, weights []float64, whole bool) Estimate {
	e := Estimate{Name: name}
	e.Mean, e.SD = moments(values, weights)
	if whole {
		q := stepQuantiles(values, weights, 0.025, 0.5, 0.975)
		e.Lower, e.Median, e.Upper = q[0], q[1], q[2]
		return e
	}
	d := newDistribution(values, weights)
	e.Lower, e.Median, e.Upper = d.quantile(0.025), d.quantile(0.5), d.quantile(0.975)
	return e
}

// moments returns a finite mean and SD even of values whose squares overflow. Nil weights are equal.
func moments(values, weights []float64) (mean, sd float64) {
	mean, variance := stat.PopMeanVariance(values, weights)
	if !math.IsNaN(variance) && !math.IsInf(variance, 0) {
		return mean, math.Sqrt(max(variance, 0))
	}
	unit := floats.Norm(values, math.Inf(1))
	mean, variance = stat.PopMeanVariance(floats.ScaleTo(make([]float64, len(values)), 1/unit, values), weights)
	return mean * unit, math.Sqrt(max(variance, 0)) * unit
}

// Weights returns the nodes' weights, which sum to 1.
func (p *Posterior) Weights() []float64 {
	weights := make([]float64, len(p.LogWeights))
	for j, w := range p.LogWeights {
		weights[j] = math.Exp(w)
	}
	return weights
}

// EffectiveSize returns the number of equally weighted nodes that the weights are worth.
func (p *Posterior) EffectiveSize() float64 {
	weights := p.Weights()
	return 1 / floats.Dot(weights, weights)
}

// A distribution is a piecewise linear distribution function. Each distinct
// value's weight is spread to the midpoints on its two sides, as over a grid's cell.
type distribution struct{ edges, below []float64 }

func (p *Posterior) distribution(parameter int) distribution {
	return newDistribution(matrix.Column(p.Nodes, parameter), p.Weights())
}

func newDistribution(values, weights []float64) distribution {
	points, all := weighted(values, weights)
	sortPoints(points)
	d, total := distribution{[]float64{points[0].value}, []float64{0}}, 0.0
	for j, at := range points {
		total += at.weight
		if next := points[min(j+1, len(points)-1)].value; next > at.value || j == len(points)-1 {
			d.edges, d.below = append(d.edges, at.value/2+next/2), append(d.below, total/all)
		}
	}
	return d
}

func (d distribution) quantile(share float64) float64 { return interpolate(d.below, d.edges, share) }

// interpolate reads a rising, piecewise linear curve that is flat beyond its ends.
func interpolate(xs, ys []float64, x float64) float64 {
	i := sort.SearchFloat64s(xs, x)
	if i == 0 || i == len(xs) {
		return ys[min(i, len(ys)-1)]
	}
	return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
}

// Quantile returns the value of a parameter that has the given share of the mass below it.
func (p *Posterior) Quantile(parameter int, share float64) float64 {
	return p.distribution(parameter).quantile(share)
}

// CDF returns the share of the mass below a value of a parameter.
func (p *Posterior) CDF(parameter int, value float64) float64 {
	return p.CDFs(parameter, []float64{value})[0]
}

// CDFs is CDF at many values, for the cost of one.
func (p *Posterior) CDFs(parameter int, values []float64) []float64 {
	d, shares := p.distribution(parameter), make([]float64, len(values))
	for i, value := range values {
		shares[i] = min(interpolate(d.edges, d.below, value), 1)
	}
	return shares
}

// Sample returns n nodes drawn by their weights, in random order. The draws are
// stratified, so their moments are closer to the posterior's than independent ones'.
func (p *Posterior) Sample(n int, seed uint64) [][]float64 {
	draws := make([][]float64, n)
	for i, j := range p.SampleIndices(n, seed) {
		draws[i] = slices.Clone(p.Nodes[j])
	}
	return draws
}

// SampleIndices returns the indices in Nodes and DerivedNodes of the draws that Sample makes.
func (p *Posterior) SampleIndices(n int, seed uint64) []int {
	random := kernel.Rand(kernel.Key(seed, "sample", 0))
	picks := temper.Stratify(p.Weights(), n, random.Float64())
	random.Shuffle(n, func(i, j int) { picks[i], picks[j] = picks[j], picks[i] })
	return picks
}
