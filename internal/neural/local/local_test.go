package local

import (
	"math"
	"testing"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// noisyLines returns batches of noisy lines whose level and slope are the first two parameters.
func noisyLines(l Layout, parameters, batches int) (t Table) {
	var random k.Random
	random.Seed(1, 0)
	gaps := l.gaps()
	for range batches {
		b := Batch{Count: k.Lanes - 3, Values: make([]k.Row, l.Cells()), Places: make([]k.Row, parameters)}
		random.Normal(b.Values)
		random.Normal(b.Places)
		for cell, gap := range gaps {
			row := b.Values[cell : cell+1]
			k.Add(row, row, b.Places)
			if k.AddScaled(row, row, b.Places[1:], float32(cell%l.Rows())/float32(l.Rows())); gap {
				clear(row)
			}
		}
		t.Batches, t.Rivals = append(t.Batches, b), append(t.Rivals, b.Places...)
	}
	return t
}

func TestTheGradientIsTheSlopeOfTheLoss(t *testing.T) {
	gaps := make([]bool, 2*20)
	gaps[0], gaps[7], gaps[9] = true, true, true
	for name, c := range map[string]struct {
		layout     Layout
		parameters int
	}{
		"gaps in two columns": {Layout{2, []series.Design{{Rows: 20, Gaps: gaps}}}, 3},
		"a long series":       {Layout{1, []series.Design{{Rows: mostKept + 9}}}, 2},
		"replicates with times and inputs, and many parameters": {Layout{1, []series.Design{
			{Rows: 1, Times: []float64{2}, Inputs: [][]float64{{5}}}, {Rows: 4, Times: []float64{0, 1, 1, 7}, Inputs: [][]float64{{1, 2, 3, 4}}}}}, mostCorrelated + 1},
	} {
		table, random := noisyLines(c.layout, c.parameters, 4), k.Rand(1)
		n := New(c.layout, c.parameters, c.parameters, table.Batches, 1e6, nil, random)
		runner, gradient, rivals := n.NewRunner(), make([]float32, len(n.Weights)), table.Rivals[c.parameters:]
		runner.loss(&table.Batches[0], rivals, gradient)
		weights, slopes := n.split(n.Weights), n.split(gradient)
		allWeights, allSlopes := append(weights.stacks[:], weights.gains, weights.tilts), append(slopes.stacks[:], slopes.gains, slopes.tilts)
		// Each part moves along its own gradient, which would not gain as much as it promises if it were wrong.
		for part, slope := range allSlopes {
			var squares float64
			for _, g := range slope {
				squares += float64(g * g)
			}
			step := float32(2e-3 / math.Sqrt(squares))
			lossAfter := func(step float32) float64 {
				k.Accumulate(allWeights[part], slope, step)
				defer k.Accumulate(allWeights[part], slope, -step)
				return runner.loss(&table.Batches[0], rivals, nil)
			}
			if got := (lossAfter(step) - lossAfter(-step)) / float64(2*step); !(math.Abs(got/squares-1) < 0.05) {
				t.Errorf("%s, part %d: the loss changes by %g where the gradient says %g", name, part, got, squares)
			}
		}
	}
}

func TestCurvesFindTheOneRowThatFollowsTheParameter(t *testing.T) {
	l := Layout{1, []series.Design{{Rows: 100}}}
	table := noisyLines(l, 2, 32)
	var random k.Random
	random.Seed(2, 0)
	for _, b := range table.Batches {
		random.Normal(b.Values)
		k.Add(b.Values[70:71], b.Values[70:], b.Places)
	}
	if curves := New(l, 2, 2, table.Batches, 0, nil, k.Rand(1)).Curves; curves.Count != 1 || math.Abs(float64(curves.Values[70])) < 0.99 {
		t.Errorf("%d curves: %.2f", curves.Count, curves.Values)
	}
}
