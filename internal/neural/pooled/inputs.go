package pooled

import k "github.com/dire-go/dire/internal/kernel"

// The channels of a cell. A ring's cells have the first ringChannels. All are
// followed by one that marks a gap.
const (
	value = iota
	change
	magnitude
	// The surprise is what the column's own first-order autoregression leaves over.
	surprise
	surpriseMagnitude
	cellChannels
	ringChannels = magnitude
)

// A Series is a batch of series that share their length and gaps.
type Series struct {
	// Values[t*columns+c] is column c at time t, and Gaps, unless nil, marks the missing ones.
	Values []k.Row
	Gaps   []bool
}

func (s Series) has(cell int) bool { return cell >= 0 && (s.Gaps == nil || !s.Gaps[cell]) }

// prepare computes the channels of rows [from, to), as cells[channel][column*rows+row].
func (r *Runner) prepare(s Series, from, to int) {
	rows, n := len(s.Values)/r.Columns, to-from
	r.prepared = from
	for i := range r.cells[:r.cellChannels()] {
		r.cells[i] = k.Resize(r.cells[i], n*r.Columns)
	}
	for c := range r.Columns {
		scale, z := r.Scales[c%len(r.Scales)], r.standardised[c*rows:][:to]
		part := func(channel int) []k.Row { return r.cells[channel][c*n:][:n] }
		// A series' first row has none before it, so skip is 1 there.
		skip := max(1-from, 0)
		now, before, changeUnit := z[from+skip:], z[from+skip-1:], scale.Spread/scale.Change

		k.Squash(part(value), z[from:], 1, 0, scale.Knee)
		part(change)[0] = k.Row{}
		k.Sub(part(change)[skip:], now, before)
		k.Squash(part(change), part(change), changeUnit, 0, scale.Knee)
		if r.Ring {
			continue
		}

		k.Scale(part(magnitude), z[from:], scale.Spread, scale.Centre)
		logMagnitude(part(magnitude), 1, scale.Floor, scale.LogCentre, scale.LogSpread)
		left := part(surprise)
		left[0] = z[from]
		k.MulRow(left[skip:], before, &r.persistence[c])
		k.Sub(left[skip:], now, left[skip:])
		copy(part(surpriseMagnitude), left)
		logMagnitude(part(surpriseMagnitude), changeUnit, 0.25, -0.4, 0.6)
		k.Squash(left, left, changeUnit, 0, scale.Knee)
	}
}

// logMagnitude replaces x by (log(unit·|x| + floor) − centre)/spread.
func logMagnitude(x []k.Row, unit, floor, centre, spread float32) {
	k.Abs(x, x)
	k.Scale(x, x, unit, floor)
	k.Log(x, x)
	k.Scale(x, x, 1/spread, -centre/spread)
}

func (a *Architecture) cellChannels() int {
	if a.Ring {
		return ringChannels
	}
	return cellChannels
}

// gather lays out the prepared rows [from, to) as the windows' input. Rows
// before the series' start are gaps. On a ring it takes one column's view.
func (r *Runner) gather(s Series, from, to, view int) []k.Row {
	channels, own, n := r.channels(), r.cellChannels(), len(r.cells[value])/r.Columns
	r.input = k.Resize(r.input, (to-from)*channels)
	clear(r.input[:max(-from, 0)*channels])
	for t := from; t < to; t++ {
		out, at := r.input[(t-from)*channels:][:channels], t-r.prepared
		for c := view; c < view+r.spectra(); c++ {
			for i := 0; i < own && t >= 0; i++ {
				out[i] = r.cells[i][c*n+at]
			}
			if out[own] = r.ones[0]; s.has(t*r.Columns + c) {
				out[own] = k.Row{}
			}
			out = out[own+1:]
		}
		for away := 1; r.Ring && away <= reach && t >= 0; away++ {
			out[0], out[1] = r.cells[value][(view+r.Columns-away)%r.Columns*n+at], r.cells[value][(view+away)%r.Columns*n+at]
			out = out[2:]
		}
		k.Scale(out[len(out)-1:], r.ones[:], 16/float32(t+8), 0)
	}
	return r.input
}
