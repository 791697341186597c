package exact

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// A filter is a bootstrap particle filter at one θ. Its particles lie in blocks
// of one for each lane, and are resampled when their weights are worth under half their number.
type filter struct {
	*runner
	blocks int
	// effects, if set, proposes the draws at the start.
	effects *proposal

	states, spare       []k.Row
	logWeights, weights []k.Row
	// parents holds each particle's index before the last resampling.
	parents []int32
	// logMean is the logarithm of the mean weight, and size the weights' effective size.
	logMean, size float64
	// banked is the estimate up to the last resampling.
	banked estimate
}

// begin readies the filter for a run, in the memory of its last.
func (f *filter) begin(r *runner, particles int) {
	f.runner, f.blocks = r, k.Blocks(particles)
	f.states, f.spare = k.Resize(f.states, f.blocks*len(r.state)), k.Resize(f.spare, f.blocks*len(r.state))
	f.logWeights, f.weights = k.Resize(f.logWeights, f.blocks), k.Resize(f.weights, f.blocks)
	if len(f.parents) != f.count() {
		f.parents = make([]int32, f.count())
	}
	clear(f.logWeights)
	f.logMean, f.size, f.banked = 0, float64(f.count()), estimate{}
}

func (f *filter) count() int { return f.blocks * k.Lanes }

func (f *filter) block(b int) []k.Row { return f.states[b*len(f.state):][:len(f.state)] }

// estimate returns the likelihood of the rows so far.
func (f *filter) estimate() estimate {
	return estimate{f.banked.LogLikelihood + f.logMean, f.banked.Noise + 1/f.size - 1/float64(f.count())}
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
	top, squares, logWeight := f.scratch[1:2], f.scratch[2:3], f.weights[:1]
	top[0] = never[0]
	for b := range f.blocks {
		sum := f.logWeights[b : b+1]
		if t == 0 && f.effects != nil {
			f.dice.loaded = f.effects.draw(b, &f.dice, &sum[0])
		}
		f.advance(f.block(b), t, f.row(t), &logWeight[0])
		k.Add(sum, sum, logWeight)
		k.Max(top, top, sum)
	}
	highest := largest(&top[0])
	if !isFinite(float64(highest)) {
		return false
	}
	k.Scale(f.logWeights, f.logWeights, 1, -highest)
	k.Exp(f.weights, f.logWeights)
	top[0], squares[0] = zero[0], zero[0]
	for b := range f.blocks {
		k.Add(top, top, f.weights[b:])
		// Without the floor, the squares of tiny weights would be slow denormal numbers.
		k.Scale(f.scratch[:1], f.weights[b:], 1, 1e-15)
		k.MulAdd(squares, f.scratch[:], f.scratch[:], squares)
	}
	total := float64(k.Total(&top[0]))
	f.banked.LogLikelihood += float64(highest)
	f.logMean, f.size = math.Log(total/float64(f.count())), total*total/float64(k.Total(&squares[0]))
	f.reached = max(f.reached, t+1)
	return true
}

func largest(row *k.Row) float32 {
	top := row[0]
	for _, x := range row {
		if x > top {
			top = x
		}
	}
	return top
}

// renew resamples the particles if that is due, and tells whether it was.
// Particles that nothing will part again are better left weighted.
func (f *filter) renew() bool {
	if f.size >= float64(f.count())/2 || f.Route != filtered {
		return false
	}
	resample(f.parents, k.Flat(f.weights), f.dice.phase())
	gather(f.spare, f.states, f.parents)
	f.states, f.spare = f.spare, f.states
	clear(f.logWeights)
	f.banked = f.estimate()
	f.logMean, f.size = 0, float64(f.count())
	return true
}

// gather fills whole blocks of states with the picked particles.
func gather(dst, states []k.Row, picks []int32) {
	size := len(dst) / k.Blocks(len(picks))
	for i := range dst {
		from, to := states[i%size:], &dst[i]
		for l, pick := range (*[k.Lanes]int32)(picks[i/size*k.Lanes:]) {
			to[l] = from[int(pick>>6)*size][pick&(k.Lanes-1)]
		}
	}
}
