package lfire

import (
	"testing"

	"github.com/dire-go/dire/pkg/model"
)

func TestAFitThatDidNotConvergeReachesTheResultFromTheStore(t *testing.T) {
	made := &set{key: "key", fits: map[int]fit{0: {Coefficients: []float32{1}}, 1: {Coefficients: []float32{2}, Unconverged: true}}}
	data, err := (&Estimator{model: &model.Model{}}).encode(made)
	if err != nil {
		t.Fatal(err)
	}
	read := &set{key: "key", nodes: [][]float64{{0}, {1}}, fits: map[int]fit{}}
	read.load(data)
	if r := newResult(nil, read, read.allNodes(), 0); r.Unconverged != 1 {
		t.Errorf("%d fits are marked, want 1", r.Unconverged)
	}
}
