package figure

import (
	"slices"

	"github.com/dire-go/dire/pkg/series"
)

var inputColour = hue(3)

// Inputs draws the known columns that drive the model, in up to 12 panels.
// Replicates whose inputs never change share a panel for each input.
func Inputs(all []series.Series) *Figure {
	f := &Figure{title: "The inputs"}
	if len(all) == 0 || len(all[0].Inputs) == 0 {
		return f
	}
	changes := func(s series.Series) bool {
		return slices.ContainsFunc(s.Inputs, func(input series.Input) bool { return moves(input.Values) })
	}
	if len(all) == 1 || slices.ContainsFunc(all, changes) {
		f.multiples(all, len(all[0].Inputs), "input", func(i, k int) *panel { return inputPanel(all[i], inputOf(all[i], k)) })
	} else {
		for k := range f.atMost(mostPanels, len(all[0].Inputs), "input") {
			values := make([]float64, len(all))
			for i, s := range all {
				values[i] = valueAt(inputOf(s, k).Values, 0)
			}
			f.panels = append(f.panels, acrossPanel(all, all[0].Inputs[k].Name, values, ribbon{}))
		}
		f.grid = stacked(len(f.panels))
	}
	f.grid.height = min(f.grid.height, 120)
	return f
}

func inputOf(s series.Series, k int) series.Input {
	if k < len(s.Inputs) {
		return s.Inputs[k]
	}
	return series.Input{}
}

// inputPanel draws steps, since a value holds until the next row.
func inputPanel(s series.Series, input series.Input) *panel {
	times := timesOf(s, 0, len(input.Values))
	p := newPanel(timeAxis(s), newAxis(input.Name, input.Values).padded())
	var xs, ys []float64
	for row, v := range input.Values {
		xs, ys = append(xs, times[row], firstFinite(valueAt(times, row+1), p.x.high)), append(ys, v, v)
	}
	p.curve(xs, ys, pen{colour: inputColour, width: 1.6})
	p.readouts = readouts{nearnessIn(s), len(times), func(row int) point { return point{times[row], input.Values[row]} },
		func(row int) []string {
			return append([]string{s.When(row)}, valueLines(input.Name, input.Values[row])...)
		}}
	return p
}
