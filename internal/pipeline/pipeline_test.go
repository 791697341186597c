package pipeline

import (
	"slices"
	"testing"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pretrained"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var withPretrained = Environment{Pretrained: pretrained.Read}

func TestTheCloudsBoundarySeparatesItsClasses(t *testing.T) {
	settings := analysis.Settings{Model: "arch", Summary: network.DireNet}
	theta := []float64{0.3, 0.7}
	cloud := must(Cloud(t.Context(), withPretrained, settings, must(Simulate(settings, theta, 0)), theta))
	inside := func(points [][]float64) (share float64) {
		for _, point := range points {
			i, _ := slices.BinarySearch(cloud.X[:boundaryPoints-1], point[0])
			if j, _ := slices.BinarySearch(cloud.Y[:boundaryPoints-1], point[1]); cloud.Score[i][j] > 0 {
				share += 1 / float64(len(points))
			}
		}
		return share
	}
	if own, others := inside(cloud.AtTheta), inside(cloud.Marginal); own < 0.85 || others > 0.25 {
		t.Errorf("the boundary holds %v of θ's predictions and %v of the marginal's", own, others)
	}
}
