package figure

import (
	"fmt"
	"math"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

// mostLines is the number of columns beyond which a series becomes a heat map.
const mostLines = 4

// crowdedRows is the length beyond which several lines would hide the bands behind them.
const crowdedRows = 500

var examplePen = pen{colour: faded(hue(0), 0.85), width: 0.9}

// Series draws each column as a line over those of the simulated series, if
// any. More than four columns give a heat map of s alone. If s has no columns,
// the simulated series are drawn alone.
func Series(s series.Series, simulated ...series.Series) *Figure {
	if len(s.Values) == 0 && len(simulated) > 0 {
		return simulatedSeries(simulated)
	}
	if len(s.Values) > mostLines {
		return heatMap(s)
	}
	f := &Figure{title: "The series", grid: stacked(len(s.Values))}
	with := pen{colour: hue(0), width: 1.3}
	if len(simulated) > 0 {
		with.colour = ink
		f.explain("the series", lineKey(with))
		f.explain("simulated series", lineKey(examplePen))
	}
	for column, values := range s.Values {
		behind := columnOfEach(simulated, column)
		p := columnPanel(s, column, len(values), newAxis("", append(behind, values)...))
		for _, other := range behind {
			p.curve(counting(1, len(other)), other, examplePen)
		}
		p.curve(counting(1, len(values)), values, with)
		f.panels = append(f.panels, p)
	}
	return f
}

// simulatedSeries draws a few series of one model, each in a colour of its own.
func simulatedSeries(simulated []series.Series) *Figure {
	first := simulated[0]
	if len(first.Values) > mostLines {
		return heatMap(first)
	}
	f := &Figure{title: "Simulated series", grid: stacked(len(first.Values))}
	for column := range first.Values {
		lines := columnOfEach(simulated, column)
		p := columnPanel(first, column, first.Rows(), newAxis("", lines...))
		for i, values := range lines {
			p.curve(counting(1, len(values)), values, pen{colour: hue(i), width: 1.1})
		}
		f.panels = append(f.panels, p)
	}
	f.explain("simulated series, one in each colour", lineKey(pen{colour: hue(0), width: 1.1}))
	return f
}

func columnOfEach(all []series.Series, column int) (lines [][]float64) {
	for _, s := range all {
		if column < len(s.Values) {
			lines = append(lines, s.Values[column])
		}
	}
	return lines
}

// Predictive draws a series over the bands and examples of series simulated
// from its posterior, followed by the forecast if there is one.
func Predictive(s series.Series, predictive diagnose.Predictive) *Figure {
	columns := min(len(s.Values), len(predictive.Bands))
	f := &Figure{title: "The series against simulations from the posterior", grid: stacked(columns)}
	observedPen := pen{colour: ink, width: 1.3}
	examples, with := predictive.Examples, examplePen
	if s.Rows() > crowdedRows {
		examples, with = examples[:min(len(examples), 1)], pen{colour: faded(hue(0), 0.5), width: 0.5}
		observedPen.width = 0.7
	}
	for column, values := range s.Values[:columns] {
		band := predictive.Bands[column]
		var forecast diagnose.Band
		if column < len(predictive.Forecast) {
			forecast = predictive.Forecast[column]
		}
		ahead := counting(len(values)+1, len(forecast.Median))
		p := columnPanel(s, column, len(values)+len(ahead), predictiveAxis(values, band, forecast))
		rows := counting(1, len(values))
		shadeBand(p, rows, band, hue(0))
		for _, example := range examples {
			if column < len(example) {
				p.curve(rows, example[column], with)
			}
		}
		shadeBand(p, ahead, forecast, hue(1))
		p.curve(ahead, forecast.Median, pen{colour: hue(1), width: 1.3})
		p.curve(rows, values, observedPen)
		f.panels = append(f.panels, p)
	}
	f.explain("observed", lineKey(observedPen))
	f.explain("50% and 95% of simulations", areaKey(faded(hue(0), 0.3)))
	if len(examples) > 0 {
		f.explain("simulated series", lineKey(with))
	}
	if len(predictive.Forecast) > 0 {
		f.explain("forecast", areaKey(faded(hue(1), 0.3)))
	}
	return f
}

// predictiveAxis spans the series and the bands' middle halves, but cuts off
// tails so long that they would flatten the rest.
func predictiveAxis(values []float64, bands ...diagnose.Band) axis {
	core, all := newAxis("", values), newAxis("", values)
	for _, b := range bands {
		core.include(b.LowerQuartile...)
		core.include(b.UpperQuartile...)
		all.include(b.Lower...)
		all.include(b.Upper...)
	}
	core = core.opened()
	span := core.high - core.low
	core.include(max(all.low, core.low-span), min(all.high, core.high+span))
	return core
}

func shadeBand(p *panel, rows []float64, b diagnose.Band, c colour) {
	p.band(rows, b.Lower, b.Upper, faded(c, 0.17))
	p.band(rows, b.LowerQuartile, b.UpperQuartile, faded(c, 0.25))
}

func stacked(panels int) grid {
	if panels > 1 {
		return grid{height: 120}
	}
	return grid{height: 180}
}

func columnPanel(s series.Series, column, rows int, y axis) *panel {
	y.label = nameAt(s.Columns, column, "column")
	p := newPanel(wholeAxis("row", rows), y.padded())
	p.column = column
	return p
}

func nameAt(names []string, i int, kind string) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return fmt.Sprintf("%s %d", kind, i+1)
}

func counting(first, count int) []float64 {
	numbers := make([]float64, count)
	for i := range numbers {
		numbers[i] = float64(first + i)
	}
	return numbers
}

func heatMap(s series.Series) *Figure {
	scale, ramp := newAxis("", s.Values...).opened(), valueRamp()
	shade := func(v float64) int { return 1 + min(int(scale.share(v)*shades), shades-1) }
	p := newPanel(wholeAxis("row", s.Rows()), wholeAxis("column", len(s.Values)))
	p.raster(ramp, func(at point) int {
		values, row := s.Values[min(int(at.y-0.5), len(s.Values)-1)], int(math.Floor(at.x-0.5))
		if row < 0 || row >= len(values) || !finite(values[row]) {
			return 0
		}
		return shade(values[row])
	})
	f := &Figure{title: "The series as a heat map", panels: []*panel{p}, grid: grid{height: 240}}
	for _, t := range scale.ticks(5, func(string) float64 { return 0.8 }) {
		if c, ok := ramp[min(max(shade(t.value), 1), shades)].(colour); ok {
			f.explain(t.text, areaKey(c))
		}
	}
	return f
}
