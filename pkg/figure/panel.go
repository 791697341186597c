package figure

import (
	"image"
	"image/color"
	"math"
)

// A panel is a pair of axes with marks on them.
type panel struct {
	x, y axis
	// column is the index of the series' column shown, or -1.
	column int
	// row and place locate the panel in a triangular grid.
	row, place int
	// heading stands above the panel.
	heading  string
	marks    []func(frame)
	readouts readouts
}

func newPanel(x, y axis) *panel { return &panel{x: x.opened(), y: y.opened(), column: -1} }

// runs pairs xs with ys and splits them where a value is not finite.
func runs(xs, ys []float64) [][]point {
	var all [][]point
	broken := true
	for i := range min(len(xs), len(ys)) {
		if !finite(xs[i]) || !finite(ys[i]) {
			broken = true
			continue
		}
		if broken {
			all, broken = append(all, nil), false
		}
		all[len(all)-1] = append(all[len(all)-1], point{xs[i], ys[i]})
	}
	return all
}

// thinned keeps the highest and lowest point in each column of pixels.
func thinned(line []point) []point {
	var kept []point
	for i := 0; i < len(line); {
		column, low, high := math.Floor(line[i].x), i, i
		for ; i < len(line) && math.Floor(line[i].x) == column; i++ {
			if line[i].y < line[low].y {
				low = i
			}
			if line[i].y >= line[high].y {
				high = i
			}
		}
		kept = append(kept, line[min(low, high)])
		if low != high {
			kept = append(kept, line[max(low, high)])
		}
	}
	return kept
}

// curve draws ys against rising xs. A value between two gaps becomes a dot.
func (p *panel) curve(xs, ys []float64, with pen) {
	p.marks = append(p.marks, func(f frame) {
		var lines [][]point
		var lone []point
		for _, run := range runs(xs, ys) {
			if len(run) == 1 {
				lone = append(lone, f.pixel(run[0]))
			} else {
				lines = append(lines, thinned(f.pixels(run)))
			}
		}
		f.strokeClipped(lines, with)
		f.dotsClipped(lone, with.width+0.3, with.colour)
	})
}

// paths draws lines that may go in any direction.
func (p *panel) paths(lines [][]point, with pen) {
	p.marks = append(p.marks, func(f frame) { f.paths(lines, with) })
}

func (p *panel) segment(from, to point, with pen) {
	p.paths(runs([]float64{from.x, to.x}, []float64{from.y, to.y}), with)
}

func (p *panel) vertical(x float64, with pen) {
	p.segment(point{x, p.y.low}, point{x, p.y.high}, with)
}

// band fills the space between two curves.
func (p *panel) band(xs, lower, upper []float64, c colour) {
	p.marks = append(p.marks, func(f frame) {
		outline := thinned(f.pixels(points(xs, lower)))
		back := thinned(f.pixels(points(xs, upper)))
		for i := range back {
			outline = append(outline, back[len(back)-1-i])
		}
		f.fillClipped(outline, c)
	})
}

// rectangle fills the space between two opposite corners.
func (p *panel) rectangle(from, to point, c colour) {
	p.band([]float64{from.x, to.x}, []float64{from.y, from.y}, []float64{to.y, to.y}, c)
}

// points pairs xs with ys and leaves out what is not finite.
func points(xs, ys []float64) []point {
	var all []point
	for _, run := range runs(xs, ys) {
		all = append(all, run...)
	}
	return all
}

func (p *panel) scatter(xs, ys []float64, radius float64, c colour) {
	p.marks = append(p.marks, func(f frame) { f.dotsClipped(f.pixels(points(xs, ys)), radius, c) })
}

func (p *panel) cross(x, y float64) {
	p.marks = append(p.marks, func(f frame) {
		for _, centre := range f.pixels(points([]float64{x}, []float64{y})) {
			f.strokeClipped(crossAt(centre), truthPen)
		}
	})
}

func crossAt(c point) [][]point {
	const arm = 4.5
	return [][]point{{{c.x - arm, c.y - arm}, {c.x + arm, c.y + arm}}, {{c.x - arm, c.y + arm}, {c.x + arm, c.y - arm}}}
}

// raster colours each pixel by the index into ramp that shade gives for it.
func (p *panel) raster(ramp color.Palette, shade func(at point) int) {
	p.marks = append(p.marks, func(f frame) {
		width, height := int(f.width*f.density()), int(f.height*f.density())
		img := image.NewPaletted(image.Rect(0, 0, width, height), ramp)
		for j := range height {
			y := f.y.value(1 - (float64(j)+0.5)/float64(height))
			for i := range width {
				x := f.x.value((float64(i) + 0.5) / float64(width))
				img.Pix[j*img.Stride+i] = uint8(min(max(shade(point{x, y}), 0), len(ramp)-1))
			}
		}
		f.image(f.box, img)
	})
}
