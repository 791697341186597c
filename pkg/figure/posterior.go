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
