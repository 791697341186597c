package pooled

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	// stretch is the number of rows whose windows are computed at once, so that
	// memory does not grow with the length.
	stretch = 102
	// A ring has many views of few channels, and predicts fastest on so few rows that they stay in cache.
	ringPiece = 4
	// earlyRows is the time over which a window's weight in the early mean falls by e.
	earlyRows = 10
	// Mean energies pass through log(1 + e/energyKnee): as they are, unless extreme.
	energyKnee = 10
	// The head's precision is given the growth with the length that it usually has.
	usualRows = 100
)

// A Runner runs a pooled network for one goroutine.
type Runner struct {
	*Architecture
	weights [stackCount][]float32
	passes  [stackCount]layer.Pass

	ones  [1]k.Row
	cells [cellChannels][]k.Row
	// prepared is the first row in cells.
	prepared int
	// standardised holds one whole column after another, with its gaps filled in.
	standardised, persistence  []k.Row
	filler                     filler
	input, binned, work, slope []k.Row
	// means are the branches' outputs, and standard the trunk's input.
	means, standard, summary []k.Row
	// shares[t] holds the weight, in each average, of the window that ends at row t.
	shares [][averages]float32
	head   head
}

// NewRunner returns a runner on an engine. It needs SetWeights before use.
func (a *Architecture) NewRunner(engine layer.Engine) *Runner {
	r := &Runner{Architecture: a}
	for i, s := range a.Stacks {
		r.passes[i] = engine(s)
	}
	r.means, r.standard, r.summary = make([]k.Row, a.features()), make([]k.Row, a.features()), make([]k.Row, a.Size())
	k.Fill(r.ones[:], 1)
	return r
}

// SetWeights makes the runner use weights, which it does not copy.
func (r *Runner) SetWeights(weights []float32) { r.weights = r.split(weights) }

// Summarise returns the batch's summaries, valid until the next call.
func (r *Runner) Summarise(s Series) []k.Row {
	r.forward(s, layer.Predict)
	return r.summary
}

// forward fills summary and returns the trunk's output.
func (r *Runner) forward(s Series, mode layer.Mode) []k.Row {
	length := r.branches(s, mode)
	for i := range r.means {
		k.Scale(r.standard[i:i+1], r.means[i:], r.Factors[i], -r.Centres[i]*r.Factors[i])
	}
	out := r.passes[trunk].Forward(r.weights[trunk], r.standard, mode, nil)
	copy(r.summary, out)
	precision := r.summary[r.Parameters+r.Terms():]
	r.work = k.Resize(r.work, len(precision))
	k.Fill(r.work, maxLogPrecision)
	k.Min(precision, precision, r.work)
	k.Scale(precision, precision, 1, length/2)
	k.Exp(precision, precision)
	return out
}

// branches fills means, and returns the logarithm of the length over the usual one.
func (r *Runner) branches(s Series, mode layer.Mode) float32 {
	present := r.weigh(s)
	r.standardise(s)
	clear(r.means)
	piece := stretch
	if r.Ring && mode == layer.Predict {
		piece = ringPiece
	}
	r.eachPiece(s, piece, func(input []k.Row, first int) {
		means := r.means
		for _, branch := range [...]int{windows, energies} {
			out, width := r.passes[branch].Forward(r.weights[branch], input, mode, nil), r.width(branch)
			for i := range len(out) / width {
				for a, share := range r.shares[first+i] {
					if share > 0 {
						mean := means[a*width:][:width]
						k.AddScaled(mean, mean, out[i*width:], share)
					}
				}
			}
			means = means[averages*width:]
		}
	})
	_, energy, spectrum, context := r.parts(r.means)
	k.Scale(energy, energy, 1./energyKnee, 1)
	k.Log(energy, energy)
	copy(spectrum, r.passes[bands].Forward(r.weights[bands], r.spectrum(len(r.shares)), mode, nil))
	if !r.Ring {
		copy(context, r.persistence)
	}
	context = context[r.spectra():]

	length := float32(math.Log(float64(max(present, 1)) / float64(r.Columns*usualRows)))
	k.Fill(context[:1], length/float32(math.Sqrt(1+float64(length*length)/4)))
	k.Fill(context[1:], 3*(1-float32(present)/float32(len(s.Values))))
	return length
}

func (r *Runner) width(branch int) int {
	layers := r.Stacks[branch].Layers
	return layers[len(layers)-1].Size
}

// parts splits the trunk's input, or its slope, by where it comes from.
func (r *Runner) parts(rows []k.Row) (window, energy, spectrum, context []k.Row) {
	a, b, c := averages*r.width(windows), averages*(r.width(windows)+r.width(energies)), len(rows)-contextSize-r.spectra()
	return rows[:a], rows[a:b], rows[b:c], rows[c:]
}

// weigh fills shares and counts the cells that are present. A window counts by
// the cells present in its last row.
func (r *Runner) weigh(s Series) (present int) {
	rows := len(s.Values) / r.Columns
	r.shares = append(r.shares[:0], make([][averages]float32, rows)...)
	var totals [averages]float32
	for t := range rows {
		seen := 0
		for cell := t * r.Columns; cell < (t+1)*r.Columns; cell++ {
			if s.has(cell) {
				seen++
			}
		}
		r.shares[t][0] = float32(seen)
		if since := float64(present) / float64(r.Columns*earlyRows); since < 6 {
			r.shares[t][1] = float32(float64(seen) * math.Exp(-since))
		}
		present += seen
		totals[0], totals[1] = totals[0]+r.shares[t][0], totals[1]+r.shares[t][1]
	}
	for t := range r.shares {
		for a, total := range totals {
			r.shares[t][a] /= max(total, 1) * float32(r.views())
		}
	}
	return present
}

// views is the number of times that the windows slide over each row.
func (r *Runner) views() int { return r.Columns / r.spectra() }

// eachPiece calls use with the input of up to piece windows at a time, and the
// row at which the first of them ends.
func (r *Runner) eachPiece(s Series, piece int, use func(input []k.Row, first int)) {
	rows, before := len(s.Values)/r.Columns, r.span()-1
	for from := 0; from < rows; from += stretch {
		to := min(rows, from+stretch)
		r.prepare(s, max(from-before, 0), to)
		for view := range r.views() {
			for first := from; first < to; first += piece {
				use(r.gather(s, first-before, min(to, first+piece), view), first)
			}
		}
	}
}

// Embed returns g(θ) and b(θ) for standardised θ, one block of rows for each block of θ.
func (r *Runner) Embed(thetas []k.Row) []k.Row {
	return r.passes[embedding].Forward(r.weights[embedding], thetas, layer.Predict, nil)
}
