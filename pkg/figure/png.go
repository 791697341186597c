package figure

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math"
	"slices"

	"github.com/golang/freetype/raster"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// pngDensity is the number of image pixels for each pixel.
const pngDensity = 2

// A pngSurface paints on white. It uses a bare rasteriser, because the drawing
// libraries on top of one link fonts and image formats that the page would download.
type pngSurface struct {
	picture *image.RGBA
	shape   *raster.Rasterizer
}

func newPNG(size point) *pngSurface {
	width, height := int(math.Ceil(pngDensity*size.x)), int(math.Ceil(pngDensity*size.y))
	s := &pngSurface{image.NewRGBA(image.Rect(0, 0, width, height)), raster.NewRasterizer(width, height)}
	s.shape.UseNonZeroWinding = true
	draw.Draw(s.picture, s.picture.Rect, image.White, image.Point{}, draw.Src)
	return s
}

func toFixed(length float64) fixed.Int26_6 {
	return fixed.Int26_6(math.Round(64 * pngDensity * length))
}

func (p point) fixed() fixed.Point26_6 { return fixed.Point26_6{X: toFixed(p.x), Y: toFixed(p.y)} }

// paint colours the shape that has been traced, and begins a new one.
func (s *pngSurface) paint(c colour) {
	painter := raster.NewRGBAPainter(s.picture)
	painter.SetColor(c)
	s.shape.Rasterize(painter)
	s.shape.Clear()
}

func (s *pngSurface) trace(polygon []point) {
	s.shape.Start(polygon[len(polygon)-1].fixed())
	for _, p := range polygon {
		s.shape.Add1(p.fixed())
	}
}

func (s *pngSurface) stroke(lines [][]point, p pen) {
	// The stroker draws spikes at steps that are shorter than this.
	const leastStep = 0.2
	// The rasteriser searches each row from the left, so shapes are cheapest from right to left.
	for _, line := range slices.Backward(dashed(lines, p.dashes)) {
		var path raster.Path
		last := line[0]
		path.Start(last.fixed())
		for _, next := range line[1:] {
			if math.Hypot(next.x-last.x, next.y-last.y) > leastStep {
				path.Add1(next.fixed())
				last = next
			}
		}
		s.shape.AddStroke(path, toFixed(p.width), raster.ButtCapper, raster.RoundJoiner)
	}
	s.paint(p.colour)
}

// dashed cuts lines into dashes and spaces, whose lengths the pattern gives in turn.
func dashed(lines [][]point, pattern []float64) [][]point {
	if len(pattern) == 0 {
		return lines
	}
	var dashes [][]point
	for _, line := range lines {
		turn, left, piece := 0, pattern[0], []point{line[0]}
		for _, to := range line[1:] {
			for {
				from := piece[len(piece)-1]
				length := math.Hypot(to.x-from.x, to.y-from.y)
				if length <= left {
					left, piece = left-length, append(piece, to)
					break
				}
				cut := between(from, to, left/length)
				if turn%2 == 0 {
					dashes = append(dashes, append(piece, cut))
				}
				turn++
				left, piece = pattern[turn%len(pattern)], []point{cut}
			}
		}
		if turn%2 == 0 {
			dashes = append(dashes, piece)
		}
	}
	return dashes
}

func (s *pngSurface) fill(polygon []point, c colour) {
	s.trace(polygon)
	s.paint(c)
}

func (s *pngSurface) dots(centres []point, radius float64, c colour) {
	var corners [24]point
	for _, centre := range slices.Backward(centres) {
		for i := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(corners)))
			corners[i] = point{centre.x + radius*cos, centre.y + radius*sin}
		}
		s.trace(corners[:])
	}
	s.paint(c)
}

func (s *pngSurface) text(l label) {
	var buffer sfnt.Buffer
	along := -float64(l.anchor) * textWidth(l.text, l.size)
	place := func(p fixed.Point26_6) fixed.Point26_6 {
		x, y := along+inEms(p.X)*l.size, inEms(p.Y)*l.size
		if l.upwards {
			x, y = y, -x
		}
		return point{l.at.x + x, l.at.y + y}.fixed()
	}
	for _, r := range l.text {
		// A letter that the font lacks has the index 0, which is an empty box.
		index, _ := typeface().GlyphIndex(&buffer, r)
		outline, _ := typeface().LoadGlyph(&buffer, index, em, nil)
		for _, segment := range outline {
			switch to := segment.Args; segment.Op {
			case sfnt.SegmentOpMoveTo:
				s.shape.Start(place(to[0]))
			case sfnt.SegmentOpLineTo:
				s.shape.Add1(place(to[0]))
			case sfnt.SegmentOpQuadTo:
				s.shape.Add2(place(to[0]), place(to[1]))
			case sfnt.SegmentOpCubeTo:
				s.shape.Add3(place(to[0]), place(to[1]), place(to[2]))
			}
		}
		along += advance(&buffer, r) * l.size
	}
	s.paint(ink)
}

func (s *pngSurface) image(b box, img *image.Paletted) {
	corner := image.Pt(int(math.Round(pngDensity*b.left)), int(math.Round(pngDensity*b.top)))
	draw.Draw(s.picture, img.Rect.Add(corner), img, image.Point{}, draw.Over)
}

func (s *pngSurface) density() float64 { return pngDensity }

func (s *pngSurface) describe(*panel, box) {}

func (s *pngSurface) finish() ([]byte, error) {
	var file bytes.Buffer
	err := png.Encode(&file, s.picture)
	return file.Bytes(), err
}
