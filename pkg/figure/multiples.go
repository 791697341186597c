package figure

import (
	"fmt"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
)

// mostPanels bounds the panels of a figure over time.
const mostPanels = 12

// multiples fills a figure with a panel for each of so many quantities of each
// series, as far as there is room, and notes what it leaves out. Kind says what a quantity is.
func (f *Figure) multiples(all []series.Series, quantities int, kind string, draw func(series, quantity int) *panel) {
	shownQuantities := f.atMost(mostPanels, quantities, kind)
	shown := min(len(all), mostPanels/max(shownQuantities, 1))
	if shown < len(all) {
		f.note(fmt.Sprintf("The first %d of %s series are shown.", shown, wording.Grouped(len(all))))
	}
	for quantity := range shownQuantities {
		row := make([]*panel, shown)
		for i := range row {
			if row[i] = draw(i, quantity); len(all) > 1 {
				row[i].heading = seriesName(all, i)
			}
		}
		shareScale(row)
		f.panels = append(f.panels, row...)
	}
	f.grid = stacked(len(f.panels))
	if len(all) > 1 {
		f.grid = tiled
	}
}

// atMost returns how many of count things are shown, and notes it if not all are.
func (f *Figure) atMost(most, count int, kind string) int {
	if count > most {
		f.note(fmt.Sprintf("The first %d of %s are shown.", most, wording.Counted(count, kind)))
	}
	return min(count, most)
}

// shareScale gives panels one vertical range, unless that would flatten one of them.
func shareScale(panels []*panel) {
	whole := newAxis("")
	for _, p := range panels {
		whole.include(p.y.low, p.y.high)
	}
	for _, p := range panels {
		if p.y.high-p.y.low < (whole.high-whole.low)/6 {
			return
		}
	}
	for _, p := range panels {
		p.y.low, p.y.high = whole.low, whole.high
	}
}

// tiled is the grid of many small panels.
var tiled = grid{narrowest: 230, leastAcross: 2, height: 110}

func stacked(panels int) grid {
	switch {
	case panels > mostLines:
		return tiled
	case panels > 1:
		return grid{height: 120}
	}
	return grid{height: 180}
}
