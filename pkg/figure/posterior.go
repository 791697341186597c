package figure

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/posterior"
)

// A Labelled is a posterior with its name in a legend.
type Labelled struct {
	Label     string
	Posterior *posterior.Posterior
}

// An Overlay is one or more posteriors of the same parameters. They need their
// Marginals and Pairs; without them only the means are drawn.
type Overlay struct {
	Posteriors []Labelled
	// Exact and Truth may be nil.
	Exact *posterior.Posterior
	Truth []float64
}

// A layer is a posterior with the pen that draws it.
type layer struct {
	Labelled
	pen pen
}

// layers returns the posteriors that have the first one's number of
// parameters, with the exact one last.
func (o Overlay) layers() []layer {
	var all []layer
	for i, l := range o.Posteriors {
		if l.Label == "" {
			l.Label = "posterior"
		}
		all = append(all, layer{l, penFor(i)})
	}
	all = append(all, layer{Labelled{"exact posterior", o.Exact}, exactPen})
	all = slices.DeleteFunc(all, func(l layer) bool { return l.Posterior == nil })
	if len(all) == 0 {
		return nil
	}
	count := len(all[0].Posterior.Parameters)
	return slices.DeleteFunc(all, func(l layer) bool { return len(l.Posterior.Parameters) != count })
}

func (o Overlay) parameters() int {
	if layers := o.layers(); len(layers) > 0 {
		return len(layers[0].Posterior.Parameters)
	}
	return 0
}

func (o Overlay) truth(parameter int) float64 {
	if parameter < len(o.Truth) {
		return o.Truth[parameter]
	}
	return math.NaN()
}

func (l layer) marginal(parameter int) posterior.Marginal {
	if parameter < len(l.Posterior.Marginals) {
		return l.Posterior.Marginals[parameter]
	}
	return posterior.Marginal{}
}

func (l layer) pair(first, second int) field {
	for _, p := range l.Posterior.Pairs {
		if p.First == first && p.Second == second {
			return field{p.X, p.Y, p.Density}
		}
	}
	return field{}
}

func (o Overlay) axis(parameter int) axis {
	layers := o.layers()
	a := newAxis(layers[0].Posterior.Parameters[parameter].Name)
	a.parameter = parameter
	for _, l := range layers {
		a.include(l.marginal(parameter).Values...)
		a.include(l.Posterior.Parameters[parameter].Mean)
	}
	if truth := o.truth(parameter); truth <= a.low || truth >= a.high {
		a.include(truth)
		return a.padded()
	}
	return a
}

// Marginals draws the density of each parameter.
func Marginals(o Overlay) *Figure {
	f := &Figure{title: "The posterior of each parameter", grid: grid{narrowest: 230, widest: 480, height: 160}}
	for parameter := range o.parameters() {
		f.panels = append(f.panels, o.marginalPanel(parameter))
	}
	for _, l := range o.layers() {
		f.explain(l.Label, lineKey(l.pen))
	}
	if o.parameters() > 0 {
		f.explain("95% interval", areaKey(faded(o.layers()[0].pen.colour, 0.25)))
	}
	if len(o.Truth) > 0 {
		f.explain("true value", ruleKey)
	}
	return f
}

func (o Overlay) marginalPanel(parameter int) *panel {
	layers := o.layers()
	var densities [][]float64
	for _, l := range layers {
		densities = append(densities, l.marginal(parameter).Density)
	}
	p := newPanel(o.axis(parameter), densityAxis(densities...))
	for i, l := range layers {
		m, estimate := l.marginal(parameter), l.Posterior.Parameters[parameter]
		if len(m.Values) < 2 {
			p.vertical(estimate.Mean, l.pen)
			continue
		}
		if i == 0 {
			shadeUnder(p, m.Values, m.Density, estimate.Lower, estimate.Upper, faded(l.pen.colour, 0.25))
		}
		p.curve(m.Values, m.Density, l.pen)
	}
	p.vertical(o.truth(parameter), truthPen)
	return p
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

// Joint draws the first posterior as a shading, with contours around 50% and
// 95% of each posterior. Three or more parameters give a corner plot, and one
// gives its marginal.
func Joint(o Overlay) *Figure {
	count := o.parameters()
	if count < 2 {
		return Marginals(o)
	}
	f := &Figure{title: "The joint posterior"}
	if count == 2 {
		f.grid, f.panels = grid{widest: 480}, []*panel{o.pairPanel(0, 1)}
	} else {
		f.grid, f.panels = grid{triangle: count}, o.cornerPanels()
	}
	for i, l := range o.layers() {
		if i == 0 {
			f.explain(l.Label+" (50% and 95%)", areaKey(faded(hue(0), 0.7)))
		} else {
			f.explain(l.Label, lineKey(l.pen))
		}
	}
	if len(o.Truth) > 0 {
		f.explain("true value", crossKey)
	}
	return f
}

func (o Overlay) cornerPanels() []*panel {
	var panels []*panel
	for row := range o.parameters() {
		for place := range row {
			p := o.pairPanel(place, row)
			p.row, p.place = row, place
			panels = append(panels, p)
		}
		p := o.marginalPanel(row)
		p.row, p.place, p.y.bare = row, row, true
		panels = append(panels, p)
	}
	return panels
}

func (o Overlay) pairPanel(first, second int) *panel {
	p := newPanel(o.axis(first), o.axis(second))
	for i, l := range o.layers() {
		density := l.pair(first, second)
		if !density.drawable() {
			estimates := l.Posterior.Parameters
			p.scatter([]float64{estimates[first].Mean}, []float64{estimates[second].Mean}, 4, l.pen.colour)
			continue
		}
		with := l.pen
		if i == 0 {
			if peak := slices.Max(slices.Concat(density.values...)); peak > 0 {
				p.raster(densityRamp(), func(at point) int { return int(density.at(at)/peak*(shades-1) + 0.5) })
			}
			with.width = 1
		}
		p.paths(append(density.contour(density.levelHolding(0.5)), density.contour(density.levelHolding(0.95))...), with)
	}
	p.cross(o.truth(first), o.truth(second))
	return p
}

// Intervals compares many posteriors of the same parameters, one in each line.
func Intervals(posteriors []Labelled) *Figure {
	o := Overlay{Posteriors: posteriors}
	layers := o.layers()
	slices.Reverse(layers)
	lines := newAxis("", []float64{-0.6, float64(len(layers)) - 0.4})
	// Beyond this many lines their names would not fit in a figure of a useful height.
	const mostNamed = 200
	lines.bare = len(layers) > mostNamed
	for _, l := range layers {
		lines.names = append(lines.names, l.Label)
	}
	f := &Figure{
		title: "The posteriors compared",
		grid:  grid{narrowest: 330, height: float64(lineHeight*min(len(layers), mostNamed) + 20)},
	}
	with := penFor(0)
	for parameter := range o.parameters() {
		x := newAxis(layers[0].Posterior.Parameters[parameter].Name)
		x.parameter = parameter
		var means []float64
		var bars [][]point
		for i, l := range layers {
			e := l.Posterior.Parameters[parameter]
			x.include(e.Lower, e.Mean, e.Upper)
			means = append(means, e.Mean)
			bars = append(bars, runs([]float64{e.Lower, e.Upper}, []float64{float64(i), float64(i)})...)
		}
		p := newPanel(x.padded(), lines)
		p.paths(bars, with)
		p.scatter(means, counting(0, len(means)), 3.5, with.colour)
		f.panels = append(f.panels, p)
	}
	f.explain("mean", dotKey(with.colour))
	f.explain("95% interval", lineKey(with))
	return f
}
