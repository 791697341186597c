package local

import (
	k "github.com/dire-go/dire/internal/kernel"
)

// The channels of a cell. From the residual on they are in units of the series' own
// spread, so that its shape shows whatever its size.
const (
	mainView = iota
	otherView
	// level is the main view on the scale that all rows share.
	level
	residual
	change
	// These are fading means over the rows before, and so reach far back: of
	// the levels, and as logarithms, of the levels' and the changes' squares.
	past
	swing
	unrest
	cellChannels
)

const (
	// fading is the newest row's share in a fading mean.
	fading = 0.35
	// columnStatistics is the number of a column's statistics that prepare gives.
	columnStatistics = 5
)

// inputs turns a batch's values into the channels of its cells.
type inputs struct {
	*Network
	rows int
	gaps []bool
	// ages counts, for each row, those before it in its series.
	ages []int
	// cells[channel] is laid out as the values are. centred are the levels less their mean, over their spread.
	cells             [cellChannels][]k.Row
	centred, leftOver []k.Row
	// among has the further channels of replicates, if there are any.
	among [][]k.Row
	lines lines
	// projections are those on the curves, and sizes has the columns' statistics.
	projections, sizes, scratch []k.Row
}

func newInputs(n *Network) inputs {
	cells := n.Layout.Cells()
	in := inputs{
		Network: n, rows: n.Layout.Rows(), gaps: n.Layout.gaps(), centred: make([]k.Row, cells), leftOver: make([]k.Row, cells),
		projections: make([]k.Row, n.Curves.Count), sizes: make([]k.Row, n.Layout.sizes()), scratch: make([]k.Row, n.Curves.Count+2),
	}
	for _, d := range n.Layout.Designs {
		for t := range d.Rows {
			in.ages = append(in.ages, t)
		}
	}
	for i := range in.cells {
		in.cells[i] = make([]k.Row, cells)
	}
	if n.Layout.replicated() {
		in.lines = newLines(n.Layout, in.gaps)
		for range replicateChannels {
			in.among = append(in.among, make([]k.Row, cells))
		}
	}
	return in
}

func (in *inputs) column(cells []k.Row, c int) []k.Row { return cells[c*in.rows:][:in.rows] }

func (in *inputs) prepare(values []k.Row) {
	for c, scale := range in.Scales.Columns {
		main, other := in.column(in.cells[mainView], c), in.column(in.cells[otherView], c)
		scale.view(main, in.column(values, c), scale.Logged)
		scale.view(other, in.column(values, c), !scale.Logged)
		in.follow(c, main)
		in.Scales.Main.standardise(main, c*in.rows, scale.Knee)
		in.Scales.Other.standardise(other, c*in.rows, 2*heavyKnee)
	}
	copy(in.leftOver, in.cells[mainView])
	if curves := in.Curves; curves.Count > 0 {
		matrix, removed := k.ByRows(curves.Values, len(values)), in.scratch[:curves.Removed]
		k.Mix(in.projections, matrix, nil, in.leftOver)
		if len(removed) > 0 {
			k.Scale(removed, in.projections, -1, 0)
			k.AddMix(in.leftOver, matrix.Transposed(), removed)
		}
	}
	for c := range in.Scales.Columns {
		own := in.column(in.cells[residual], c)
		in.normalise(own, in.column(in.leftOver, c), &in.sizes[c*columnStatistics])
		k.Squash(own, own, 1, 0, 2*heavyKnee)
	}
	k.Squash(in.leftOver, in.leftOver, 1/in.Curves.Residual, 0, 2*heavyKnee)
}

// follow makes a column's channels that compare its rows, from its main view.
func (in *inputs) follow(c int, view []k.Row) {
	scale, sizes := in.Scales.Columns[c], in.sizes[c*columnStatistics:]
	levels, changes, centred := in.column(in.cells[level], c), in.column(in.cells[change], c), in.column(in.centred, c)
	k.Scale(levels, view, 1, -scale.Centre)
	// Far beyond any knee, this only keeps the squares finite.
	k.Squash(levels, levels, scale.Factor, 0, 1e6)
	for t, gap := range in.gaps[c*in.rows:][:in.rows] {
		if gap && in.ages[t] == 0 {
			levels[t] = k.Row{}
		} else if gap {
			levels[t] = levels[t-1]
		}
	}
	if in.among != nil {
		in.separate(c, levels)
	}
	k.Sub(changes[1:], levels[1:], levels)
	for t, age := range in.ages {
		if age == 0 {
			changes[t] = k.Row{}
		}
	}
	in.normalise(changes, changes, &sizes[1])
	mean := sizes[2:3]
	k.Mix(mean, k.Matrix{Values: []float32{1 / float32(in.rows)}}, nil, levels)
	k.SubRow(centred, levels, &mean[0])
	in.normalise(centred, centred, &sizes[3])
	k.Squash(mean, mean, 1, 0, scale.Knee)
	k.Squash(levels, levels, 1, 0, scale.Knee)

	pasts, swings, unrests := in.column(in.cells[past], c), in.column(in.cells[swing], c), in.column(in.cells[unrest], c)
	k.Abs(unrests, changes)
	k.Mix(sizes[4:5], k.Matrix{Values: []float32{1 / float32(in.rows)}}, nil, unrests)
	k.Scale(pasts[1:], centred, 2*fading, 0)
	for _, pair := range [...][2][]k.Row{{swings, centred}, {unrests, changes}} {
		k.Mul(pair[0][1:], pair[1], pair[1])
		k.Scale(pair[0][1:], pair[0][1:], fading, fading/20)
	}
	for t, age := range in.ages {
		if age == 0 {
			pasts[t] = k.Row{}
			k.Fill(swings[t:t+1], 1)
			unrests[t] = swings[t]
			continue
		}
		for _, mean := range [...][]k.Row{pasts, swings, unrests} {
			k.AddScaled(mean[t:t+1], mean[t:], mean[t-1:], 1-fading)
		}
	}
	k.Log(swings, swings)
	k.Log(unrests, unrests)
	k.Squash(changes, changes, 1, 0, 2*heavyKnee)
}

// normalise sets dst to src over its root mean square, and logSize to the logarithm of that.
func (in *inputs) normalise(dst, src []k.Row, logSize *k.Row) {
	size, inverse := k.One(logSize), in.scratch[:1]
	k.Dot(logSize, src, src)
	k.Scale(size, size, 1/float32(len(src)), 1e-14)
	k.Sqrt(size, size)
	k.Fill(inverse, 1)
	k.Div(inverse, inverse, size)
	k.MulRow(dst, src, &inverse[0])
	k.Log(size, size)
}
