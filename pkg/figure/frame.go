package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A frame is a panel at its place on a surface.
type frame struct {
	surface
	box
	x, y axis
}

func (f frame) pixel(p point) point {
	return point{f.left + f.width*f.x.share(p.x), f.bottom() - f.height*f.y.share(p.y)}
}

func (f frame) pixels(points []point) []point {
	out := make([]point, len(points))
	for i, p := range points {
		out[i] = f.pixel(p)
	}
	return out
}

func (f frame) clipper() *draw.Canvas {
	const slack = 0.5 // keeps a line that runs along the edge
	return &draw.Canvas{Rectangle: vg.Rectangle{
		Min: toVG(point{f.left - slack, f.top - slack}),
		Max: toVG(point{f.right() + slack, f.bottom() + slack}),
	}}
}

func toVG(p point) vg.Point { return vg.Point{X: vg.Length(p.x), Y: vg.Length(p.y)} }

// clip passes points through one of the clipper's methods.
func clip(points []point, method func([]vg.Point) [][]vg.Point) [][]point {
	in := make([]vg.Point, len(points))
	for i, p := range points {
		in[i] = toVG(p)
	}
	var pieces [][]point
	for _, piece := range method(in) {
		out := make([]point, len(piece))
		for i, p := range piece {
			out[i] = point{float64(p.X), float64(p.Y)}
		}
		if len(out) > 1 {
			pieces = append(pieces, out)
		}
	}
	return pieces
}

func (f frame) strokeClipped(lines [][]point, p pen) {
	var inside [][]point
	for _, line := range lines {
		inside = append(inside, clip(line, func(l []vg.Point) [][]vg.Point { return f.clipper().ClipLinesXY(l) })...)
	}
	if len(inside) > 0 {
		f.stroke(inside, p)
	}
}

func (f frame) dotsClipped(centres []point, radius float64, c colour) {
	var inside []point
	for _, p := range centres {
		if f.clipper().Contains(toVG(p)) {
			inside = append(inside, p)
		}
	}
	if len(inside) > 0 {
		f.dots(inside, radius, c)
	}
}
