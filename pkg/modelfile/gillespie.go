package modelfile

import (
	"math"

	"github.com/dire-go/dire/pkg/model"
)

const (
	// roundsAtOnce is how many events each lane is offered between two looks at the lanes.
	roundsAtOnce = 8
	// ticksAtOnce is how far lanes run ahead on their own, which bounds the memory.
	ticksAtOnce = 64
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
	// slices cut each tick, so that rates can follow the time.
	slices    int
	maxEvents float32

	// path holds the state after each of the ticks that were simulated ahead.
	path   []model.Row
	rounds int
	// filled ticks of the path follow tick first.
	first, filled int
}

func (s *simulator) compileEvents(rates []*node, settings *scope) dynamics {
	g := &gillespie{
		simulator: s, timeLeft: s.input(true), events: s.carry(), slices: s.substeps(settings),
		maxEvents: float32(settings.whole(s.file.maxEvents, "max_events", usualEvents, 1, maxEvents)),
		path:      make([]model.Row, ticksAtOnce*len(s.starts)),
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
	g.roundCost = g.round.cost()
	if !g.round.reads(s.time) {
		g.slices = 1
	}
	return g
}

func (g *gillespie) cost() int { return g.slices * roundsAtOnce * g.roundCost }

func (g *gillespie) advance(left int, _ program) {
	if g.filled == 0 {
		g.first, g.filled = g.tick-1, min(left, ticksAtOnce)
		if g.tick == 1 || g.horizon == 0 {
			g.rounds = 0
		}
		g.runAhead(g.filled)
	}
	ahead := g.tick - 1 - g.first
	if ahead == g.filled-1 {
		g.filled = 0
	}
	for i, x := range g.starts {
		x.input.row[0] = g.path[ahead*len(g.starts)+i]
	}
}

// runAhead fills the path for some ticks. Waiting times have no memory, so
// each slice of time can start its own clock.
func (g *gillespie) runAhead(ticks int) {
	clear(g.path[:ticks*len(g.starts)]) // a failed lane must not show an earlier batch
	var done [model.Lanes]int           // slices
	var lanes [model.Lanes]uint8
	running, timeLeft, events := lanes[:0], &g.timeLeft.row[0], &g.events.row[0]
	for l := range model.Lanes {
		if timeLeft[l] = 0; g.stopped.row[0][l] == 0 {
			running = append(running, uint8(l))
			g.startSlice(l, 0)
		}
	}
	for len(running) > 0 {
		for range roundsAtOnce {
			g.round.run(&g.random)
		}
		g.rounds += roundsAtOnce
		exhausted, still := g.rounds > maxWork/g.roundCost, running[:0]
		for _, l := range running {
			if events[l] > g.maxEvents || exhausted || math.IsNaN(float64(timeLeft[l])) {
				g.stopped.row[0][l], timeLeft[l] = 1, 0
				continue
			}
			if timeLeft[l] <= 0 {
				for i, x := range g.starts {
					g.path[done[l]/g.slices*len(g.starts)+i][l] = x.input.row[0][l]
				}
				if done[l]++; done[l] == ticks*g.slices {
					continue
				}
				g.startSlice(int(l), done[l])
			}
			still = append(still, l)
		}
		running = still
	}
}

// startSlice winds up a lane's clock. Its rates see the time at the slice's middle.
func (g *gillespie) startSlice(lane, slice int) {
	length := g.tickTime / float64(g.slices)
	g.timeLeft.row[0][lane] = float32(length)
	g.time.row[0][lane] = float32((float64((g.tick-1)*g.slices+slice) + 0.5) * length)
}
