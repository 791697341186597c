package figure

import "github.com/dire-go/dire/internal/numeric/matrix"

// A Curve is a loss over the course of training.
type Curve struct {
	Label         string
	Steps, Losses []float64
}

// Loss draws the losses of a training run. Unit names what Steps counts.
func Loss(unit string, curves ...Curve) *Figure {
	x, y := newAxis(unit), newAxis("loss")
	x.whole = true
	for _, c := range curves {
		x.include(c.Steps...)
		y.include(c.Losses...)
	}
	p := newPanel(x, y.padded())
	f := &Figure{title: "The loss during training", panels: []*panel{p}, grid: grid{height: 160}}
	for i, c := range curves {
		p.curve(c.Steps, c.Losses, penFor(i))
		f.explain(c.Label, lineKey(penFor(i)))
	}
	if len(curves) > 0 {
		p.readCurve(curves[0].Steps, curves[0].Losses)
	}
	return f
}

// A Difference holds one method's error minus another's for many tasks, and an
// interval to shade.
type Difference struct {
	Name         string
	Values       []float64
	Lower, Upper float64
}

// Differences draws the density of each difference. Interval says what the
// shaded interval is, such as "95% interval of the mean".
func Differences(interval string, differences ...Difference) *Figure {
	f := &Figure{title: "Differences in error", grid: grid{narrowest: 230, widest: 480, height: 160}}
	shade := faded(hue(1), 0.4)
	for _, d := range differences {
		xs, density := kernelDensity(d.Values)
		p := newPanel(newAxis(d.Name, xs, []float64{0, d.Lower, d.Upper}).padded(), densityAxis(density))
		p.rectangle(point{d.Lower, 0}, point{d.Upper, p.y.high}, shade)
		p.vertical(0, referencePen)
		p.curve(xs, density, penFor(0))
		f.panels = append(f.panels, p)
	}
	f.explain("tasks", lineKey(penFor(0)))
	f.explain(interval, areaKey(shade))
	f.explain("no difference", lineKey(referencePen))
	return f
}

// Means are one method's posterior means, one θ for each task.
type Means struct {
	Label  string
	Thetas [][]float64
}

// Recovery draws the true θ of many tasks against the posterior means of one or
// more methods.
func Recovery(names []string, truths [][]float64, methods ...Means) *Figure {
	f := &Figure{title: "True values against posterior means", grid: grid{narrowest: 230, widest: 360}}
	for parameter, name := range names {
		truth := matrix.Column(truths, parameter)
		x := newAxis("true "+name, truth)
		for _, m := range methods {
			x.include(matrix.Column(m.Thetas, parameter)...)
		}
		x = x.padded()
		y := x
		y.label = "posterior mean"
		p := newPanel(x, y)
		for i, m := range methods {
			p.scatter(truth, matrix.Column(m.Thetas, parameter), 1.7, faded(hue(i), 0.7))
		}
		if len(methods) > 0 {
			p.readCurve(truth, matrix.Column(methods[0].Thetas, parameter))
			p.readouts.nearest = alongAny
		}
		p.segment(point{x.low, x.low}, point{x.high, x.high}, referencePen)
		f.panels = append(f.panels, p)
	}
	for i, m := range methods {
		f.explain(m.Label, dotKey(hue(i)))
	}
	f.explain("mean equals truth", lineKey(referencePen))
	return f
}
