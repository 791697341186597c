package figure

import (
	"math"
	"slices"
	"strings"
)

// A grid says how a figure's panels share its width.
type grid struct {
	// narrowest is the least width of a panel with its axes; 0 stacks the panels.
	narrowest float64
	// leastAcross is the number of panels that stand side by side however narrow they get.
	leastAcross int
	// widest bounds the width of a panel with its axes; 0 is no bound.
	widest float64
	// height is that of a panel's box; 0 makes it square.
	height float64
	// triangle is the number of rows of a corner plot, or 0.
	triangle int
}

const (
	tickLength = 4
	// lineHeight is the room for one line of text.
	lineHeight = 18
	// belowPanel is the room for the ticks and label of a horizontal axis.
	belowPanel = 42
	// besidePanel is the room for half of the last tick's label.
	besidePanel = 14
)

// A page is a figure laid out for one width.
type page struct {
	size   point
	legend []placedEntry
	panels []placedPanel
	notes  []label
}

type placedPanel struct {
	*panel
	box box
	// margin is the room on the left for the vertical axis.
	margin       float64
	showX, showY bool
	// crowded keeps the ticks' labels within the panel's own extent.
	crowded bool
}

func (f *Figure) layOut(width float64) page {
	layOutPanels := f.layOutGrid
	if f.grid.triangle > 0 {
		layOutPanels = f.layOutTriangle
	}
	p := layOutPanels(width)
	// The margin leaves room for a font that is wider than the one measured.
	for _, line := range wrapped(strings.Join(f.notes, " "), tickSize, 0.88*p.size.x) {
		p.notes = append(p.notes, label{text: line, at: point{4, p.size.y + tickSize}, size: tickSize})
		p.size.y += tickSize + 4
	}
	return p
}

func (f *Figure) layOutGrid(width float64) page {
	count := max(len(f.panels), 1)
	across := 1
	if f.grid.narrowest > 0 {
		across = min(max(int(width/f.grid.narrowest), f.grid.leastAcross, 1), count)
		down := (count + across - 1) / across
		across = (count + down - 1) / down
	}
	cell := math.Floor(width / float64(across))
	if f.grid.widest > 0 {
		cell = min(cell, f.grid.widest)
	}
	margin := f.margin(cell, max(f.grid.height, 200))
	size := point{cell - margin - besidePanel, f.grid.height}
	if size.y == 0 {
		size.y = size.x
	}

	p := page{size: point{x: cell * float64(across)}}
	p.legend, p.size.y = placeLegend(f.legend, p.size.x)
	above := 0.0
	if slices.ContainsFunc(f.panels, func(p *panel) bool { return p.heading != "" }) {
		above = lineHeight
	}
	top := p.size.y + above
	for i, content := range f.panels {
		b := box{float64(i%across)*cell + margin, top + float64(i/across)*(above+size.y+belowPanel+6), size.x, size.y}
		p.panels = append(p.panels, placedPanel{panel: content, box: b, margin: margin, showX: true, showY: true})
		p.size.y = b.bottom() + belowPanel
	}
	return p
}

func (f *Figure) layOutTriangle(width float64) page {
	const gap, leastCell, mostCell = 8, 56, 240
	n := float64(f.grid.triangle)
	margin := f.margin(width, 200)
	cell := min(max(math.Floor((width-margin-besidePanel+gap)/n), leastCell), mostCell)

	p := page{size: point{x: margin + n*cell - gap + besidePanel}}
	p.legend, p.size.y = placeLegend(f.legend, p.size.x)
	for _, content := range f.panels {
		b := box{margin + float64(content.place)*cell, p.size.y + float64(content.row)*cell, cell - gap, cell - gap}
		p.panels = append(p.panels, placedPanel{
			panel: content, box: b, margin: margin,
			showX: content.row == f.grid.triangle-1, showY: content.place == 0, crowded: true,
		})
	}
	p.size.y += n*cell - gap + belowPanel
	return p
}

// margin returns the room that the widest vertical axis needs.
func (f *Figure) margin(cell, height float64) float64 {
	margin := 0.0
	for _, p := range f.panels {
		room := 0.0
		for _, t := range verticalTicks(p.y, 2*height) {
			room = max(room, textWidth(t.text, tickSize))
		}
		if p.y.label != "" {
			room += lineHeight
		}
		margin = max(margin, room)
	}
	return math.Ceil(min(margin+tickLength+6, 0.45*cell))
}

func (p page) draw(s surface) {
	for _, entry := range p.legend {
		entry.draw(s)
	}
	for _, placed := range p.panels {
		f := frame{s, placed.box, placed.x, placed.y}
		for _, mark := range placed.marks {
			mark(f)
		}
		placed.drawAxes(f)
		if placed.heading != "" {
			s.text(label{text: shortened(placed.heading, legendSize, f.width), at: point{f.left, f.top - 6}, size: legendSize})
		}
		s.describe(placed.panel, placed.box)
	}
	for _, line := range p.notes {
		s.text(line)
	}
}

func (p placedPanel) drawAxes(f frame) {
	lines := [][]point{{{f.left, f.top}, {f.left, f.bottom()}, {f.right(), f.bottom()}}}
	// The ticks' labels stay between first and last. One that this pushes into its neighbour is left out.
	first, last := f.left-p.margin, f.right()+besidePanel-2
	if p.crowded {
		first, last = f.left, f.right()
	}
	free := first
	for _, t := range horizontalTicks(p.x, f.width) {
		x := f.pixel(point{x: t.value}).x
		lines = append(lines, []point{{x, f.bottom()}, {x, f.bottom() + tickLength}})
		half := textWidth(t.text, tickSize) / 2
		if x = min(max(x, first+half), last-half); p.showX && x-half >= free-0.01 {
			free = x + half + 3
			f.text(label{text: t.text, at: point{x, f.bottom() + tickLength + tickSize + 1}, size: tickSize, anchor: middle})
		}
	}
	for _, t := range verticalTicks(p.y, f.height) {
		y := f.pixel(point{y: t.value}).y
		lines = append(lines, []point{{f.left - tickLength, y}, {f.left, y}})
		if p.showY {
			if p.crowded {
				y = min(max(y, f.top+3), f.bottom()-3)
			}
			text := shortened(t.text, tickSize, p.margin-tickLength-4)
			f.text(label{text: text, at: point{f.left - tickLength - 2, y + 0.35*tickSize}, size: tickSize, anchor: end, fitted: p.y.names != nil})
		}
	}
	f.stroke(lines, pen{colour: faded(ink, 0.6), width: 1})
	if p.showX && p.x.label != "" {
		name := axisName(p.x.label, f.width+6)
		name.at = point{f.left + f.width/2, f.bottom() + belowPanel - 7}
		f.text(name)
	}
	if p.showY && p.y.label != "" {
		name := axisName(p.y.label, f.height+6)
		name.at, name.upwards = point{f.left - p.margin + labelSize, f.top + f.height/2}, true
		// A letter on its side, such as I, is hard to make out.
		if textWidth(name.text, labelSize) < lineHeight {
			name.at, name.upwards = point{f.left - p.margin + lineHeight/2, name.at.y + 0.35*labelSize}, false
		}
		f.text(name)
	}
}
