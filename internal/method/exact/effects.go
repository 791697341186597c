package exact

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

// A proposal is where one series' random effects lie, at each lane's θ. The
// effects are the standard normal draws u behind the start, and Laplace's
// approximation of their posterior is u = centre + factor·e, with e standard normal.
type proposal struct {
	centre []k.Row
	// factor is upper triangular, row after row.
	factor []k.Row
	// u is the latest draw, and e its place under the approximation.
	u, e []k.Row
}

// Of every sixteen draws, twelve come from the approximation in antithetic pairs,
// three from a wider one and one from the prior, which bounds the weights.
const (
	cycle, closeDraws, wideDraws = 16, 12, 3
	widening                     = 2.5
)

// newProposal returns the prior of n effects.
func newProposal(n int) *proposal {
	p := &proposal{make([]k.Row, n), make([]k.Row, n*n), make([]k.Row, n), make([]k.Row, n)}
	for i := range n {
		fill(p.at(i, i), 1)
	}
	return p
}

func (p *proposal) at(i, j int) *k.Row { return &p.factor[i*len(p.centre)+j] }

// An outline is a proposal's centre and then its factor, at a typical θ.
type outline []float32

// outline takes each entry's median over some first lanes. It is nil if most of them have failed.
func (p *proposal) outline(lanes int) (o outline) {
	for _, row := range slices.Concat(p.centre, p.factor) {
		slices.Sort(row[:lanes])
		if o = append(o, row[lanes/2]); !isFinite(float64(row[lanes/2])) {
			return nil
		}
	}
	return o
}

func (p *proposal) begin(start outline) {
	for i, x := range start {
		if n := len(p.centre); i < n {
			fill(&p.centre[i], x)
		} else {
			fill(&p.factor[i-n], x)
		}
	}
}

// ofLane returns one lane's proposal in all lanes.
func (p *proposal) ofLane(lane int) *proposal {
	one := newProposal(len(p.centre))
	for i := range p.centre {
		fill(&one.centre[i], p.centre[i][lane])
	}
	for i := range p.factor {
		fill(&one.factor[i], p.factor[i][lane])
	}
	return one
}

// draw returns the effects of the draw with this index, and sets the logarithm
// of their prior density over the proposal's. Indices must come in order.
func (p *proposal) draw(index int, d *dice, logWeight *k.Row) []k.Row {
	n, turn := len(p.centre), index%cycle
	switch {
	case turn < closeDraws && turn%2 == 1:
		k.Scale(p.e, p.e, -1, 0)
	case turn < closeDraws:
		d.streams.Normal(p.e)
	case turn < closeDraws+wideDraws:
		d.streams.Normal(p.e)
		k.Scale(p.e, p.e, widening, 0)
	default:
		d.streams.Normal(p.e)
		k.Sub(p.e, p.e, p.centre)
		for i := n - 1; i >= 0; i-- {
			for j := i + 1; j < n; j++ {
				subtractProduct(&p.e[i], p.at(i, j), &p.e[j])
			}
			divide(&p.e[i], p.at(i, i))
		}
	}
	var rows [6]k.Row
	logVolume, squares, terms, top := rows[0:1], rows[1:2], rows[2:5], rows[5:6]
	for i := range n {
		p.u[i] = p.centre[i]
		for j := i; j < n; j++ {
			addProduct(&p.u[i], p.at(i, j), &p.e[j])
		}
		k.Log(top, k.One(p.at(i, i)))
		k.Add(logVolume, logVolume, top)
	}
	// terms are the three parts' weighted log densities, less the prior's.
	k.Dot(&squares[0], p.u, p.u)
	k.AddScaled(logVolume, logVolume, squares, -0.5)
	k.Dot(&squares[0], p.e, p.e)
	k.Scale(terms[:1], squares, -0.5, float32(math.Log(float64(closeDraws)/cycle)))
	k.Scale(terms[1:2], squares, -0.5/(widening*widening), float32(math.Log(float64(wideDraws)/cycle)-float64(n)*math.Log(widening)))
	k.SubRow(terms[:2], terms, &logVolume[0])
	fill(&terms[2], float32(-math.Log(cycle)))
	top[0], squares[0] = terms[2], zero[0]
	k.AddExponentials(&top[0], &squares[0], terms)
	k.Log(squares, squares)
	k.Add(top, top, squares)
	k.Scale(top, top, -1, 0)
	*logWeight = zero[0]
	k.AddLogWeights(k.One(logWeight), top)
	return p.u
}

// An effectSample is weighted draws of the effects, in each lane.
type effectSample struct {
	effects []k.Row
	// weights are relative to the lane's highest, so that single precision holds them.
	weights []k.Row
	highest [k.Lanes]float64
}

func (r *runner) sampleEffects(p *proposal, draws int) *effectSample {
	draws = (draws + cycle - 1) / cycle * cycle
	s := &effectSample{effects: make([]k.Row, 0, draws*r.Effects), weights: make([]k.Row, draws)}
	totals := make([][k.Lanes]float64, draws)
	for j := range totals {
		u := p.draw(j, &r.dice, &s.weights[j])
		s.effects, totals[j] = append(s.effects, u...), r.pass(u)
		for l, w := range &s.weights[j] {
			if totals[j][l] += float64(w); j == 0 || totals[j][l] > s.highest[l] {
				s.highest[l] = totals[j][l]
			}
		}
	}
	for j := range totals {
		for l, highest := range &s.highest {
			s.weights[j][l] = float32(totals[j][l] - highest)
		}
	}
	k.Exp(s.weights, s.weights)
	return s
}

// estimate returns one lane's likelihood.
func (s *effectSample) estimate(lane int) estimate {
	if !isFinite(s.highest[lane]) {
		return estimate{LogLikelihood: impossible}
	}
	var sum, squares float64
	for j := range s.weights {
		w := float64(s.weights[j][lane])
		sum, squares = sum+w, squares+w*w
	}
	draws := float64(len(s.weights))
	return estimate{s.highest[lane] + math.Log(sum/draws), squares/(sum*sum) - 1/draws}
}

// pick returns one draw from each lane's posterior of the effects.
func (s *effectSample) pick(d *dice) []k.Row {
	picked, weights := make([]k.Row, len(s.effects)/len(s.weights)), make([]float32, len(s.weights))
	for l, highest := range s.highest {
		var pick [1]int32
		if isFinite(highest) {
			for j := range weights {
				weights[j] = s.weights[j][l]
			}
			resample(pick[:], weights, d.phase())
		}
		for i := range picked {
			picked[i][l] = s.effects[int(pick[0])*len(picked)+i][l]
		}
	}
	return picked
}
