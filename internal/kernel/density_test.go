package kernel

import (
	"math"
	"testing"
)

func TestWeightsFollowTheirFormulas(t *testing.T) {
	var random Random
	random.Seed(1, 0)
	sums, terms := make([]Row, 3), make([]Row, 3)
	random.Normal(sums)
	random.Normal(terms)
	terms[0][5], terms[1][63], terms[2][0], terms[2][37] = notANumber, infinity, -infinity, 9
	var want []float32
	for i, term := range Flat(terms) {
		want = append(want, Flat(sums)[i]+term)
	}
	want[5], want[127] = -infinity, -infinity
	if top := AddLogWeights(sums, terms); top != want[2*Lanes+37] {
		t.Errorf("the largest is %v, not %v", top, want[2*Lanes+37])
	}
	for i, got := range Flat(sums) {
		if got != want[i] {
			t.Errorf("sum %d is %v, not %v", i, got, want[i])
		}
	}

	random.Uniform(sums)
	var wantSum, wantSquares float64
	for _, w := range Flat(sums) {
		wantSum, wantSquares = wantSum+float64(w), wantSquares+float64(w*w)
	}
	if sum, squares := SumWeights(sums); math.Abs(float64(sum)-wantSum)+math.Abs(float64(squares)-wantSquares) > 1e-3 {
		t.Errorf("the sums are %v and %v, not %v and %v", sum, squares, wantSum, wantSquares)
	}
}
