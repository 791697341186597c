package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// An axis is the stretch of one parameter that is searched, in so many cells.
type axis struct {
	name      string
	low, high float64
	cells     int
	// logPrior is nil for a uniform prior on the whole stretch.
	logPrior func(float64) float64
	// logarithmic spaces the cells evenly in the logarithm. LogPrior is then that of the logarithm.
	logarithmic bool
}

func uniform(name string, low, high float64, cells int) axis {
	return axis{name: name, low: low, high: high, cells: cells}
}

func logUniform(name string, low, high float64, cells int) axis {
	return axis{name: name, low: math.Log(low), high: math.Log(high), cells: cells, logarithmic: true}
}

// normal gives an axis a normal prior, or a logarithmic one a log-normal prior.
func (a axis) normal(mean, sd float64) axis {
	a.logPrior = func(x float64) float64 { return -square((x-mean)/sd) / 2 }
	return a
}

// gamma gives a logarithmic axis a gamma prior.
func (a axis) gamma(shape, rate float64) axis {
	a.logPrior = func(x float64) float64 { return shape*x - rate*math.Exp(x) }
	return a
}

func (a axis) middle(cell int) float64 {
	return a.low + (a.high-a.low)*(float64(cell)+0.5)/float64(a.cells)
}

func (a axis) value(cell int) float64 {
	if a.logarithmic {
		return math.Exp(a.middle(cell))
	}
	return a.middle(cell)
}

type estimate struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
}

// solve narrows the grid to where the mass is, and returns the posterior on
// one that is half as fine again. It fails if the two disagree.
func (p problem) solve(y []float64) (map[string]estimate, error) {
	const negligible = 1e-14
	axes, masses := slices.Clone(p.axes), p.marginals(p.axes, y)
	for narrowed := true; narrowed; {
		narrowed = false
		for i, a := range axes {
			first := slices.IndexFunc(masses[i], func(m float64) bool { return m > negligible })
			last := first
			for cell, m := range masses[i] {
				if m > negligible {
					last = cell
				}
			}
			if last-first+5 < a.cells/2 {
				axes[i].low, axes[i].high, narrowed = max(a.middle(first-2), a.low), min(a.middle(last+2), a.high), true
			}
		}
		if narrowed {
			masses = p.marginals(axes, y)
		}
	}
	finer := slices.Clone(axes)
	for i := range finer {
		finer[i].cells += finer[i].cells / 2
	}
	estimates := map[string]estimate{}
	for i, own := range p.marginals(finer, y) {
		a, whole := finer[i], p.axes[i]
		got, coarse := a.moments(own), axes[i].moments(masses[i])
		if !(math.Abs(got.Mean-coarse.Mean) < 0.02*got.SD && math.Abs(coarse.SD/got.SD-1) < 0.02) {
			return nil, fmt.Errorf("%s is %v on one grid and %v on a finer one", a.name, coarse, got)
		}
		if own[0] > 1e-6 && (a.logPrior != nil || a.low != whole.low) || own[a.cells-1] > 1e-6 && (a.logPrior != nil || a.high != whole.high) {
			return nil, fmt.Errorf("the grid cuts the posterior of %s off", a.name)
		}
		estimates[a.name] = got
	}
	return estimates, nil
}

func (a axis) moments(masses []float64) estimate {
	values := make([]float64, a.cells)
	for cell := range values {
		values[cell] = a.value(cell)
	}
	mean, sd := stat.PopMeanStdDev(values, masses)
	return estimate{mean, sd}
}

func (p problem) logLikelihood(theta, y []float64) (total float64) {
	for row, value := range y {
		total += p.row(theta, float64(row+1), y[:row]).logDensity(value)
	}
	return total
}

// marginals returns the posterior's mass in each cell of each axis.
func (p problem) marginals(axes []axis, y []float64) [][]float64 {
	masses, nodes := make([][]float64, len(axes)), 1
	for i, a := range axes {
		masses[i], nodes = make([]float64, a.cells), nodes*a.cells
	}
	logs, theta, top := make([]float64, nodes), make([]float64, len(axes)), math.Inf(-1)
	eachAxis := func(node int, visit func(i, cell int)) {
		for i, a := range axes {
			visit(i, node%a.cells)
			node /= a.cells
		}
	}
	for node := range logs {
		eachAxis(node, func(i, cell int) {
			if theta[i] = axes[i].value(cell); axes[i].logPrior != nil {
				logs[node] += axes[i].logPrior(axes[i].middle(cell))
			}
		})
		if logs[node] += p.logLikelihood(theta, y); math.IsNaN(logs[node]) {
			logs[node] = math.Inf(-1)
		}
		top = max(top, logs[node])
	}
	for node, l := range logs {
		eachAxis(node, func(i, cell int) { masses[i][cell] += math.Exp(l - top) })
	}
	for _, own := range masses {
		floats.Scale(1/floats.Sum(own), own)
	}
	return masses
}
