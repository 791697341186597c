package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// usualResidual bounds 95% of a standard normal, and farResidual all but 0.3%.
	usualResidual = 1.96
	farResidual   = 3
)

func isFar(residual float64) bool { return math.Abs(residual) > farResidual }

// Residuals draws the one-step residuals of each column over time. Those of
// replicates stand side by side, so that a series that does not fit stands out.
func Residuals(all []series.Series, residuals []analysis.Residuals) *Figure {
	f := &Figure{title: "The one-step residuals"}
	sorted := bySeries(residuals, len(all), func(r analysis.Residuals) int { return r.Series })
	if len(all) == 0 || len(residuals) == 0 {
		return f
	}
	for column := range f.atMost(mostPanels, len(sorted[0]), "column") {
		f.panels = append(f.panels, residualPanel(all, sorted, column))
	}
	f.grid = stacked(len(f.panels))
	f.grid.height = min(f.grid.height, 150)
	f.explain("residual", dotKey(hue(0)))
	if slices.ContainsFunc(residuals, func(r analysis.Residuals) bool { return slices.ContainsFunc(r.Values, isFar) }) {
		f.explain(fmt.Sprint("beyond ±", farResidual), dotKey(hue(1)))
	}
	f.explain("95% under the model", areaKey(chanceColour))
	return f
}

func residualPanel(all []series.Series, sorted [][]analysis.Residuals, column int) *panel {
	type cell struct{ series, row int }
	var cells []cell
	var xs, values, far []float64
	for i, s := range all {
		if column >= len(sorted[i]) {
			continue
		}
		r := sorted[i][column]
		for k, row := range r.Rows[:min(len(r.Rows), len(r.Values))] {
			x := s.Time(row)
			if len(all) > 1 {
				x = float64(i) + 0.6*((float64(k)+0.5)/float64(len(r.Rows))-0.5)
			}
			cells, xs, values, far = append(cells, cell{i, row}), append(xs, x), append(values, r.Values[k]), append(far, math.NaN())
			if isFar(r.Values[k]) {
				far[len(far)-1] = r.Values[k]
			}
		}
	}
	x := seriesAxis(all)
	if len(all) == 1 {
		x = timeAxis(all[0])
	}
	p := newPanel(x, newAxis("residual", values, []float64{-farResidual, farResidual}).padded())
	if len(all[0].Values) > 1 {
		p.heading = columnLabel(all[0], column)
	}
	p.rectangle(point{p.x.low, -usualResidual}, point{p.x.high, usualResidual}, chanceColour)
	p.segment(point{p.x.low, 0}, point{p.x.high, 0}, referencePen)
	p.dotted(xs, values, hue(0))
	p.scatter(xs, far, 3, hue(1))
	p.readouts = readouts{alongAny, len(cells), func(k int) point { return point{xs[k], values[k]} }, func(k int) (lines []string) {
		if len(all) > 1 {
			lines = append(lines, seriesName(all, cells[k].series))
		}
		s, row := all[cells[k].series], cells[k].row
		lines = append(append(lines, s.When(row)), valueLines(columnLabel(s, column), valueAt(valuesOf(s, column), row))...)
		return append(lines, fmt.Sprintf("residual %.1f", values[k]))
	}}
	if len(all) == 1 && len(cells) > dottedRows {
		p.readouts.nearest = alongX
	}
	return p
}
