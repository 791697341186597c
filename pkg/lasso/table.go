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

// from views the blocks from the given one on.
func (d design) from(block int) k.Sequence {
	return k.Sequence{Rows: d.rows[block*d.width:], Width: d.width, Step: d.width}
}

// A table is a problem laid out for the kernels: rows ordered by fold, features
// standardised, the intercept's ones as column 0, and the rows of the negative
// class negated. A row's score is then its margin: positive where the fit is right.
type table struct {
	design
	size, blocks int
	// sign is 1 for a row of the positive class, and −1 for the others.
	sign []float32
	// starts[f] is fold f's first row.
	starts [Folds + 1]int
	// positives counts the positive class in each fold, and last in all.
	positives     [Folds + 1]int
	centre, scale []float64
	// spread[f][j] is column j's SD without fold f, over its SD on all rows.
	spread [Folds][]float64
}

func newTable(p Problem, room *room) (*table, error) {
	n := len(p.Positive)
	fold, err := p.folds(room)
	if err != nil {
		return nil, err
	}
	t := &table{size: n, blocks: k.Blocks(n)}
	t.width = 1 + len(p.Features)
	t.rows, t.sign = zeroed(&room.rows, t.blocks*t.width), zeroed(&room.sign, n)
	t.centre, t.scale = make([]float64, t.width), make([]float64, t.width)

	for _, f := range fold {
		t.starts[f+1]++
	}
	for f := range Folds {
		t.starts[f+1], t.spread[f] = t.starts[f]+t.starts[f+1], make([]float64, t.width)
	}
	order, next := zeroed(&room.order, n), t.starts
	for row, f := range fold {
		at := next[f]
		if next[f], order[at], t.sign[at] = at+1, row, -1; p.Positive[row] {
			t.sign[at], t.positives[f], t.positives[Folds] = 1, t.positives[f]+1, t.positives[Folds]+1
		}
		t.rows[at/k.Lanes*t.width][at%k.Lanes] = t.sign[at]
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

func (p Problem) folds(room *room) ([]int, error) {
	if p.Fold != nil && len(p.Fold) != len(p.Positive) {
		return nil, fmt.Errorf("%d folds are given for %d rows", len(p.Fold), len(p.Positive))
	}
	fold := zeroed(&room.fold, len(p.Positive))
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
	origin := float64(values[0])
	var sums, squares [Folds]float64
	var sum, square, positiveSum float64
	for f := range Folds {
		var s, q float64
		for at := t.starts[f]; at < t.starts[f+1]; at++ {
			x, y := float64(values[order[at]])-origin, float64(t.sign[at]+1)/2
			s, q, positiveSum = s+x, q+x*x, positiveSum+x*y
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
	centre := origin + positiveSum/float64(t.positives[Folds])
	t.centre[j], t.scale[j] = centre, 1/scale
	for f := range Folds {
		t.spread[f][j] = sd(sum-sums[f], square-squares[f], t.size-t.starts[f+1]+t.starts[f]) / scale
	}
	for b := range t.blocks {
		out, sign := &t.rows[b*t.width+j], &t.rows[b*t.width]
		for lane, row := range order[b*k.Lanes : min(t.size, (b+1)*k.Lanes)] {
			out[lane] = sign[lane] * float32((float64(values[row])-centre)*t.scale[j])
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
