// Package lattice spreads points evenly over the unit cube, and over a
// prior, where it also draws them at random.
package lattice

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dire-go/dire/pkg/model"
)

// A Sequence is a Kronecker sequence: point i is the fractional part of i times
// its steps. Any run of its points is evenly spread.
type Sequence []float64

// goldenRatios are the roots of x^(d+1) = x + 1, written out to be the same on every platform.
var goldenRatios = [...]float64{
	1.618033988749895, 1.324717957244746, 1.2207440846057596, 1.1673039782614187,
	1.1347241384015194, 1.1127756842787055, 1.0969815577985598, 1.085070245491451,
}

// New returns a sequence of any number of dimensions. Its steps are powers of
// the generalised golden ratio. In many dimensions those lie close together, which
// lines the points up, so the square roots of the primes take their place.
func New(dimensions int) Sequence {
	steps := make(Sequence, 0, dimensions)
	if dimensions <= len(goldenRatios) {
		for step := 1.0; len(steps) < dimensions; steps = append(steps, step) {
			step /= goldenRatios[dimensions-1]
		}
	}
	for n := 2; len(steps) < dimensions; n++ {
		if isPrime(n) {
			_, fraction := math.Modf(math.Sqrt(float64(n)))
			steps = append(steps, fraction)
		}
	}
	return steps
}

func isPrime(n int) bool {
	for factor := 2; factor*factor <= n; factor++ {
		if n%factor == 0 {
			return false
		}
	}
	return true
}

// Point returns a point of the unit cube.
func (s Sequence) Point(index int) []float64 {
	point := make([]float64, len(s))
	for i, step := range s {
		x := 0.5 + float64(step*float64(index+1))
		point[i] = x - math.Floor(x)
	}
	return point
}

// Prior returns n θ that are spread as a model's prior is.
func Prior(m *model.Model, n int) [][]float64 {
	sequence, thetas := New(len(m.Parameters)), make([][]float64, 0, n)
	for index := 0; len(thetas) < n; index++ {
		if theta, ok := m.At(sequence.Point(index)); ok {
			thetas = append(thetas, theta)
		}
	}
	return thetas
}

// Draws returns n independent θ from a model's prior.
func Draws(m *model.Model, random *rand.Rand, n int) [][]float64 {
	thetas := make([][]float64, n)
	for i := range thetas {
		thetas[i] = m.Draw(random)
	}
	return thetas
}

// Grid returns the supported nodes of the grid with a number of points on each
// side, end points included. The last parameter varies fastest.
func Grid(m *model.Model, side int) [][]float64 {
	nodes := [][]float64{nil}
	for _, p := range m.Parameters {
		var longer [][]float64
		values := axis(p.Prior, side)
		for _, node := range nodes {
			for _, value := range values {
				longer = append(longer, append(slices.Clip(node), value))
			}
		}
		nodes = longer
	}
	supported := nodes[:0]
	for _, node := range nodes {
		if m.Supports(node) {
			supported = append(supported, node)
		}
	}
	return supported
}

// axis returns evenly spaced values over a prior's range. A prior of whole numbers may have fewer.
func axis(prior model.Prior, count int) []float64 {
	low, high := prior.Range()
	values := make([]float64, count)
	for i := range values {
		u := float64(i) / float64(count-1)
		if values[i] = min(max(float64(low*(1-u))+float64(high*u), low), high); prior.Whole() {
			values[i] = math.Round(values[i])
		}
	}
	return slices.Compact(values)
}
