package figure

import (
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/posterior"
)

// Intervals compares many posteriors of the same parameters, one in each line.
func Intervals(posteriors []Labelled) *Figure {
	o := Overlay{Posteriors: posteriors}
	layers := o.layers()
	slices.Reverse(layers)
	names := make([]string, len(layers))
	for i, l := range layers {
		names[i] = l.Label
	}
	lines := namedAxis("", names)
	// Beyond this many lines their names would not fit in a figure of a useful height.
	const mostNamed = 200
	lines.bare = len(layers) > mostNamed
	f := &Figure{
		title: "The posteriors compared",
		grid:  grid{narrowest: 330, height: float64(lineHeight*min(len(layers), mostNamed) + 20)},
	}
	with := penFor(0)
	for _, q := range o.quantities() {
		x := q.axis()
		var means []float64
		var bars [][]point
		for i, l := range layers {
			e, _ := l.of(q)
			x.include(e.Lower, e.Mean, e.Upper)
			means = append(means, e.Mean)
			bars = append(bars, runs([]float64{e.Lower, e.Upper}, []float64{float64(i), float64(i)})...)
		}
		p := newPanel(x.padded(), lines)
		p.paths(bars, with)
		p.scatter(means, counting(0, len(means)), 3.5, with.colour)
		p.readouts = readouts{alongY, len(layers), func(i int) point { return point{means[i], float64(i)} }, func(i int) []string {
			e, _ := layers[i].of(q)
			return []string{names[i], q.name + " " + rangedEstimate(e)}
		}}
		f.panels = append(f.panels, p)
	}
	f.explain("mean", dotKey(with.colour))
	f.explain("95% interval", lineKey(with))
	return f
}

// Vectors draws the mean and 95% interval of each element of each vector, such
// as month[1] to month[12], with one panel for a vector.
func Vectors(o Overlay) *Figure {
	f := &Figure{title: "The elements of each vector"}
	var vectors []string
	elements := map[string][]quantity{}
	for _, q := range o.quantities() {
		if name, _, indexed := strings.Cut(q.name, "["); indexed {
			if elements[name] = append(elements[name], q); len(elements[name]) == 2 {
				vectors = append(vectors, name)
			}
		}
	}
	for _, name := range vectors {
		f.panels = append(f.panels, o.vectorPanel(name, elements[name]))
	}
	f.grid = stacked(len(f.panels))
	for _, l := range o.layers() {
		f.explain(l.Label, dotKey(l.pen.colour))
	}
	f.note("Each dot is a mean, and its line the 95% interval.")
	if len(o.Truth) > 0 {
		f.explain("true value", crossKey)
	}
	return f
}

func (o Overlay) vectorPanel(name string, elements []quantity) *panel {
	layers, y := o.layers(), newAxis(name)
	indices, estimates := make([]string, len(elements)), make([][]posterior.Estimate, len(layers))
	for k, q := range elements {
		indices[k] = strings.Trim(strings.TrimPrefix(q.name, name), "[]")
		y.include(o.truth(q))
		for i, l := range layers {
			e, _ := l.of(q)
			estimates[i] = append(estimates[i], e)
			y.include(e.Lower, e.Mean, e.Upper)
		}
	}
	p := newPanel(namedAxis("element", indices), y.padded())
	placeOf := func(layer, k int) float64 { return float64(k) + 0.6*((float64(layer)+0.5)/float64(len(layers))-0.5) }
	for i, l := range layers {
		for k, e := range estimates[i] {
			x := placeOf(i, k)
			p.segment(point{x, e.Lower}, point{x, e.Upper}, pen{colour: l.pen.colour, width: 1.5})
			p.scatter([]float64{x}, []float64{e.Mean}, 3, l.pen.colour)
		}
	}
	for k, q := range elements {
		p.cross(float64(k), o.truth(q))
	}
	p.readouts = readouts{alongX, len(elements), func(k int) point { return point{placeOf(0, k), estimates[0][k].Mean} },
		func(k int) []string { return o.estimateLines(elements[k]) }}
	return p
}
