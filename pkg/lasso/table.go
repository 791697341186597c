package lasso

import (
	"fmt"
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// A design holds columns in blocks of rows: rows[block*width+j] is column j.
type design struct {
	rows  []k.Row
	width int
}

func (d design) block(b int) []k.Row { return d.rows[b*d.width : (b+1)*d.width] }

func (d design) sequence() k.Sequence { return k.Sequence{Rows: d.rows, Width: d.width, Step: d.width} }

// A table is a problem laid out for the kernels: rows ordered by fold, features
// standardised, and the intercept's ones as column 0.
type table struct {
	design
	size, blocks int
	positive     []k.Row
	// starts[f] is fold f's first row.
	starts        [Folds + 1]int
	centre, scale []float64
	// spread[f][j] is column j's SD without fold f, over its SD on all rows.
	spread [Folds][]float64
}

func newTable(p Problem) (*table, error) {
	n := len(p.Positive)
	fold, err := p.folds()
	if err != nil {
		return nil, err
	}
	t := &table{size: n, blocks: k.Blocks(n)}
	t.width = 1 + len(p.Features)
	t.rows, t.positive = make([]k.Row, t.blocks*t.width), make([]k.Row, t.blocks)
	t.centre, t.scale = make([]float64, t.width), make([]float64, t.width)

	order := make([]int, 0, n)
	for f := range Folds {
		for row := range n {
			if fold[row] == f {
				order = append(order, row)
			}
		}
		t.starts[f+1], t.spread[f] = len(order), make([]float64, t.width)
	}
	for at, row := range order {
		t.rows[at/k.Lanes*t.width][at%k.Lanes] = 1
		if p.Positive[row] {
			k.Flat(t.positive)[at] = 1
		}
	}
	for j, values := range p.Features {
		if len(values) != n {
			return nil, fmt.Errorf("feature %d has %d values for %d rows", j+1, len(values), n)
		}
		if !t.standardise(j+1, values, order) {
			return nil, fmt.Errorf("feature %d has a value that is not finite", j+1)
		}
	}
	return t, nil
}

func (p Problem) folds() ([]int, error) {
	if p.Fold != nil && len(p.Fold) != len(p.Positive) {
		return nil, fmt.Errorf("%d folds are given for %d rows", len(p.Fold), len(p.Positive))
	}
	fold := make([]int, len(p.Positive))
	var totals [2]int
	var counts [2][Folds]int
	for row, positive := range p.Positive {
		class := 0
		if positive {
			class = 1
		}
		if fold[row] = totals[class] % Folds; p.Fold != nil {
			fold[row] = p.Fold[row]
		}
		if fold[row] < 0 || fold[row] >= Folds {
			return nil, fmt.Errorf("row %d is in fold %d: use 0 to %d", row+1, fold[row], Folds-1)
		}
		totals[class]++
		counts[class][fold[row]]++
	}
	for f := range Folds {
		if counts[0][f] == totals[0] || counts[1][f] == totals[1] {
			return nil, fmt.Errorf("without fold %d only one class is left: each class needs rows in two folds", f)
		}
	}
	return fold, nil
}

// standardise fills column j and reports whether its values are finite. It
// centres on the positive class, which the intercept makes up for: that class
// is often a tight cluster, and float32 resolves it best around zero.
func (t *table) standardise(j int, values []float32, order []int) bool {
	positive, origin := k.Flat(t.positive), float64(values[0])
	var sums, squares [Folds]float64
	var sum, square, positiveSum, positives float64
	for f := range Folds {
		var s, q float64
		for at := t.starts[f]; at < t.starts[f+1]; at++ {
			x, y := float64(values[order[at]])-origin, float64(positive[at])
			s, q, positiveSum, positives = s+x, q+x*x, positiveSum+x*y, positives+y
		}
		sums[f], squares[f], sum, square = s, q, sum+s, square+q
	}
	if math.IsNaN(square) || math.IsInf(square, 0) {
		return false
	}
	sd := func(sum, square float64, n int) float64 {
		mean := sum / float64(n)
		return math.Sqrt(max(square/float64(n)-mean*mean, 0))
	}
	scale := sd(sum, square, t.size)
	if scale == 0 {
		return true // a constant feature stays a column of zeros
	}
	centre := origin + positiveSum/positives
	t.centre[j], t.scale[j] = centre, 1/scale
	for f := range Folds {
		t.spread[f][j] = sd(sum-sums[f], square-squares[f], t.size-t.starts[f+1]+t.starts[f]) / scale
	}
	for b := range t.blocks {
		out := &t.rows[b*t.width+j]
		for lane, row := range order[b*k.Lanes : min(t.size, (b+1)*k.Lanes)] {
			out[lane] = float32((float64(values[row]) - centre) * t.scale[j])
		}
	}
	return true
}

// unscale returns coefficients on the features' own scale.
func (t *table) unscale(beta []float64) []float64 {
	raw := make([]float64, len(beta))
	raw[0] = beta[0]
	for j := 1; j < len(beta); j++ {
		raw[j] = beta[j] * t.scale[j]
		raw[0] -= raw[j] * t.centre[j]
	}
	return raw
}
