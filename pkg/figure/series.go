package figure

import (
	"fmt"
	"slices"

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
		p := columnPanel(s, column, newAxis("", append(behind, values)...), 0)
		for _, other := range behind {
			p.curve(timesOf(s, 0, len(other)), other, examplePen)
		}
		p.curve(timesOf(s, 0, len(values)), values, with)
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
		p := columnPanel(first, column, newAxis("", lines...), longest(lines))
		for i, values := range lines {
			p.curve(timesOf(first, 0, len(values)), values, pen{colour: hue(i), width: 1.1})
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
		band := newRibbon(s, 0, predictive.Bands[column])
		var forecast ribbon
		if column < len(predictive.Forecast) {
			forecast = newRibbon(s, len(values), predictive.Forecast[column])
		}
		p := columnPanel(s, column, ribbonAxis("", values, band, forecast), len(values)+len(forecast.times))
		rows := timesOf(s, 0, len(values))
		p.shade(band, fitColour)
		for _, example := range examples {
			if column < len(example) {
				p.curve(rows, example[column], with)
			}
		}
		p.ribbon(forecast, forecastColour)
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

// columnPanel has room for so many rows of a column, and reads out its values.
func columnPanel(s series.Series, column int, y axis, rows int) *panel {
	y.label = columnLabel(s, column)
	p := newPanel(timeAxis(s, timesOf(s, s.Rows(), max(rows-s.Rows(), 0))), y.padded())
	p.column = column
	values := s.Values[column]
	p.readouts = readouts{nearnessIn(s), len(values), func(row int) point { return point{s.Time(row), values[row]} },
		func(row int) []string { return append([]string{s.When(row)}, valueLines(y.label, values[row])...) }}
	return p
}

func longest(lines [][]float64) (rows int) {
	for _, line := range lines {
		rows = max(rows, len(line))
	}
	return rows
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

// nearestOf returns the index of the nearest of rising values, or -1 if there are none.
func nearestOf(values []float64, v float64) int {
	i, _ := slices.BinarySearch(values, v)
	if i == len(values) || i > 0 && v-values[i-1] < values[i]-v {
		return i - 1
	}
	return i
}

func heatMap(s series.Series) *Figure {
	scale, ramp := newAxis("", s.Values...).opened(), valueRamp()
	shade := func(v float64) int { return 1 + min(int(scale.share(v)*shades), shades-1) }
	p := newPanel(timeAxis(s), wholeAxis("column", len(s.Values)))
	times := timesOf(s, 0, s.Rows())
	p.raster(ramp, func(at point) int {
		values, row := s.Values[min(int(at.y-0.5), len(s.Values)-1)], nearestOf(times, at.x)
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
