// Package figure draws every plot of DIRE as SVG, PNG or PDF.
//
// A figure is laid out anew for each width, so its text has the same size on a
// phone as on paper. An SVG has no background and takes its ink from the CSS
// colour around it. Each of its panels is covered by
//
//	<rect class="panel" data-x="LEFT RIGHT" data-y="BOTTOM TOP" data-x-label="…" data-y-label="…"/>
//
// which maps a pointer's position linearly to values. An axis that shows a
// parameter gives its index in data-x-parameter or data-y-parameter, and a
// panel that shows one column of a series gives its index in data-column.
//
// After [Figure.WithReadouts], a panel of points also has data-readouts, a JSON
// list of [x, y, "text"] with x and y as shares of the panel from its top left
// corner. Its data-nearest is "x", "y" or "xy": the directions in which to look
// for the point nearest to a pointer.
package figure

import "fmt"

// A Format is a kind of image file, named by its extension.
type Format string

// The formats that a figure can be rendered in.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

const (
	defaultWidth = 720
	leastWidth   = 240
	mostWidth    = 2400
)

// A Figure is a plot that is ready to be rendered.
type Figure struct {
	title  string
	panels []*panel
	legend []legendEntry
	// notes stand under the panels.
	notes    []string
	grid     grid
	readouts bool
}

// Empty tells whether the figure was given nothing to draw.
func (f *Figure) Empty() bool { return len(f.panels) == 0 }

func (f *Figure) note(text string) { f.notes = append(f.notes, text) }

// Title says in a few words what the figure shows.
func (f *Figure) Title() string { return f.title }

// Render returns the figure as a file. Width is in CSS pixels and is brought
// between 240 and 2,400; 0 means 720. The height follows from it. A figure that
// cannot use the width is narrower, and one that needs more is wider.
func (f *Figure) Render(format Format, width int) ([]byte, error) {
	if width == 0 {
		width = defaultWidth
	}
	page := f.layOut(float64(min(max(width, leastWidth), mostWidth)))
	var s surface
	switch format {
	case SVG:
		s = newSVG(page.size, f.title, f.readouts)
	case PNG:
		s = newPNG(page.size)
	case PDF:
		s = newPDF(page.size, f.title)
	default:
		return nil, fmt.Errorf("no figure format %q: choose svg, png or pdf", format)
	}
	page.draw(s)
	return s.finish()
}
