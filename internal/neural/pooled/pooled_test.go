package pooled

import (
	"math"
	"slices"
	"testing"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

func prepared(rows, columns int, ring bool) (*Runner, []float32, Sample) {
	var random k.Random
	random.Seed(1, 0)
	s := Sample{Series: Series{Values: make([]k.Row, rows*columns)}, Thetas: make([]k.Row, 2*3)}
	random.Normal(s.Values)
	random.Normal(s.Thetas)
	s.Failed[5] = true
	a := New(2, columns, ring)
	weights := a.Initialise(k.Rand(2))
	a.SetScales(weights, []Sample{s})
	s.Gaps = make([]bool, len(s.Values))
	for cell := 3; cell < len(s.Gaps); cell += 7 {
		s.Gaps[cell] = true
	}
	r := a.NewRunner(layer.Builtin)
	r.SetWeights(weights)
	return r, weights, s
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	for _, c := range []struct{ rows, columns int }{{20, 1}, {130, 2}, {11, 6}} {
		r, weights, s := prepared(c.rows, c.columns, c.columns == 6)
		if !r.Consistent() {
			t.Fatal("a new architecture is inconsistent")
		}
		gradient := make([]float32, len(weights))
		r.learn(s, gradient, false)
		for stack, slopes := range r.split(gradient) {
			norm := 0.0
			for _, g := range slopes {
				norm = math.Hypot(norm, float64(g))
			}
			own := r.split(weights)[stack]
			at := func(distance float64) float64 {
				before := slices.Clone(own)
				defer copy(own, before)
				k.Accumulate(own, slopes, float32(distance/norm))
				_, loss := r.learn(s, make([]float32, len(weights)), false)
				return loss
			}
			if got := (at(0.01) - at(-0.01)) / 0.02; !(math.Abs(got/norm-1) < 0.02) {
				t.Errorf("%v, stack %d: the loss falls at %v along a gradient of length %v", c, stack, got, norm)
			}
		}
	}
}

func TestWhatLiesInAGapHasNoEffect(t *testing.T) {
	for _, columns := range []int{1, 2, 6} {
		r, _, s := prepared(150, columns, true)
		before := slices.Clone(r.Summarise(s.Series))
		for cell, gap := range s.Gaps {
			if gap {
				k.Fill(s.Values[cell:cell+1], float32(math.NaN()))
			}
		}
		if !slices.Equal(before, r.Summarise(s.Series)) {
			t.Errorf("%d columns: a gap's value reached the summary", columns)
		}
		k.Fill(s.Values[len(s.Values)/2:][:2], 1e17)
		after := r.Summarise(s.Series)
		if slices.Equal(before, after) || slices.ContainsFunc(k.Flat(after), func(x float32) bool { return !(math.Abs(float64(x)) < 1e30) }) {
			t.Errorf("%d columns: a huge value gives no new, finite summary", columns)
		}
	}
}

func TestTurningARingChangesNothing(t *testing.T) {
	r, _, s := prepared(12, 6, true)
	s.Gaps = nil
	before := slices.Clone(r.Summarise(s.Series))
	for row := range slices.Chunk(s.Values, 6) {
		copy(row, append(slices.Clone(row[2:]), row[:2]...))
	}
	for i, x := range k.Flat(r.Summarise(s.Series)) {
		if math.Abs(float64(x-k.Flat(before)[i])) > 1e-4 {
			t.Fatalf("output %d went from %v to %v", i, k.Flat(before)[i], x)
		}
	}
}
