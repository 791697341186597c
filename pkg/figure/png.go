package figure

import (
	"bytes"
	"image"
	"image/png"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// A pngSurface paints on white with two image pixels for each pixel.
type pngSurface struct {
	canvas *vgimg.Canvas
	height float64
}

func newPNG(size point) *pngSurface {
	const dotsPerInch = 2 * 72
	return &pngSurface{vgimg.NewWith(vgimg.UseWH(vg.Length(size.x), vg.Length(size.y)), vgimg.UseDPI(dotsPerInch)), size.y}
}

// flipped returns a point as the canvas has it, from the bottom left corner.
func (s *pngSurface) flipped(p point) vg.Point { return toVG(point{p.x, s.height - p.y}) }

func (s *pngSurface) path(lines ...[]point) vg.Path {
	var path vg.Path
	for _, line := range lines {
		path.Move(s.flipped(line[0]))
		for _, p := range line[1:] {
			path.Line(s.flipped(p))
		}
	}
	return path
}

func (s *pngSurface) stroke(lines [][]point, p pen) {
	var dashes []vg.Length
	for _, d := range p.dashes {
		dashes = append(dashes, vg.Length(d))
	}
	s.canvas.SetColor(p.colour)
	s.canvas.SetLineWidth(vg.Length(p.width))
	s.canvas.SetLineDash(dashes, 0)
	s.canvas.Stroke(s.path(lines...))
}

func (s *pngSurface) fill(polygon []point, c colour) {
	s.canvas.SetColor(c)
	s.canvas.Fill(s.path(polygon))
}

func (s *pngSurface) dots(centres []point, radius float64, c colour) {
	var path vg.Path
	for _, p := range centres {
		path.Move(s.flipped(point{p.x + radius, p.y}))
		path.Arc(s.flipped(p), vg.Length(radius), 0, 2*math.Pi)
	}
	s.canvas.SetColor(c)
	s.canvas.Fill(path)
}

func (s *pngSurface) text(l label) {
	s.canvas.Push()
	defer s.canvas.Pop()
	s.canvas.SetColor(ink)
	s.canvas.Translate(s.flipped(l.at))
	if l.upwards {
		s.canvas.Rotate(math.Pi / 2)
	}
	s.canvas.FillString(face(l.size), toVG(point{x: -float64(l.anchor) * textWidth(l.text, l.size)}), l.text)
}

func (s *pngSurface) image(b box, img *image.Paletted) {
	s.canvas.DrawImage(vg.Rectangle{Min: s.flipped(point{b.left, b.bottom()}), Max: s.flipped(point{b.right(), b.top})}, img)
}

func (s *pngSurface) density() float64 { return 2 }

func (s *pngSurface) describe(*panel, box) {}

func (s *pngSurface) finish() ([]byte, error) {
	var file bytes.Buffer
	err := png.Encode(&file, s.canvas.Image())
	return file.Bytes(), err
}
