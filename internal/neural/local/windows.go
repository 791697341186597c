package local

import (
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	// Up to mostKept windows are computed at once and kept for the way back.
	// More are computed a piece at a time, and again on the way back, so that memory stays small.
	mostKept = 160
	piece    = 48
)

// A track lays the series out for the windows to slide over, each after rows of padding.
type track struct {
	// rows has the row at each position, or −1 for padding. A window is named by its first position.
	rows []int
	// spanOf has the span of each row, and shares its weight in that span's mean.
	spanOf []int
	shares []float32
	// masses has each span's share of all the rows.
	masses     []float32
	covariates [][]float32
}

func newTrack(l Layout, gaps []bool) track {
	t, rows, row := track{covariates: l.covariates()}, l.Rows(), 0
	for _, d := range l.Designs {
		for range l.window() - 1 {
			t.rows = append(t.rows, -1)
		}
		for range d.Rows {
			t.rows, row = append(t.rows, row), row+1
		}
	}
	t.shares, t.spanOf = make([]float32, rows), make([]int, rows)
	var present float32
	for cell, gap := range gaps {
		if !gap {
			t.shares[cell%rows]++
			present++
		}
	}
	for i, s := range l.spans() {
		var mass float32
		for _, share := range t.shares[s.from:s.to] {
			mass += share
		}
		for row := s.from; row < s.to; row++ {
			t.spanOf[row], t.shares[row] = i, t.shares[row]/max(mass, 1)
		}
		t.masses = append(t.masses, mass/max(present, 1))
	}
	return t
}

// gather lays out the prepared cells for count windows from first on.
func (r *Runner) gather(first, count int) []k.Row {
	channels, own := r.channels, r.ownChannels
	r.input = k.Resize(r.input, (count+r.window-1)*channels)
	for i, row := range r.track.rows[first:][:count+r.window-1] {
		out := r.input[i*channels:][:channels]
		if row < 0 {
			clear(out)
			continue
		}
		for cell := row; cell < len(r.gaps); cell += r.rows {
			for channel := range cellChannels {
				out[channel] = r.cells[channel][cell]
			}
			if own > cellChannels {
				if out[cellChannels] = (k.Row{}); r.gaps[cell] {
					out[cellChannels] = r.ones[0]
				}
			}
			out = out[own:]
		}
		for j, covariate := range r.track.covariates {
			k.Scale(out[j:j+1], r.ones[:], covariate[row], 0)
		}
	}
	return r.input
}

// eachPiece calls use with the windows' outputs, and the row at which each of them ends.
func (r *Runner) eachPiece(mode layer.Mode, use func(out []k.Row, rows []int)) {
	ends := r.track.rows[r.window-1:]
	size := piece
	if mode == layer.Learn && len(ends) <= mostKept {
		size = mostKept
	}
	for first := 0; first < len(ends); first += size {
		rows := ends[first:min(first+size, len(ends))]
		use(r.passes[windows].Forward(r.weights.stacks[windows], r.gather(first, len(rows)), mode, nil), rows)
	}
}

func (r *Runner) gainsOf(gains []float32, span int) []float32 {
	count := len(r.track.masses)
	return gains[span*min(count, mostGains)/count*width:][:width]
}

// pool sets dst to three means over time: of the windows, of the windows with
// their gains, and of a layer on the spans' own means.
func (r *Runner) pool(dst []k.Row, mode layer.Mode) {
	r.spanMeans = k.Resize(r.spanMeans, len(r.track.masses)*width)
	clear(r.spanMeans)
	windowMode := mode
	if len(r.track.rows)-r.window+1 > mostKept {
		windowMode = layer.Predict
	}
	r.eachPiece(windowMode, func(out []k.Row, rows []int) {
		for i, row := range rows {
			if row >= 0 {
				mean := r.spanMeans[r.track.spanOf[row]*width:][:width]
				k.AddScaled(mean, mean, out[i*width:], r.track.shares[row])
			}
		}
	})
	clear(dst[:3*width])
	plain, gained, deep := dst[:width], dst[width:2*width], dst[2*width:3*width]
	out := r.passes[spans].Forward(r.weights.stacks[spans], r.spanMeans, mode, nil)
	for span, mass := range r.track.masses {
		mean := r.spanMeans[span*width:]
		k.AddScaled(plain, plain, mean, mass)
		k.AddScaled(deep, deep, out[span*width:], mass)
		for j, gain := range r.gainsOf(r.weights.gains, span) {
			k.AddScaled(gained[j:j+1], gained[j:], mean[j:], mass*gain)
		}
	}
}

// unpool carries the slope of pool's means back.
func (r *Runner) unpool(slope []k.Row, gradient parts) {
	plain, gained, deep := slope[:width], slope[width:2*width], slope[2*width:3*width]
	r.slope = k.Resize(r.slope, len(r.spanMeans))
	for span, mass := range r.track.masses {
		k.Scale(r.slope[span*width:][:width], deep, mass, 0)
	}
	meanSlope := r.passes[spans].Backward(r.slope, gradient.stacks[spans], true)
	products := r.slope[:width]
	for span, mass := range r.track.masses {
		into, gainSlopes := meanSlope[span*width:][:width], r.gainsOf(gradient.gains, span)
		k.AddScaled(into, into, plain, mass)
		k.Mul(products, gained, r.spanMeans[span*width:])
		for j, gain := range r.gainsOf(r.weights.gains, span) {
			k.AddScaled(into[j:j+1], into[j:], gained[j:], mass*gain)
			gainSlopes[j] += mass * k.Total(&products[j])
		}
	}
	back := func(_ []k.Row, rows []int) {
		r.slope = k.Resize(r.slope, len(rows)*width)
		for i, row := range rows {
			if into := r.slope[i*width:][:width]; row < 0 {
				clear(into)
			} else {
				k.Scale(into, meanSlope[r.track.spanOf[row]*width:], r.track.shares[row], 0)
			}
		}
		r.passes[windows].Backward(r.slope, gradient.stacks[windows], false)
	}
	if ends := r.track.rows[r.window-1:]; len(ends) <= mostKept {
		back(nil, ends)
	} else {
		r.eachPiece(layer.Learn, back)
	}
}
