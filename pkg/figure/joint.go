package figure

import (
	"fmt"
	"slices"
)

// Joint draws the first posterior as a shading, with contours around 50% and
// 95% of each posterior. One parameter gives its marginal, three to eight give a
// corner plot, and more give up to 12 of the pairs that the first posterior has.
func Joint(o Overlay) *Figure {
	// mostInCorner is the number of parameters beyond which a corner plot's panels are too small.
	const mostInCorner = 8
	parameters := o.parameters()
	count := len(parameters)
	if count < 2 {
		return Marginals(o)
	}
	f := &Figure{title: "The joint posterior"}
	switch {
	case count == 2:
		f.grid, f.panels = grid{widest: 480}, []*panel{o.pairPanel(parameters[0], parameters[1])}
	case count <= mostInCorner:
		f.grid, f.panels = grid{triangle: count}, o.cornerPanels()
	default:
		f.grid = grid{narrowest: 175, leastAcross: 2, widest: 300}
		for _, pair := range o.layers()[0].Posterior.Pairs {
			if len(f.panels) < mostPanels && min(pair.First, pair.Second) >= 0 && max(pair.First, pair.Second) < count {
				f.panels = append(f.panels, o.pairPanel(parameters[pair.First], parameters[pair.Second]))
			}
		}
		f.note(fmt.Sprintf("%d of the %d pairs are shown: those that depend most on each other.", len(f.panels), count*(count-1)/2))
	}
	for i, l := range o.layers() {
		if i == 0 {
			f.explain(l.Label+" (50% and 95%)", areaKey(faded(hue(0), 0.7)))
		} else {
			f.explain(l.Label, lineKey(l.pen))
		}
	}
	if f.grid.triangle > 0 {
		f.explainPrior(o.layers()[0])
	}
	if len(o.Truth) > 0 {
		f.explain("true value", crossKey)
	}
	return f
}

func (o Overlay) cornerPanels() []*panel {
	var panels []*panel
	parameters := o.parameters()
	for row, q := range parameters {
		for place := range row {
			p := o.pairPanel(parameters[place], q)
			p.row, p.place = row, place
			panels = append(panels, p)
		}
		p := o.marginalPanel(q)
		p.row, p.place, p.y.bare = row, row, true
		panels = append(panels, p)
	}
	return panels
}

func (o Overlay) pairPanel(first, second quantity) *panel {
	p := newPanel(o.axis(first), o.axis(second))
	for i, l := range o.layers() {
		density := l.pair(first.parameter, second.parameter)
		if !density.drawable() {
			estimates := l.Posterior.Parameters
			p.scatter([]float64{estimates[first.parameter].Mean}, []float64{estimates[second.parameter].Mean}, 4, l.pen.colour)
			continue
		}
		with := l.pen
		if i == 0 {
			if peak := slices.Max(slices.Concat(density.values...)); peak > 0 {
				p.raster(densityRamp(), func(at point) int { return int(density.at(at)/peak*(shades-1) + 0.5) })
			}
			with.width = 1
		}
		p.marks = append(p.marks, func(f frame) {
			f.paths(append(density.contour(density.levelHolding(0.5)), density.contour(density.levelHolding(0.95))...), with)
		})
	}
	p.cross(o.truth(first), o.truth(second))
	return p
}

func (l layer) pair(first, second int) field {
	for _, p := range l.Posterior.Pairs {
		if p.First == first && p.Second == second {
			return field{p.X, p.Y, p.Density}
		}
	}
	return field{}
}
