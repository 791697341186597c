package exact

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// A filter is a bootstrap particle filter at one θ. Its particles lie in blocks
// of one for each lane, and are resampled when their weights are worth under half their number.
type filter struct {
	*runner
	blocks int
	// effects, if set, proposes the draws at the start.
	effects *proposal
	lattice lattice
	// sorts is set when the particles are sorted and resampled at every row.
	sorts  bool
	sorter sorter

	states, spare       []k.Row
	logWeights, weights []k.Row
	// parents holds each particle's index before the last resampling.
	parents []int32
	// total is the sum of the weights, and size their effective size.
	total, size float64
	// banked is the estimate up to the last resampling.
	banked estimate
}

// begin readies the filter for a run, in the memory of its last. A careful one
// costs about twice as much, and is often several times as precise.
func (f *filter) begin(r *runner, particles int, careful bool) {
	f.runner, f.blocks = r, k.Blocks(particles)
	if guided, ok := r.process.(model.GuidedProcess); ok {
		guided.Guide(careful)
	}
	f.sorts = careful && len(r.state) <= 2 && len(r.process.Variables()) == 1
	f.states, f.spare = k.Resize(f.states, f.blocks*len(r.state)), k.Resize(f.spare, f.blocks*len(r.state))
	f.logWeights, f.weights = k.Resize(f.logWeights, f.blocks), k.Resize(f.weights, f.blocks)
	if len(f.parents) != f.count() {
		f.parents = make([]int32, f.count())
	}
	clear(f.logWeights)
	f.total, f.size, f.banked = float64(f.count()), float64(f.count()), estimate{}
}

func (f *filter) count() int { return f.blocks * k.Lanes }

func (f *filter) block(b int) []k.Row { return f.states[b*len(f.state):][:len(f.state)] }

// estimate returns the likelihood of the rows so far.
func (f *filter) estimate() estimate {
	return estimate{f.banked.LogLikelihood + math.Log(f.total/float64(f.count())), f.banked.Noise + 1/f.size - 1/float64(f.count())}
}

// run filters the whole series.
func (f *filter) run() estimate {
	for t := range f.rows() {
		f.renew()
		if !f.step(t) {
			return estimate{LogLikelihood: impossible}
		}
	}
	return f.estimate()
}

// step takes the particles to a row and weighs them. It tells whether any is left.
func (f *filter) step(t int) bool {
	for b := range f.blocks {
		if t == 0 && f.effects != nil {
			f.dice.loaded = f.effects.draw(b, &f.dice, &f.logWeights[b])
		}
		if f.count() <= mostOnLattice {
			f.lattice.nextBlock(b)
			f.dice.lattice = &f.lattice
		}
		f.advance(f.block(b), t, f.row(t), &f.weights[b])
	}
	highest := k.AddLogWeights(f.logWeights, f.weights)
	if !isFinite(float64(highest)) {
		return false
	}
	k.Scale(f.logWeights, f.logWeights, 1, -highest)
	k.Exp(f.weights, f.logWeights)
	sum, squares := k.SumWeights(f.weights)
	f.banked.LogLikelihood += float64(highest)
	f.total, f.size = float64(sum), float64(sum*sum/squares)
	if f.size < 2 {
		f.banked.Noise += lead(f.logWeights)
	}
	f.reached = max(f.reached, t+1)
	return true
}

// lead returns how far the best log weight, which is 0, lies above the next. When
// one particle has all the weight, that is about how much too low the estimate is.
func lead(logWeights []k.Row) float64 {
	next := float32(-math.MaxFloat32)
	for _, w := range k.Flat(logWeights) {
		if w > next && w < 0 {
			next = w
		}
	}
	if next == -math.MaxFloat32 {
		return 0
	}
	return -float64(next)
}

// renew resamples the particles if that is due, and tells whether it was.
// Particles that nothing will part again are better left weighted.
func (f *filter) renew() bool {
	if due := f.size < float64(f.count())/2 || f.sorts && f.size < float64(f.count()); !due || f.Route != filtered {
		return false
	}
	if f.sorts {
		f.sorter.resample(f.parents, f.states, k.Flat(f.weights), f.total, f.dice.phase())
	} else {
		resampleOf(f.parents, k.Flat(f.weights), f.total, f.dice.phase())
	}
	gather(f.spare, f.states, f.parents)
	f.states, f.spare = f.spare, f.states
	clear(f.logWeights)
	f.banked = f.estimate()
	f.total, f.size = float64(f.count()), float64(f.count())
	return true
}

// gather fills whole blocks of states with the picked particles.
func gather(dst, states []k.Row, picks []int32) {
	size := len(dst) / k.Blocks(len(picks))
	from := k.Flat(states)
	for b := 0; b*size < len(dst); b++ {
		var offsets [k.Lanes]int32
		for l, pick := range (*[k.Lanes]int32)(picks[b*k.Lanes:]) {
			offsets[l] = pick&^(k.Lanes-1)*int32(size) + pick&(k.Lanes-1)
		}
		for i := range size {
			from, to := from[i*k.Lanes:], &dst[b*size+i]
			for l, offset := range &offsets {
				to[l] = from[offset]
			}
		}
	}
}
