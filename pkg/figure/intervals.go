package figure

import "slices"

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
