package posterior

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/pkg/model"
)

const (
	pairPoints = 64
	// Up to allPairsUpTo parameters every pair is drawn, and beyond it mostPairs.
	allPairsUpTo = 8
	mostPairs    = 12
)

func smoothPairs(m *model.Model, views []view, weights []float64, size float64) []Pair {
	var pairs []Pair
	for _, c := range chosenPairs(views, weights) {
		x, y := views[c.first], views[c.second]
		pair := smoothPair(x, y, weights, size, func(a, b float64) bool {
			return len(views) > 2 || x.whole || y.whole || m.Supports([]float64{a, b})
		})
		pair.First, pair.Second = c.first, c.second
		pairs = append(pairs, pair)
	}
	return pairs
}

type couple struct {
	first, second int
	dependence    float64
}

// chosenPairs lists the pairs to draw, in the parameters' order.
func chosenPairs(views []view, weights []float64) (couples []couple) {
	for i := range views {
		for j := i + 1; j < len(views); j++ {
			couples = append(couples, couple{first: i, second: j})
		}
	}
	if len(views) <= allPairsUpTo {
		return couples
	}
	for i, c := range couples {
		couples[i].dependence = math.Abs(correlation(views[c.first], views[c.second], weights))
	}
	slices.SortStableFunc(couples, func(a, b couple) int { return cmp.Compare(b.dependence, a.dependence) })
	couples = couples[:mostPairs]
	slices.SortFunc(couples, func(a, b couple) int { return cmp.Or(a.first-b.first, a.second-b.second) })
	return couples
}

// correlation is that of the nodes within both views, so no far tail decides it.
func correlation(x, y view, weights []float64) float64 {
	var total, sumX, sumY, xx, yy, xy float64
	unitX, unitY := 1/(x.high-x.low), 1/(y.high-y.low)
	for j, w := range weights {
		if a, b := (x.values[j]-x.low)*unitX, (y.values[j]-y.low)*unitY; a >= 0 && a <= 1 && b >= 0 && b <= 1 {
			total, sumX, sumY, xx, yy, xy = total+w, sumX+w*a, sumY+w*b, xx+w*a*a, yy+w*b*b, xy+w*a*b
		}
	}
	if r := (total*xy - sumX*sumY) / math.Sqrt((total*xx-sumX*sumX)*(total*yy-sumY*sumY)); !math.IsNaN(r) {
		return min(max(r, -1), 1)
	}
	return 0
}

func smoothPair(x, y view, weights []float64, size float64, supports func(x, y float64) bool) Pair {
	const n = pairPoints
	pair := Pair{X: floats.Span(make([]float64, n), x.low, x.high), Y: floats.Span(make([]float64, n), y.low, y.high)}
	var mass, room [n][n]float64
	for at, w := range weights {
		i, s, insideX := x.place(x.values[at], n)
		if j, t, insideY := y.place(y.values[at], n); insideX && insideY {
			mass[i][j], mass[i][j+1] = mass[i][j]+w*(1-s)*(1-t), mass[i][j+1]+w*(1-s)*t
			mass[i+1][j], mass[i+1][j+1] = mass[i+1][j]+w*s*(1-t), mass[i+1][j+1]+w*s*t
		}
	}
	for i := range n {
		for j := range n {
			if supports(pair.X[i], pair.Y[j]) {
				room[i][j] = cover(i, n) * cover(j, n)
			}
		}
	}

	// The kernel has the posterior's own shape, so a thin ridge stays thin.
	dx, dy, shrink := pair.X[1]-pair.X[0], pair.Y[1]-pair.Y[0], 0.7*math.Pow(size, -1./3)
	wideX, wideY := x.kernel(math.Sqrt(shrink))/dx, y.kernel(math.Sqrt(shrink))/dy
	xx, yy, xy := wideX*wideX+0.3, wideY*wideY+0.3, 0.0
	if x.blur == 0 && y.blur == 0 {
		xy = correlation(x, y, weights) * wideX * wideY
	}
	reach := min(n-1, int(3*math.Sqrt(max(xx, yy)))+1)
	var sum, inside [n][n]float64
	for a := -reach; a <= reach; a++ {
		for b := -reach; b <= reach; b++ {
			w := math.Exp(-(yy*float64(a*a) - 2*xy*float64(a*b) + xx*float64(b*b)) / (xx*yy - xy*xy) / 2)
			for i := max(0, -a); w > 0.005 && i < min(n, n-a); i++ {
				from, to := max(0, -b), min(n, n-b)
				floats.AddScaled(sum[i][from:to], w, mass[i+a][from+b:to+b])
				floats.AddScaled(inside[i][from:to], w, room[i+a][from+b:to+b])
			}
		}
	}
	density, area := make([]float64, n*n), 0.0
	for at := range density {
		if i, j := at/n, at%n; room[i][j] > 0 {
			density[at] = sum[i][j] / inside[i][j]
			area += room[i][j] * density[at] * dx * dy
		}
	}
	scale(density, area)
	pair.Density = slices.Collect(slices.Chunk(density, n))
	return pair
}
