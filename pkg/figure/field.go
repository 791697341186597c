package figure

import "slices"

// A field holds values[i][j] at equally spaced (xs[i], ys[j]).
type field struct {
	xs, ys []float64
	values [][]float64
}

// drawable tells whether the field is a full grid of finite values with an area.
func (f field) drawable() bool {
	spans := func(v []float64) bool { return len(v) > 1 && v[len(v)-1] > v[0] }
	unfit := func(v float64) bool { return !finite(v) }
	return spans(f.xs) && spans(f.ys) && len(f.values) == len(f.xs) &&
		!slices.ContainsFunc(f.xs, unfit) && !slices.ContainsFunc(f.ys, unfit) &&
		!slices.ContainsFunc(f.values, func(row []float64) bool { return len(row) != len(f.ys) || slices.ContainsFunc(row, unfit) })
}

// at interpolates bilinearly, and gives 0 outside the grid.
func (f field) at(p point) float64 {
	locate := func(grid []float64, v float64) (cell int, within float64, inside bool) {
		position := (v - grid[0]) / (grid[len(grid)-1] - grid[0]) * float64(len(grid)-1)
		cell = min(int(position), len(grid)-2)
		return cell, position - float64(cell), position >= 0 && position <= float64(len(grid)-1)
	}
	i, u, insideX := locate(f.xs, p.x)
	j, v, insideY := locate(f.ys, p.y)
	if !insideX || !insideY {
		return 0
	}
	return (1-u)*((1-v)*f.values[i][j]+v*f.values[i][j+1]) + u*((1-v)*f.values[i+1][j]+v*f.values[i+1][j+1])
}

// levelHolding returns the density above which a share of the mass lies.
func (f field) levelHolding(share float64) float64 {
	sorted := slices.Concat(f.values...)
	slices.Sort(sorted)
	total := 0.0
	for _, v := range sorted {
		total += v
	}
	below := 0.0
	for i, v := range sorted {
		if below += v; below > (1-share)*total {
			return (v + sorted[max(i-1, 0)]) / 2
		}
	}
	return 0
}

// An edge joins the grid point (i, j) to the next one along x or along y.
type edge struct {
	i, j   int
	alongY bool
}

func (f field) ends(e edge) (from, to float64) {
	if e.alongY {
		return f.values[e.i][e.j], f.values[e.i][e.j+1]
	}
	return f.values[e.i][e.j], f.values[e.i+1][e.j]
}

func (f field) crossing(e edge, level float64) point {
	from, to := f.ends(e)
	share := (level - from) / (to - from)
	p := point{f.xs[e.i], f.ys[e.j]}
	if e.alongY {
		p.y += share * (f.ys[e.j+1] - p.y)
	} else {
		p.x += share * (f.xs[e.i+1] - p.x)
	}
	return p
}

// contour returns the lines on which the field equals level, by marching squares.
func (f field) contour(level float64) [][]point {
	var crossed []edge
	joined := map[edge][]edge{}
	for i := range len(f.xs) - 1 {
		for j := range len(f.ys) - 1 {
			var cut []edge
			for _, e := range []edge{{i, j, false}, {i + 1, j, true}, {i, j + 1, false}, {i, j, true}} {
				if from, to := f.ends(e); (from > level) != (to > level) {
					cut = append(cut, e)
				}
			}
			for pair := range slices.Chunk(cut, 2) {
				joined[pair[0]] = append(joined[pair[0]], pair[1])
				joined[pair[1]] = append(joined[pair[1]], pair[0])
			}
			crossed = append(crossed, cut...)
		}
	}
	// Open lines are followed from an end; what remains after them are loops.
	slices.SortStableFunc(crossed, func(a, b edge) int { return len(joined[a]) - len(joined[b]) })
	var lines [][]point
	for _, e := range crossed {
		if len(joined[e]) == 0 {
			continue
		}
		line := []point{f.crossing(e, level)}
		for len(joined[e]) > 0 {
			next := joined[e][0]
			joined[e] = joined[e][1:]
			back := slices.Index(joined[next], e)
			joined[next] = slices.Delete(joined[next], back, back+1)
			line, e = append(line, f.crossing(next, level)), next
		}
		lines = append(lines, line)
	}
	return lines
}
