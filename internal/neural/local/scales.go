package local

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	// Values are squashed beyond a knee, in spreads. Light tails keep the exact relations between their values.
	lightKnee, heavyKnee = 14, 2
	// Quantiles come from a few batches, and are then refined on many.
	sortedBatches, refinedBatches = 4, 128
)

// Scales bring the cells to about unit size, by the round's own simulations.
// Each column has two views, the values and their logarithms, of which the less skewed is the main one.
type Scales struct {
	Columns []ColumnScale
	// Main and Other standardise each cell's two views.
	Main, Other CellScales
}

// A ColumnScale is what all the cells of a column share.
type ColumnScale struct {
	// The logarithm is that of (|x| + Floor)/Unit, and Logged makes it the main view.
	Floor, Unit float32
	Logged      bool
	Knee        float32
	// Centre and Factor standardise the main view in the same way at every row.
	Centre, Factor float32
}

// CellScales have an entry for each cell. The factor is 0 for a gap and for a cell that never varies.
type CellScales struct{ Centres, Factors []float32 }

// view sets dst to a column's values, or to their logarithms.
func (c ColumnScale) view(dst, values []k.Row, logarithm bool) {
	if !logarithm {
		copy(dst, values)
		return
	}
	k.Abs(dst, values)
	k.Scale(dst, dst, 1/c.Unit, max(c.Floor/c.Unit, 1e-36))
	k.Log(dst, dst)
}

// standardise scales the cells from first on in place.
func (s CellScales) standardise(rows []k.Row, first int, knee float32) {
	for t := range rows {
		k.Scale(rows[t:t+1], rows[t:], 1, -s.Centres[first+t])
		k.Squash(rows[t:t+1], rows[t:], s.Factors[first+t], 0, knee)
	}
	k.Squash(rows, rows, 1, 0, knee)
}

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(share*float64(len(sorted)-1)+0.5)]
}

// middle sorts values, and returns their median and a spread that outliers do not move.
func middle(values []float64) (centre, spread float64) {
	if len(values) == 0 {
		return 0, 0
	}
	slices.Sort(values)
	centre = quantile(values, 0.5)
	if spread = (quantile(values, 0.84) - quantile(values, 0.16)) / 2; spread == 0 {
		spread = (quantile(values, 0.99) - quantile(values, 0.01)) / 4
	}
	// Where a good part of the region explodes, the rest must still be seen.
	if inner := quantile(values, 0.7) - quantile(values, 0.3); inner > 0 {
		spread = min(spread, 2*inner)
	}
	return centre, spread
}

func measureScales(l Layout, sample []Batch) Scales {
	rows, gaps := l.Rows(), l.gaps()
	var s Scales
	for c := range l.Columns {
		column := columnSample{sample, c * rows, gaps[c*rows:][:rows]}
		scale, whole := column.choose()
		for _, logarithm := range []bool{false, true} {
			cells := column.measure(scale, logarithm, whole)
			into := &s.Other
			if logarithm == scale.Logged {
				into = &s.Main
			}
			into.Centres, into.Factors = append(into.Centres, cells.Centres...), append(into.Factors, cells.Factors...)
		}
		column.shareScale(&scale, s.Main)
		s.Columns = append(s.Columns, scale)
	}
	return s
}

// A columnSample is one column of some batches.
type columnSample struct {
	batches []Batch
	first   int
	gaps    []bool
}

// cell returns the first batches' values of one row, in one view.
func (c columnSample) cell(dst []float64, t int, scale ColumnScale, logarithm bool) []float64 {
	var row [1]k.Row
	for _, b := range c.batches[:min(len(c.batches), sortedBatches)] {
		scale.view(row[:], b.Values[c.first+t:][:1], logarithm)
		for _, x := range row[0][:b.Count] {
			dst = append(dst, float64(x))
		}
	}
	return dst
}

// some returns a few rows that are not gaps, from all over the column.
func (c columnSample) some() (rows []int) {
	const most = 24
	var present []int
	for t, gap := range c.gaps {
		if !gap {
			present = append(present, t)
		}
	}
	count := min(len(present), most)
	for i := range count {
		rows = append(rows, present[i*len(present)/count])
	}
	return rows
}

