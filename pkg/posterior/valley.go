package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/numeric/normal"
)

// valleyDepth is the greatest density between two modes, as a share of that in
// the lower one's densest half. Two equal normals reach it 4.6 SDs apart.
const valleyDepth = 0.15

// A valley is a place along a direction, with the density there as a share of that beside it.
type valley struct{ at, depth float64 }

// deepestValley compares each thin slice of weighted values with the densest
// half of either side. Each side must hold the share least of the weight.
func deepestValley(values, weights []float64, least float64) valley {
	const (
		slices = 250
		// leastDraws is the effective size below which a side may be a fluke of the tail.
		leastDraws = 10
	)
	points, _ := weighted(values, weights)
	sortPoints(points)
	// Slice i reaches from edges[i] to edges[i+1], and masses[i] and squares[i] sum the weights and their squares up to it.
	var edges, masses, squares [slices + 1]float64
	j, passed, squared := 0, points[0].weight, points[0].weight*points[0].weight
	for i := range edges {
		for passed < float64(i)/slices && j < len(points)-1 {
			j++
			passed, squared = passed+points[j].weight, squared+points[j].weight*points[j].weight
		}
		edges[i], masses[i], squares[i] = points[j].value, passed, squared
	}
	size, step := 1/squared, gridStep(values)
	densest := func(from, to int) float64 {
		half, shortest := (to-from+1)/2, math.Inf(1)
		for i := from; i+half <= to; i++ {
			shortest = min(shortest, edges[i+half]-edges[i])
		}
		return float64(half) / slices / (shortest + step)
	}

	deepest := valley{depth: valleyDepth}
	for _, span := range []int{1, 2, 4, 8} {
		// The slice's mass is taken as high as chance allows.
		draws := size * float64(span) / slices
		mass := (draws + 2*math.Sqrt(draws) + 2) / size
		for i := 1; i+span < slices; i++ {
			width, left, right := edges[i+span]-edges[i]-step, masses[i], 1-masses[i+span]
			if width <= 0 || min(left, right) < least-1e-9 ||
				left*left < leastDraws*squares[i] || right*right < leastDraws*(squared-squares[i+span]) {
				continue
			}
			if density := mass / width; density < deepest.depth*densest(0, i) {
				if depth := density / min(densest(0, i), densest(i+span, slices)); depth < deepest.depth {
					deepest = valley{edges[i]/2 + edges[i+span]/2, depth}
				}
			}
		}
	}
	return deepest
}

// A direction gives a point's place along a line.
type direction func(point []float64) float64

// directions returns the axes, and slanted lines along which the points are least like a normal.
func directions(points [][]float64, weights []float64) (all []direction) {
	d := len(points[0])
	for i := range d {
		all = append(all, func(point []float64) float64 { return point[i] })
	}
	if d == 1 || len(points) < 20*d || gridStep(matrix.Column(points, 0)) > 0 {
		return all
	}
	whiten := whitener(points, weights)
	white, skew := make([][]float64, len(points)), make([]float64, d)
	for j, point := range points {
		white[j] = whiten(point)
		floats.AddScaled(skew, weights[j]*floats.Dot(white[j], white[j]), white[j])
	}
	// The last whitened axes are what the earlier parameters leave unexplained.
	starts := [][]float64{skew}
	for i := max(d-3, 0); i < d; i++ {
		starts = append(starts, make([]float64, d))
		starts[len(starts)-1][i] = 1
	}
	for _, line := range starts {
		if pursue(line, white, weights) {
			all = append(all, func(point []float64) float64 { return floats.Dot(line, whiten(point)) })
		}
	}
	return all
}

// whitener returns the linear map that gives the points mean 0 and unit covariance.
func whitener(points [][]float64, weights []float64) func([]float64) []float64 {
	d := len(points[0])
	centre, unit := make([]float64, d), make([]float64, d)
	for i := range d {
		centre[i], unit[i] = moments(matrix.Column(points, i), weights)
		unit[i] = max(unit[i], 1e-300)
	}
	standardise := func(point []float64) []float64 {
		z := floats.SubTo(make([]float64, d), point, centre)
		floats.Div(z, unit)
		return z
	}
	standard := make([][]float64, len(points))
	for j, point := range points {
		standard[j] = standardise(point)
	}
	fit := normal.Fit(standard, weights, nil)
	rows := fit.Whitener()
	return func(point []float64) []float64 {
		z := standardise(point)
		for a := d - 1; a >= 0; a-- {
			z[a] = floats.Dot(rows[a*d:][:a+1], z[:a+1])
		}
		return z
	}
}

// pursue turns a line towards one of extreme kurtosis, as FastICA does. It
// reports whether that is far enough from a normal's to be worth a look.
func pursue(line []float64, white [][]float64, weights []float64) bool {
	next, moment := make([]float64, len(line)), [5]float64{}
	for range 8 {
		length := floats.Norm(line, 2)
		if !(length > 0 && length < math.Inf(1)) {
			return false
		}
		floats.Scale(1/length, line)
		floats.ScaleTo(next, -3, line)
		moment = [5]float64{}
		for j, z := range white {
			along := floats.Dot(line, z)
			cube := weights[j] * along * along * along
			floats.AddScaled(next, cube, z)
			moment[3], moment[4] = moment[3]+cube, moment[4]+cube*along
		}
		copy(line, next)
	}
	// Kurtosis less squared skewness is 3 for a normal, and 1 for two points.
	return moment[4]-moment[3]*moment[3] < 2.5 || moment[4] > 6
}
