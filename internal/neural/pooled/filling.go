package pooled

import k "github.com/dire-go/dire/internal/kernel"

const (
	// Gaps are filled from an autoregression of this order, refitted a few times.
	fillingOrder  = 8
	fillingRounds = 3
	// No standardised value is larger, so sums of squares cannot overflow.
	largest = 1e9
)

// standardise fills standardised and persistence. A gap left at zero would add
// noise to the spectrum, so it gets the value that its neighbours suggest.
func (r *Runner) standardise(s Series) {
	rows := len(s.Values) / r.Columns
	r.standardised, r.persistence = k.Resize(r.standardised, len(s.Values)), k.Resize(r.persistence, r.Columns)
	var bounds, sums [2]k.Row
	k.Fill(bounds[:1], -largest)
	k.Fill(bounds[1:], largest)
	for c := range r.Columns {
		scale, z := r.Scales[c%len(r.Scales)], r.standardised[c*rows:][:rows]
		r.filler.gaps = r.filler.gaps[:0]
		for t := range z {
			if cell := t*r.Columns + c; s.has(cell) {
				k.Scale(z[t:t+1], s.Values[cell:], 1/scale.Spread, -scale.Centre/scale.Spread)
			} else {
				z[t], r.filler.gaps = k.Row{}, append(r.filler.gaps, t)
			}
		}
		if k.Dot(&sums[0], z, z); !(k.Total(&sums[0]) < largest*largest) {
			for t := range z {
				k.Max(z[t:t+1], z[t:], bounds[:])
				k.Min(z[t:t+1], z[t:], bounds[1:])
			}
		}
		r.filler.fill(z)
		if r.Ring {
			continue
		}
		// Burg's estimate of the first-order autoregression.
		k.Dot(&sums[0], z[1:], z[1:])
		k.Dot(&sums[1], z[:rows-1], z)
		k.Add(sums[:1], sums[:], sums[1:])
		k.Scale(sums[:1], sums[:], 0.5, 1e-6)
		k.Dot(&sums[1], z[1:], z)
		k.Div(r.persistence[c:c+1], sums[1:], sums[:])
	}
}

// A filler fills the gaps of one column.
type filler struct {
	gaps []int
	// filter turns the column into its autoregression's residuals, and pull[lag]
	// is the weight of the two neighbours at that lag in a gap's best guess.
	covariance, filter, before, pull [fillingOrder + 1]k.Row
	sums                             [2]k.Row
}

func (f *filler) fill(z []k.Row) {
	if len(f.gaps) == 0 {
		return
	}
	order := min(fillingOrder, len(z)/5)
	for range fillingRounds {
		f.fit(z, order)
		for range 2 {
			for _, t := range f.gaps {
				ahead := min(order, len(z)-1-t)
				k.Dot(&f.sums[0], f.pull[1:1+ahead], z[t+1:])
				for lag := 1; lag <= min(order, t); lag++ {
					k.MulAdd(f.sums[:1], f.pull[lag:], z[t-lag:], f.sums[:])
				}
				z[t] = f.sums[0]
			}
		}
	}
}

// fit sets pull by Levinson and Durbin's recursion.
func (f *filler) fit(z []k.Row, order int) {
	// The covariances are stored longest lag first, so that each step is one Dot.
	for lag := range order + 1 {
		k.Dot(&f.covariance[order-lag], z[lag:], z)
	}
	variance, reflection := f.sums[:1], f.sums[1:]
	k.Scale(f.covariance[order:order+1], f.covariance[order:], 1.001, 1e-6)
	variance[0] = f.covariance[order]
	clear(f.filter[:])
	k.Fill(f.filter[:1], 1)
	for m := 1; m <= order; m++ {
		k.Dot(&f.pull[0], f.filter[:m], f.covariance[order-m:])
		k.Div(reflection, f.pull[:], variance)
		k.Scale(reflection, reflection, -1, 0)
		k.MulAdd(variance, reflection, f.pull[:], variance)
		f.before = f.filter
		for i := 1; i <= m; i++ {
			k.MulAdd(f.filter[i:i+1], reflection, f.before[m-i:], f.before[i:])
		}
	}
	for lag := range order + 1 {
		k.Dot(&f.pull[lag], f.filter[lag:order+1], f.filter[:])
	}
	k.Scale(f.pull[:1], f.pull[:], -1, 0)
	for lag := 1; lag <= order; lag++ {
		k.Div(f.pull[lag:lag+1], f.pull[lag:], f.pull[:])
	}
}
