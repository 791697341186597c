package figure

import (
	"math"
	"slices"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

var priorColour = faded(ink, 0.12)

var priorPen = pen{colour: faded(ink, 0.5), width: 1.2}

// Marginals draws the density of each parameter over its prior, and that of each derived quantity.
func Marginals(o Overlay) *Figure {
	// roomy is the number of panels beyond which they shrink and lose their density's scale.
	const roomy = 9
	f := &Figure{title: "The posterior of each parameter", grid: grid{narrowest: 230, widest: 480, height: 150}}
	quantities := o.quantities()
	if len(quantities) == 0 {
		return f
	}
	if len(quantities) > mostLines {
		f.grid.leastAcross, f.grid.height = 2, 120
	}
	for _, q := range quantities {
		p := o.marginalPanel(q)
		if len(quantities) > roomy {
			p.y.label, p.y.bare, f.grid = "", true, grid{narrowest: 140, leastAcross: 2, height: 64}
		}
		f.panels = append(f.panels, p)
	}
	layers := o.layers()
	for _, l := range layers {
		f.explain(l.Label, lineKey(l.pen))
	}
	f.explain("95% interval", areaKey(faded(layers[0].pen.colour, 0.25)))
	f.explainPrior(layers[0])
	if len(o.Truth) > 0 {
		f.explain("true value", ruleKey)
	}
	return f
}

func (f *Figure) explainPrior(l layer) {
	if slices.ContainsFunc(l.Posterior.Marginals, func(m posterior.Marginal) bool { return len(m.Prior) > 0 }) {
		f.explain("prior", func(s surface, b box) {
			areaKey(priorColour)(s, b)
			s.stroke([][]point{b.corners()[:2]}, priorPen)
		})
	}
}

func (o Overlay) marginalPanel(q quantity) *panel {
	layers := o.layers()
	var densities [][]float64
	for _, l := range layers {
		_, m := l.of(q)
		densities = append(densities, m.Density)
	}
	p := newPanel(o.axis(q), densityAxis(densities...))
	estimate, first := layers[0].of(q)
	if first.Whole {
		p.y.label = "probability"
	}
	measure := p.y.label
	xs, prior := outline(first, first.Prior)
	p.band(xs, make([]float64, len(prior)), prior, priorColour)
	p.curve(xs, prior, priorPen)
	for i, l := range layers {
		e, m := l.of(q)
		xs, density := outline(m, m.Density)
		if len(xs) < 2 {
			// Without a density, the interval stands in for it.
			y := p.y.high * 0.06 * float64(i+1)
			p.segment(point{e.Lower, y}, point{e.Upper, y}, l.pen)
			p.scatter([]float64{e.Mean}, []float64{y}, 3, l.pen.colour)
			continue
		}
		if i == 0 {
			from, to := e.Lower, e.Upper
			if m.Whole {
				from, to = math.Round(from)-0.5, math.Round(to)+0.5
			}
			shadeUnder(p, xs, density, from, to, faded(l.pen.colour, 0.25))
		}
		p.curve(xs, density, l.pen)
	}
	p.vertical(o.truth(q), truthPen)
	p.readouts = readouts{alongX, min(len(first.Values), len(first.Density)), func(i int) point { return point{first.Values[i], first.Density[i]} },
		func(i int) []string {
			value := wording.Rounded(first.Values[i], (estimate.Upper-estimate.Lower)/4, 2)
			if first.Whole {
				value = datum(first.Values[i])
			}
			lines := o.estimateLines(q)
			lines[0] += " " + value + ": " + measure + " " + toDigits(first.Density[i], 3)
			return lines
		}}
	return p
}

// outline returns the curve of heights over a marginal's values: steps, if they are whole numbers.
func outline(m posterior.Marginal, heights []float64) (xs, ys []float64) {
	if !m.Whole {
		return m.Values[:min(len(m.Values), len(heights))], heights
	}
	for i, v := range m.Values[:min(len(m.Values), len(heights))] {
		xs, ys = append(xs, v-0.499, v+0.499), append(ys, heights[i], heights[i])
	}
	return xs, ys
}
