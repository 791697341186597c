package figure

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

// between returns the point that lies a share of the way from a to b.
func between(a, b point, share float64) point {
	return point{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)}
}

const sides = 4

// depth returns how far inside one of the box's sides a point lies.
func (b box) depth(side int, p point) float64 {
	const slack = 0.5 // keeps a line that runs along the edge
	return slack + [sides]float64{p.x - b.left, b.right() - p.x, p.y - b.top, b.bottom() - p.y}[side]
}

func (b box) holds(p point) bool {
	return min(b.depth(0, p), b.depth(1, p), b.depth(2, p), b.depth(3, p)) >= 0
}

// cut returns the pieces of a line that lie inside one side.
func (b box) cut(side int, line []point) (pieces [][]point) {
	var piece []point
	for i, to := range line {
		from := line[max(i-1, 0)]
		was, is := b.depth(side, from), b.depth(side, to)
		if (was >= 0) != (is >= 0) {
			piece = append(piece, between(from, to, was/(was-is)))
		}
		if is >= 0 {
			piece = append(piece, to)
		}
		if len(piece) > 0 && (is < 0 || i == len(line)-1) {
			pieces, piece = append(pieces, piece), nil
		}
	}
	return pieces
}

func (f frame) strokeClipped(lines [][]point, p pen) {
	for side := range sides {
		var inside [][]point
		for _, line := range lines {
			inside = append(inside, f.cut(side, line)...)
		}
		lines = inside
	}
	if len(lines) > 0 {
		f.stroke(lines, p)
	}
}

// paths draws lines that are given as values.
func (f frame) paths(lines [][]point, with pen) {
	placed := make([][]point, len(lines))
	for i, line := range lines {
		placed[i] = f.pixels(line)
	}
	f.strokeClipped(placed, with)
}

func (f frame) fillClipped(polygon []point, c colour) {
	for side := 0; side < sides && len(polygon) > 2; side++ {
		var inside []point
		for _, piece := range f.cut(side, append(polygon, polygon[0])) {
			inside = append(inside, piece...)
		}
		polygon = inside
	}
	if len(polygon) > 2 {
		f.fill(polygon, c)
	}
}

func (f frame) dotsClipped(centres []point, radius float64, c colour) {
	var inside []point
	for _, p := range centres {
		if f.holds(p) {
			inside = append(inside, p)
		}
	}
	if len(inside) > 0 {
		f.dots(inside, radius, c)
	}
}
