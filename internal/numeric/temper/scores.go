package temper

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/pkg/model"
)

// Particles is the size of a cloud that serves a number of parameters.
func Particles(parameters int) int { return min(1024+256*parameters, 4096) }

// Theta returns the θ at a point, and whether the prior supports it.
func Theta(m *model.Model, point []float64) ([]float64, bool) {
	theta := make([]float64, len(point))
	for i, z := range point {
		theta[i] = m.Parameters[i].Prior.FromNormal(z)
	}
	return theta, m.Supports(theta)
}

// Thetas returns the θ at each point.
func Thetas(m *model.Model, points [][]float64) [][]float64 {
	thetas := make([][]float64, len(points))
	for j, point := range points {
		thetas[j], _ = Theta(m, point)
	}
	return thetas
}

// Point returns the normal scores of a θ.
func Point(m *model.Model, theta []float64) []float64 {
	point := make([]float64, len(theta))
	for i, p := range m.Parameters {
		point[i] = min(max(p.Prior.ToNormal(theta[i]), -8), 8)
	}
	return point
}

// Allowed tells whether the model's constraints hold at a point.
func Allowed(m *model.Model, point []float64) bool {
	if m.Allows == nil {
		return true
	}
	_, ok := Theta(m, point)
	return ok
}

// LogPrior returns the logarithm of the prior's density at a point, were there no constraints.
func LogPrior(point []float64) float64 {
	return -(floats.Dot(point, point) + float64(len(point))*math.Log(2*math.Pi)) / 2
}

// Draws returns n points from the part of a mixture that the constraints allow, or nil if that is next to nothing.
func Draws(m *model.Model, from normal.Mixture, n int, random *rand.Rand) (points [][]float64) {
	for tries := 0; len(points) < n; tries++ {
		if tries > 2000*(len(points)+10) {
			return nil
		}
		if point := from.Draw(random); Allowed(m, point) {
			points = append(points, point)
		}
	}
	return points
}
