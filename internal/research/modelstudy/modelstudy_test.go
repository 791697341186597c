package modelstudy

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/dire-go/dire/pkg/modelfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTheKalmanFilterGivesTheJointNormal(t *testing.T) {
	const rho, sigma, noise = -0.7, 1.3, 0.5
	y := []float64{0.3, -1, 2, 0.2}
	covariance := mat.NewSymDense(len(y), nil)
	for i := range y {
		for j := i; j < len(y); j++ {
			hidden := sigma * sigma * (1 - math.Pow(rho, float64(2*i+2))) / (1 - rho*rho)
			covariance.SetSym(i, j, hidden*math.Pow(rho, float64(j-i)))
		}
		covariance.SetSym(i, i, covariance.At(i, i)+noise*noise)
	}
	normal, _ := distmv.NewNormal(make([]float64, len(y)), covariance, nil)
	if got, want := kalmanLogLikelihood(rho, sigma, noise, y), normal.LogProb(y); !(math.Abs(got-want) < 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestThePredatorPreyFileSolvesTheSameEquationsAsTheLikelihood(t *testing.T) {
	theta := []float64{0.55, 0.028, 0.8, 0.024, 34, 6, 0}
	simulated := must(must(modelfile.Parse(File("predator-prey"))).Simulate(theta, 21, 1))
	predators, prey := predatorsAndPrey(theta, 21)
	for c, want := range [][]float64{predators, prey} {
		for year, got := range simulated.Values[c] {
			if math.Abs(got/want[year]-1) > 2e-3 {
				t.Errorf("%s in year %d: got %v, want %v", simulated.Columns[c], year, got, want[year])
			}
		}
	}
}
