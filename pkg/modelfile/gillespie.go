package modelfile

import (
	"math"

	"github.com/dire-go/dire/pkg/model"
)

const (
	// roundsAtOnce is how many events each lane is offered between two looks at the lanes.
	roundsAtOnce = 8
	// legsAtOnce is how far lanes run ahead on their own, which bounds the memory.
	legsAtOnce = 64
)

// A gillespie simulates reactions exactly. Each lane keeps its own clock, so a
// batch takes as many rounds as its busiest series has events, however
// differently the lanes' busy times fall.
type gillespie struct {
	*simulator
	// round gives each lane its next event, if that falls within its slice of time.
	round            program
	roundCost        int
	timeLeft, events *node
	// sliced is set if rates follow the time, so that each substep is a slice. Otherwise each leg is.
	sliced    bool
	maxEvents float32

	// path holds the state after each of the legs that were simulated ahead.
	path   []model.Row
	rounds int
	// The path is that of the legs from first up to end.
	first, end int
}

func (s *simulator) compileGillespie(rates []*node, settings *scope) dynamics {
	g := &gillespie{
		simulator: s, timeLeft: s.input(true), events: s.carry(),
		maxEvents: float32(settings.whole(s.file.maxEvents, "max_events", usualEvents, 1, maxEvents)),
		path:      make([]model.Row, legsAtOnce*len(s.starts)),
	}
	total, sums := s.number(0), make([]*node, len(rates))
	for j, rate := range rates {
		total = s.add(total, rate)
		sums[j] = total
	}
	// Adding total·(−0) turns −0, which would run the clock backwards, into 0, and
	// an infinite total into NaN, which fails the run.
	speed := s.apply(opMulAdd, total, s.number(math.Copysign(0, -1)), total)
	timeLeft := s.add(g.timeLeft, s.div(s.log(s.apply(opUniform)), speed))
	moves := s.less(s.number(0), timeLeft)
	pick := s.choose(moves, s.mul(s.apply(opUniform), total), s.number(math.Inf(1)))

	// Reaction j fires where pick is under sums[j] but not under sums[j−1], so
	// each change is a telescoping sum over these comparisons.
	stores := []store{{g.timeLeft, timeLeft}, {g.events, s.add(g.events, moves)}}
	for _, x := range s.file.state {
		change, later := s.number(0), 0.
		for j := len(rates) - 1; j >= 0; j-- {
			under, own := moves, s.file.reactions[j].change(x.name)
			if j < len(rates)-1 {
				under = s.less(pick, sums[j])
			}
			change, later = s.addTimes(change, own-later, under), own
		}
		stores = append(stores, store{s.state[x.name], s.add(s.state[x.name], change)})
	}
	g.round = s.emit(&s.setup, stores)
	g.roundCost, g.sliced = g.round.cost(), g.round.reads(s.time)
	return g
}

func (g *gillespie) slices(l *leg) int {
	if g.sliced {
		return l.substeps
	}
	return 1
}

func (g *gillespie) workOf(l *leg) int { return g.slices(l) * roundsAtOnce * g.roundCost }

func (g *gillespie) advance(*leg, int, program) {
	if g.leg == 0 || g.horizon == 0 {
		g.end, g.rounds = g.leg, 0
	}
	if g.leg == g.end {
		g.first, g.end = g.leg, g.leg+1
		if g.horizon > 0 && len(g.file.events)+len(g.inputs)+g.given == 0 { // nothing comes between the legs
			g.end = min(g.leg+legsAtOnce, g.stops[g.horizon-1].legs)
		}
		g.runAhead(g.legs[g.first:g.end])
	}
	for i, x := range g.starts {
		x.input.row[0] = g.path[(g.leg-g.first)*len(g.starts)+i]
	}
}

// runAhead fills the path for some legs. Waiting times have no memory, so
// each slice of time can start its own clock.
func (g *gillespie) runAhead(legs []leg) {
	clear(g.path[:len(legs)*len(g.starts)]) // a failed lane must not show an earlier batch
	var positions [model.Lanes]struct{ leg, slice int }
	var lanes [model.Lanes]uint8
	running, timeLeft, events := lanes[:0], &g.timeLeft.row[0], &g.events.row[0]
	for l := range model.Lanes {
		if timeLeft[l] = 0; g.stopped.row[0][l] == 0 {
			running = append(running, uint8(l))
			g.startSlice(l, &legs[0], 0)
		}
	}
	for len(running) > 0 {
		for range roundsAtOnce {
			g.round.run(&g.random)
		}
		g.rounds += roundsAtOnce
		exhausted, still := g.rounds > maxWork/g.roundCost, running[:0]
		for _, l := range running {
			if undefined := math.IsNaN(float64(timeLeft[l])); undefined || events[l] > g.maxEvents || exhausted {
				g.stopped.row[0][l], timeLeft[l] = float32(either(undefined, float64(model.Undefined), float64(model.TooManyEvents))), 0
				continue
			}
			if at := &positions[l]; timeLeft[l] <= 0 {
				if at.slice++; at.slice == g.slices(&legs[at.leg]) {
					for i, x := range g.starts {
						g.path[at.leg*len(g.starts)+i][l] = x.input.row[0][l]
					}
					if at.leg, at.slice = at.leg+1, 0; at.leg == len(legs) {
						continue
					}
				}
				g.startSlice(int(l), &legs[at.leg], at.slice)
			}
			still = append(still, l)
		}
		running = still
	}
}

// startSlice winds up a lane's clock. Its rates see the time at the slice's middle.
func (g *gillespie) startSlice(lane int, l *leg, slice int) {
	length := l.length / float64(g.slices(l))
	g.timeLeft.row[0][lane] = float32(length)
	g.time.row[0][lane] = float32(l.from + (float64(slice)+0.5)*length)
}
