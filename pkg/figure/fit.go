package figure

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

var fitColour, forecastColour = hue(0), hue(1)

// Fit draws the observed values over the fit, followed by the forecast.
// Replicates get a panel each, up to 12 panels; those of one row each share a
// panel. With an empty course it draws the values alone.
func Fit(all []series.Series, course analysis.Course) *Figure {
	f := &Figure{title: "The data with the fit"}
	if len(all) == 0 {
		return f
	}
	fits, forecasts := sortTracks(all, course.Fit), sortTracks(all, course.Forecast)
	columns := len(all[0].Values)
	if covered := len(fits[0]); covered > 0 {
		columns = f.atMost(min(covered, mostPanels), columns, "column")
	}
	observed := observedKey(all[0].Rows())
	if len(all) > 1 && !slices.ContainsFunc(all, func(s series.Series) bool { return s.Rows() > 1 }) {
		for column := range f.atMost(mostPanels, columns, "column") {
			values := make([]float64, len(all))
			for i, s := range all {
				values[i] = valueAt(valuesOf(s, column), 0)
			}
			f.panels = append(f.panels, acrossPanel(all, columnLabel(all[0], column), values, fits.firstEntries(column)))
		}
		f.grid, course.Forecast = stacked(len(f.panels)), nil
	} else {
		f.multiples(all, columns, "column", func(i, column int) *panel {
			return fitPanel(all[i], column, ribbonOf(all[i], fits.of(i, column)), ribbonOf(all[i], forecasts.of(i, column)), !course.Approximate)
		})
	}
	switch len(f.panels) {
	case 1:
		f.grid.height = 250
	case 2:
		f.grid.height = 160
	}
	f.explainFit(course, observed)
	return f
}

func (f *Figure) explainFit(course analysis.Course, observed func(surface, box)) {
	if len(course.Fit)+len(course.Forecast) == 0 {
		f.title = "The series"
		return
	}
	kind := ""
	if course.Approximate {
		kind = "approximate "
		f.note("The fit is made of whole simulations from the posterior, which do not follow the data's own ups and downs.")
	}
	f.explain("observed", observed)
	f.explain(kind+"fit (50% and 95%)", ribbonKey(fitColour))
	if len(course.Forecast) > 0 {
		f.title += " and the forecast"
		f.explain(kind+"forecast", ribbonKey(forecastColour))
	}
}

// dottedRows is the length up to which each observed value is a dot.
const dottedRows = 400

var crowdedPen = pen{colour: faded(ink, 0.75), width: 0.7}

func observedKey(rows int) func(surface, box) {
	if rows > dottedRows {
		return lineKey(crowdedPen)
	}
	return func(s surface, b box) { s.dots([]point{centre(b)}, 2.8, ink) }
}

// observed draws data as dots that leave room for each other, or as a thin line.
func (p *panel) observed(times, values []float64) {
	if len(values) > dottedRows {
		p.curve(times, values, crowdedPen)
		return
	}
	p.dotted(times, values, ink)
}

func (p *panel) dotted(xs, ys []float64, c colour) {
	p.marks = append(p.marks, func(f frame) {
		radius := min(max(0.9*math.Sqrt(f.width/float64(len(xs))), 1), 2.8)
		f.dotsClipped(f.pixels(points(xs, ys)), radius, c)
	})
}

func valuesOf(s series.Series, column int) []float64 {
	if column < len(s.Values) {
		return s.Values[column]
	}
	return nil
}

// valueLines words an observed value, unless it is a gap.
func valueLines(name string, v float64) []string {
	if finite(v) {
		return []string{name + " " + datum(v)}
	}
	return nil
}

// firstFinite returns NaN if none is.
func firstFinite(values ...float64) float64 {
	return valueAt(values, slices.IndexFunc(values, finite))
}

// fitPanel lets the forecast grow out of the fit if they are joined, as they are when both follow the data.
func fitPanel(s series.Series, column int, fit, forecast ribbon, joined bool) *panel {
	values, rows := valuesOf(s, column), s.Rows()
	if len(forecast.times) > 0 {
		fit, rows = fit.before(forecast.first), min(rows, max(forecast.first, 0))
	}
	times := timesOf(s, 0, len(values))
	p := newPanel(timeAxis(s, forecast.times), ribbonAxis(columnLabel(s, column), values, fit, forecast))
	p.column = column
	p.ribbon(fit, fitColour)
	if joined {
		p.ribbon(forecast.joinedTo(fit), forecastColour)
	} else {
		p.ribbon(forecast, forecastColour)
	}
	if len(fit.times) == 0 && len(values) <= dottedRows {
		p.curve(times, values, pen{colour: hue(0), width: 1.3})
	}
	p.observed(times, values)

	rowOf := func(i int) int {
		if i < rows {
			return i
		}
		return max(forecast.first, 0) + i - rows
	}
	p.readouts = readouts{nearnessIn(s), rows + len(forecast.times), func(i int) point {
		row := rowOf(i)
		return point{firstFinite(valueAt(forecast.times, i-rows), valueAt(times, i)), firstFinite(valueAt(values, row), fit.middleAt(row), forecast.middleAt(row))}
	}, func(i int) []string {
		row := rowOf(i)
		return slices.Concat([]string{s.When(row)}, valueLines(p.y.label, valueAt(values, row)), fit.linesAt("fit", row), forecast.linesAt("forecast", row))
	}}
	return p
}

// acrossPanel puts one value of each series side by side, over its fit if there is one.
func acrossPanel(all []series.Series, name string, values []float64, fit ribbon) *panel {
	p := newPanel(seriesAxis(all), ribbonAxis(name, values, fit))
	p.bars(fit, fitColour)
	p.dotted(counting(0, len(all)), values, ink)
	p.readouts = readouts{alongX, len(all), func(i int) point { return point{float64(i), firstFinite(values[i], fit.middleAt(i))} },
		func(i int) []string {
			return slices.Concat([]string{seriesName(all, i)}, valueLines(p.y.label, values[i]), fit.linesAt("fit", i))
		}}
	return p
}
