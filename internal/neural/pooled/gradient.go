package pooled

import (
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

// Gradient adds the slope of a sample's loss to gradient, and returns the loss
// of the head: the mean log posterior density over prior density, negated.
// If frozen, it leaves out the weights that slide over the rows, which are most of the work.
func (r *Runner) Gradient(s Sample, gradient []float32, frozen bool) float64 {
	loss, _ := r.learn(s, gradient, frozen)
	return loss
}

// learn also returns the whole loss, of which gradient gets the slope.
func (r *Runner) learn(s Sample, gradient []float32, frozen bool) (headLoss, whole float64) {
	parts := r.split(gradient)
	// With one stretch the passes still hold what they need; more are run again below.
	mode := layer.Learn
	out := r.forward(s.Series, mode)
	embedded := r.passes[embedding].Forward(r.weights[embedding], s.Thetas, mode, nil)

	h := &r.head
	h.reset(r, s.Failed)
	headLoss = h.contrast(r.summary[r.Parameters:], embedded)
	whole = headLoss + h.regress(out, s.Thetas[:r.Parameters])
	r.passes[embedding].Backward(h.embeddedSlope, parts[embedding], false)

	slope := r.passes[trunk].Backward(h.outSlope, parts[trunk], true)
	for i := range slope {
		k.Scale(slope[i:i+1], slope[i:], r.Factors[i], 0)
	}
	windowSlope, energySlope, spectrumSlope, _ := r.parts(slope)
	r.passes[bands].Backward(spectrumSlope, parts[bands], false)
	if frozen {
		return headLoss, whole
	}
	_, energy, _, _ := r.parts(r.means)
	k.Exp(energy, energy)
	k.Scale(energy, energy, energyKnee, 0)
	k.Div(energySlope, energySlope, energy)

	back := func(steps, first int) {
		r.unaverage(windows, windowSlope, steps, first, parts[windows])
		r.unaverage(energies, energySlope, steps, first, parts[energies])
	}
	if len(r.shares) <= stretch && r.views() == 1 {
		back(len(r.shares), 0)
		return headLoss, whole
	}
	r.eachPiece(s.Series, stretch, func(input []k.Row, first int) {
		r.passes[windows].Forward(r.weights[windows], input, mode, nil)
		r.passes[energies].Forward(r.weights[energies], input, mode, nil)
		back(min(stretch, len(r.shares)-first), first)
	})
	return headLoss, whole
}

// unaverage spreads the slope of a branch's means over its windows and carries it back.
func (r *Runner) unaverage(branch int, meanSlope []k.Row, steps, first int, gradient []float32) {
	width := len(meanSlope) / averages
	r.slope = k.Resize(r.slope, steps*width)
	for i := range steps {
		into, shares := r.slope[i*width:][:width], r.shares[first+i]
		k.Scale(into, meanSlope, shares[0], 0)
		if shares[1] > 0 {
			k.AddScaled(into, into, meanSlope[width:], shares[1])
		}
	}
	r.passes[branch].Backward(r.slope, gradient, false)
}
