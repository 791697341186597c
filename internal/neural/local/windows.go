package local

import (
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	// Up to mostKept windows are computed at once and kept for the way back.
	// More are computed a piece at a time, and again on the way back, so that memory stays small.
	mostKept = 512
	piece    = 48
)

// lagged lists the channels of earlier rows that a row's window has too.
var lagged = [...]struct{ channel, lag int }{{mainView, 1}, {level, 1}, {level, 2}, {change, 1}}

// A track has what the windows' means need to know of the rows.
type track struct {
	// spanOf has the span of each row, and shares its weight in that span's mean.
	spanOf []int
	shares []float32
	// masses has each span's share of all the rows.
	masses     []float32
	covariates [][]float32
}

func newTrack(l Layout, gaps []bool) track {
	t, rows := track{covariates: l.covariates()}, l.Rows()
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

// gather lays out the prepared cells for the windows of count rows from first on.
func (r *Runner) gather(first, count int) []k.Row {
	r.input = k.Resize(r.input, count*r.channels)
	out := r.input
	for row := first; row < first+count; row++ {
		for cell := row; cell < len(r.gaps); cell += r.rows {
			for channel := range cellChannels {
				out[channel] = r.cells[channel][cell]
			}
			clear(out[cellChannels:r.ownChannels])
			for i, l := range lagged {
				if r.ages[row] >= l.lag {
					out[cellChannels+i] = r.cells[l.channel][cell-l.lag]
				}
			}
			rest := out[cellChannels+len(lagged) : r.ownChannels]
			for _, channel := range r.among {
				rest[0], rest = channel[cell], rest[1:]
			}
			for lag := range rest {
				if r.ages[row] >= lag && r.gaps[cell-lag] {
					k.Fill(rest[lag:lag+1], 1)
				}
			}
			out = out[r.ownChannels:]
		}
		for j, covariate := range r.track.covariates {
			k.Fill(out[j:j+1], covariate[row])
		}
		out = out[len(r.track.covariates):]
	}
	return r.input
}

// eachPiece calls use with the windows' outputs for some rows from first on.
func (r *Runner) eachPiece(mode layer.Mode, use func(out []k.Row, first, count int)) {
	size := piece
	if mode == layer.Learn && r.rows <= mostKept {
		size = mostKept
	}
	for first := 0; first < r.rows; first += size {
		count := min(size, r.rows-first)
		use(r.passes[windows].Forward(r.weights.stacks[windows], r.gather(first, count), mode, nil), first, count)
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
	if r.rows > mostKept {
		windowMode = layer.Predict
	}
	r.eachPiece(windowMode, func(out []k.Row, first, count int) {
		for i := range count {
			mean := r.spanMeans[r.track.spanOf[first+i]*width:][:width]
			k.AddScaled(mean, mean, out[i*width:], r.track.shares[first+i])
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
	back := func(_ []k.Row, first, count int) {
		r.slope = k.Resize(r.slope, count*width)
		for i := range count {
			k.Scale(r.slope[i*width:][:width], meanSlope[r.track.spanOf[first+i]*width:], r.track.shares[first+i], 0)
		}
		r.passes[windows].Backward(r.slope, gradient.stacks[windows], false)
	}
	if r.rows <= mostKept {
		back(nil, 0, r.rows)
	} else {
		r.eachPiece(layer.Learn, back)
	}
}
