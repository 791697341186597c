package local

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/storage/envelope"
)

// Curves are the directions, among the standardised cells, in which a region's
// series differ most, and those in which they follow θ. They are orthonormal.
// Linear algebra finds them at once, where training would need most of its steps.
type Curves struct {
	Count int
	// Removed counts the first ones, which a series' residual is free of.
	Removed int
	// Values has one curve after another, and Residual is the residuals' usual size.
	Values   envelope.Floats
	Residual float32
}

// A cellTable is standardised series, one batch after another.
type cellTable struct {
	cells, batches int
	rows           []k.Row
}

func (t cellTable) batch(b int) []k.Row { return t.rows[b*t.cells:][:t.cells] }

// products returns each cell's mean product with each of width rows of every batch.
func (t cellTable) products(others []k.Row, width int) [][]float64 {
	const batchesInCache = 16
	sums := make([]float32, width*t.cells)
	for b := 0; b < t.batches; b += batchesInCache {
		k.AddProducts(sums, t.cells, k.Sequence{Rows: others[b*width:], Width: width, Step: width},
			k.Sequence{Rows: t.rows[b*t.cells:], Width: t.cells, Step: t.cells}, min(batchesInCache, t.batches-b))
	}
	means := make([][]float64, width)
	for i, sum := range sums {
		means[i/t.cells] = append(means[i/t.cells], float64(sum)/float64(t.batches*k.Lanes))
	}
	return means
}

// project returns every series' projections on some curves.
func (t cellTable) project(curves [][]float64) []k.Row {
	matrix, scores := k.ByRows(flatten(curves), t.cells), make([]k.Row, t.batches*len(curves))
	for b := range t.batches {
		k.Mix(scores[b*len(curves):][:len(curves)], matrix, nil, t.batch(b))
	}
	return scores
}

func flatten(curves [][]float64) (values []float32) {
	for _, curve := range curves {
		for _, x := range curve {
			values = append(values, float32(x+1e3-1e3)) // products of tiny entries would be denormal
		}
	}
	return values
}

// extend adds to orthonormal curves what is new in each candidate.
func extend(curves, candidates [][]float64) [][]float64 {
	for _, candidate := range candidates {
		before := floats.Norm(candidate, 2)
		for _, curve := range curves {
			floats.AddScaled(candidate, -floats.Dot(candidate, curve), curve)
		}
		if norm := floats.Norm(candidate, 2); norm > 1e-5*before {
			floats.Scale(1/norm, candidate)
			curves = append(curves, candidate)
		}
	}
	return curves
}

func (n *Network) findCurves(sample []Batch, random *rand.Rand) Curves {
	const mostBatches = 256
	rows, d := n.Layout.Rows(), n.Parameters
	t := cellTable{cells: n.Layout.Cells(), batches: min(len(sample), mostBatches)}
	t.rows = make([]k.Row, t.cells*t.batches)
	var thetas []k.Row
	for b := range t.batches {
		for c, scale := range n.Scales.Columns {
			column := t.batch(b)[c*rows:][:rows]
			scale.view(column, sample[b].Values[c*rows:][:rows], scale.Logged)
			n.Scales.Main.standardise(column, c*rows, scale.Knee)
		}
		thetas = append(thetas, sample[b].Places[:d]...)
	}
	curves := t.principal(min(d+10, t.cells), random)
	if len(curves) > 0 {
		scores, back := t.project(curves), k.ByRows(flatten(curves), t.cells).Transposed()
		k.Scale(scores, scores, -1, 0)
		for b := range t.batches {
			k.AddMix(t.batch(b), back, scores[b*len(curves):][:len(curves)])
		}
	}
	var sizes []float64
	for b := range min(t.batches, sortedBatches) {
		var squares k.Row
		k.Dot(&squares, t.batch(b), t.batch(b))
		for _, x := range squares {
			sizes = append(sizes, math.Sqrt(float64(x)/float64(t.cells)))
		}
	}
	residual, _ := middle(sizes)
	curves = extend(curves, t.following(thetas, d))
	return Curves{Count: len(curves), Removed: min(len(curves), t.cells/2), Values: flatten(curves), Residual: float32(max(residual, 1e-4))}
}

// principal returns those of the first principal components that stand out from the noise.
func (t cellTable) principal(most int, random *rand.Rand) [][]float64 {
	const iterations, margin = 4, 1.25
	curves, variances := make([][]float64, most), []float64(nil)
	for i := range curves {
		for range t.cells {
			curves[i] = append(curves[i], random.NormFloat64())
		}
	}
	for range iterations {
		if curves = extend(nil, curves); len(curves) == 0 {
			return nil
		}
		next := t.products(t.project(curves), len(curves))
		variances = variances[:0]
		for i := range curves {
			variances = append(variances, floats.Dot(curves[i], next[i]))
		}
		curves = next
	}
	curves = extend(nil, curves)
	var squares k.Row
	k.Dot(&squares, t.rows, t.rows)
	series := float64(t.batches * k.Lanes)
	// Noise alone gives components up to this many times its variance (Marchenko and Pastur).
	edge := margin * math.Pow(1+math.Sqrt(float64(t.cells)/series), 2)
	left, count := float64(k.Total(&squares))/series, 0
	for i := range min(len(curves), t.cells-1) {
		if left -= variances[i]; variances[i] > edge*left/float64(t.cells-i-1) && count == i {
			count++
		}
	}
	return curves[:count]
}

// following returns, for each parameter that they follow, the cells' covariances with it, less what chance explains.
func (t cellTable) following(thetas []k.Row, d int) (curves [][]float64) {
	variances := make([]float64, t.cells)
	for cell := range variances {
		var squares [1]k.Row
		for b := range t.batches {
			k.MulAdd(squares[:], t.batch(b)[cell:], t.batch(b)[cell:], squares[:])
		}
		variances[cell] = float64(k.Total(&squares[0]))/math.Pow(float64(t.batches*k.Lanes), 2) + 1e-30
	}
	for _, curve := range t.products(thetas, d) {
		var total, largest float64
		for cell, x := range curve {
			total, largest = total+min(x*x/variances[cell], 30), max(largest, x*x/variances[cell])
		}
		// Where most cells follow θ, each counts. Where few do, only the clear ones.
		chance := 1.0
		if total < 3*float64(t.cells) {
			if chance = 2*math.Log(float64(t.cells)) + 4; largest < 2*chance {
				continue
			}
		}
		for cell, x := range curve {
			curve[cell] *= max(0, 1-chance*variances[cell]/(x*x+1e-300))
		}
		curves = append(curves, curve)
	}
	return curves
}