// choose picks the views, and tells whether the values are whole numbers.
func (c columnSample) choose() (scale ColumnScale, whole bool) {
	var sizes []float64
	signed, zeros, whole := false, false, true
	var plainSkew, logSkew, reach float64
	for _, t := range c.some() {
		values := c.cell(nil, t, scale, false)
		slices.Sort(values)
		for _, x := range values {
			signed, zeros, whole = signed || x < 0, zeros || x == 0, whole && x == math.Trunc(x)
			if math.Abs(x) > 1e-30 {
				sizes = append(sizes, math.Abs(x))
			}
		}
		if low, centre, high := quantile(values, 0.04), quantile(values, 0.5), quantile(values, 0.96); low > 0 && high > low {
			plainSkew += (high + low - 2*centre) / (high - low)
			logSkew += math.Log(high/centre*low/centre) / math.Log(high/low)
		}
		reach += math.Log((math.Abs(quantile(values, 0.96)) + 3) / (math.Abs(quantile(values, 0.5)) + 3))
	}
	if scale.Unit = 1; len(sizes) == 0 {
		scale.Floor = 1
		return scale, whole
	}
	slices.Sort(sizes)
	scale.Unit = float32(quantile(sizes, 0.5))
	switch {
	case signed:
		scale.Floor = float32(quantile(sizes, 0.1))
	case whole: // sums of counts are what tells most, unless their sizes range widely
		scale.Floor, scale.Logged = 1, reach > math.Log(3)*float64(len(c.some()))
	default:
		if scale.Logged = math.Abs(logSkew) < math.Abs(plainSkew); zeros {
			scale.Floor = float32(quantile(sizes, 0.05))
		}
	}
	return scale, whole
}

// measure returns the cells' scales in one view: from quantiles, and then more exactly from clipped moments.
func (c columnSample) measure(scale ColumnScale, logarithm, whole bool) CellScales {
	const clip = 2.5
	s := CellScales{make([]float32, len(c.gaps)), make([]float32, len(c.gaps))}
	var values []float64
	var rows [5]k.Row
	z, low, high, sums, squares := rows[0:1], rows[1:2], rows[2:3], rows[3:4], rows[4:5]
	k.Fill(low, -clip)
	k.Fill(high, clip)
	batches := c.batches[:min(len(c.batches), refinedBatches)]
	for t, gap := range c.gaps {
		if gap {
			continue
		}
		values = c.cell(values[:0], t, scale, logarithm)
		centre, spread := middle(values)
		least := 1e-30
		if whole && (!logarithm || spread == 0) {
			least = 0.5
		}
		if s.Centres[t] = float32(centre); spread == 0 && !whole {
			continue
		}
		spread = max(spread, least)
		sums[0], squares[0] = k.Row{}, k.Row{}
		for _, b := range batches {
			scale.view(z, b.Values[c.first+t:][:1], logarithm)
			k.Scale(z, z, 1, -s.Centres[t])
			k.Scale(z, z, float32(1/spread), 0)
			k.Max(z, z, low)
			k.Min(z, z, high)
			k.Add(sums, sums, z)
			k.MulAdd(squares, z, z, squares)
		}
		count := float64(len(batches) * k.Lanes)
		mean := float64(k.Total(&sums[0])) / count
		s.Centres[t] += float32(mean * spread)
		s.Factors[t] = float32(1 / max(spread*math.Sqrt(max(float64(k.Total(&squares[0]))/count-mean*mean, 0.01)), least))
	}
	return s
}

// shareScale sets what all rows have in common.
func (c columnSample) shareScale(scale *ColumnScale, main CellScales) {
	var all, sizes []float64
	for _, t := range c.some() {
		from := len(all)
		all = c.cell(all, t, *scale, scale.Logged)
		for _, x := range all[from:] {
			sizes = append(sizes, math.Abs(x-float64(main.Centres[c.first+t]))*float64(main.Factors[c.first+t]))
		}
	}
	slices.Sort(sizes)
	if scale.Knee = lightKnee; len(sizes) > 0 && stat.Quantile(0.96, stat.Empirical, sizes, nil) > 4 {
		scale.Knee = heavyKnee
	}
	centre, spread := middle(all)
	if scale.Centre = float32(centre); spread > 1e-30 {
		scale.Factor = float32(1 / spread)
	}
}
