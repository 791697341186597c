package figure

import "image"

// A point is a pair of data values, or of pixels from the top left corner.
type point struct{ x, y float64 }

// A box is a rectangle in pixels.
type box struct{ left, top, width, height float64 }

func (b box) right() float64  { return b.left + b.width }
func (b box) bottom() float64 { return b.top + b.height }

func (b box) corners() []point {
	return []point{{b.left, b.top}, {b.right(), b.top}, {b.right(), b.bottom()}, {b.left, b.bottom()}}
}

// An anchor is the share of a text's width that lies before its position.
type anchor float64

const (
	start  anchor = 0
	middle anchor = 0.5
	end    anchor = 1
)

// A label is one line of text, placed by its baseline.
type label struct {
	text    string
	at      point
	size    float64
	anchor  anchor
	upwards bool
	// fitted holds the text to the width that it was laid out for, in whatever font it is shown.
	fitted bool
}

// A surface turns shapes into a file of one format.
type surface interface {
	stroke(lines [][]point, p pen)
	fill(polygon []point, c colour)
	dots(centres []point, radius float64, c colour)
	text(l label)
	image(b box, img *image.Paletted)
	// density is the number of image pixels worth drawing for each pixel.
	density() float64
	// describe tells an interactive format what a panel's box shows.
	describe(p *panel, b box)
	finish() ([]byte, error)
}
