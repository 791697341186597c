package figure

import (
	"slices"

	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

var stateColour = hue(2)

func moves(values []float64) bool { return len(values) > 0 && slices.Min(values) < slices.Max(values) }

// splitStates returns the indices of the state variables that change in some
// series, and of the random effects: those that change in none of several.
func splitStates(states tracks) (changing, effects []int) {
	if len(states) == 0 {
		return nil, nil
	}
	for variable := range states[0] {
		changes := len(states) == 1
		for i := range states {
			changes = changes || moves(states.of(i, variable).Median) || moves(states.of(i, variable).Mean)
		}
		if changes {
			changing = append(changing, variable)
		} else {
			effects = append(effects, variable)
		}
	}
	return changing, effects
}

// States draws the hidden states over time, in up to 12 panels. It leaves to
// [Effects] those that are constant within each of several series.
func States(all []series.Series, states []posterior.Track) *Figure {
	f, sorted := &Figure{title: "The hidden states"}, sortTracks(all, states)
	changing, _ := splitStates(sorted)
	if len(changing) == 0 {
		return f
	}
	f.multiples(all, len(changing), "state variable", func(i, variable int) *panel {
		s, name := all[i], sorted.of(0, changing[variable]).Name
		r := ribbonOf(s, sorted.of(i, changing[variable]))
		p := newPanel(timeAxis(s, r.times[min(s.Rows(), len(r.times)):]), ribbonAxis(name, nil, r))
		p.ribbon(r, stateColour)
		p.readouts = readouts{alongX, len(r.times), func(k int) point { return point{r.times[k], r.Median[k]} },
			func(k int) []string { return append([]string{s.When(r.first + k)}, r.linesAt(name, r.first+k)...) }}
		return p
	})
	f.explain("median, 50% and 95%", ribbonKey(stateColour))
	return f
}

// Effects draws the random effects of replicates side by side. A random effect
// is a state variable that is constant within each series.
func Effects(all []series.Series, states []posterior.Track) *Figure {
	f, sorted := &Figure{title: "The random effects of each series"}, sortTracks(all, states)
	_, effects := splitStates(sorted)
	for _, variable := range effects[:f.atMost(mostPanels, len(effects), "random effect")] {
		r, name := sorted.firstEntries(variable), sorted.of(0, variable).Name
		p := newPanel(seriesAxis(all), ribbonAxis(name, nil, r))
		p.bars(r, stateColour)
		p.readouts = readouts{alongX, len(all), func(i int) point { return point{float64(i), r.Median[i]} },
			func(i int) []string { return append([]string{seriesName(all, i)}, r.linesAt(name, i)...) }}
		f.panels = append(f.panels, p)
	}
	f.grid = stacked(len(f.panels))
	f.explain("median, 50% and 95%", ribbonKey(stateColour))
	return f
}
