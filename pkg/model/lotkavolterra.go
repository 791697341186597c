package model

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	k "github.com/dire-go/dire/internal/kernel"
)

// lotkaVolterra is a jump process, simulated exactly by Gillespie's method:
//
//	prey → 2 prey                   at rate θ1·prey
//	prey + predator → 2 predators   at rate θ2·prey·predators
//	predator → nothing              at rate θ3·predators
func lotkaVolterra() *Model {
	return &Model{
		Name:  "lotka-volterra",
		Title: "Lotka-Volterra",
		About: "Counts of prey and of their predators, or two reacting chemicals.",
		Equations: []string{
			"prey → 2 prey, at rate theta1 · prey",
			"prey + predator → 2 predators, at rate theta2 · prey · predators",
			"predator → nothing, at rate theta3 · predators",
		},
		// The bounds are e⁻², e⁻⁵ and e⁻²·⁵, written out so that they are the same on every platform.
		Parameters: []Parameter{
			{"theta1", "the birth rate of prey", Prior{Family: Uniform, A: 0.1353352832366127, B: 1}, 0.9},
			{"theta2", "the rate of predation", Prior{Family: Uniform, A: 0.006737946999085467, B: 0.0820849986238988}, 0.01},
			{"theta3", "the death rate of predators", Prior{Family: Uniform, A: 0.1353352832366127, B: 1}, 0.7},
		},
		Constants: []Constant{
			{Name: "prey0", About: "prey at the start", Value: 50, Max: 1e6, Whole: true},
			{Name: "predators0", About: "predators at the start", Value: 100, Max: 1e6, Whole: true},
			{Name: "interval", About: "the time between two rows", Value: 0.1, Min: 1e-6, Max: 1e3},
		},
		Columns:      []string{"prey", "predators"},
		Rows:         50,
		Counts:       true,
		NewSimulator: lotkaVolterraSimulator,
	}
}

// maxEvents is the limit for one series.
const maxEvents = 200_000

// A habitat is the state of a batch of Lotka-Volterra runs.
type habitat struct {
	prey, predators, timeLeft, events  []Row
	birth, noDeath, total, moves, zero []Row
	draws                              []Row
}

func lotkaVolterraSimulator(constants []float64) Simulator {
	h := habitat{register(), register(), register(), register(), register(), register(), register(), register(), register(), make([]Row, 2)}
	return func(b *Batch) error {
		k.Fill(h.prey, float32(constants[0]))
		k.Fill(h.predators, float32(constants[1]))
		k.Fill(h.events, 0)
		for t := range b.Rows {
			// Waiting times have no memory, so each interval can start its own clock.
			k.Fill(h.timeLeft, float32(constants[2]))
			for round, busy := 0, true; busy; round++ {
				if round%64 == 0 {
					h.abandonBusy(b)
					h.growUnchecked(b)
				}
				busy = h.event(b)
			}
			b.Values[2*t], b.Values[2*t+1] = h.prey[0], h.predators[0]
		}
		return nil
	}
}

// event gives each lane its next event if that falls within the interval, and
// tells whether any did.
func (h *habitat) event(b *Batch) bool {
	wait, pick := h.draws[:1], h.draws[1:]
	b.Random.Uniform(h.draws)
	k.Mul(h.birth, b.Theta, h.prey)
	k.Mul(h.noDeath, b.Theta[1:], h.prey)
	k.MulAdd(h.noDeath, h.noDeath, h.predators, h.birth)
	k.MulAdd(h.total, b.Theta[2:], h.predators, h.noDeath)
	k.Abs(h.total, h.total) // time must run forwards even under a prior with negative rates
	k.Log(wait, wait)
	k.Div(wait, wait, h.total)
	k.Add(h.timeLeft, h.timeLeft, wait)
	k.Less(h.moves, h.zero, h.timeLeft)
	k.Add(h.events, h.events, h.moves)

	k.Mul(pick, pick, h.total)
	k.Less(h.birth, pick, h.birth)
	k.Less(h.noDeath, pick, h.noDeath)
	k.Mul(h.birth, h.birth, h.moves)
	k.Mul(h.noDeath, h.noDeath, h.moves)
	eaten, died := wait, pick
	k.Sub(eaten, h.noDeath, h.birth)
	k.Sub(died, h.moves, h.noDeath)
	k.Sub(h.birth, h.birth, eaten)
	k.Add(h.prey, h.prey, h.birth)
	k.Sub(eaten, eaten, died)
	k.Add(h.predators, h.predators, eaten)
	return k.Total(&h.moves[0]) > 0
}

// growUnchecked ends the interval in one draw where the predators are gone:
// a pure birth process adds a negative binomial number, a gamma mixture of Poissons.
func (h *habitat) growUnchecked(b *Batch) {
	means, born := h.draws[:1], h.draws[1:]
	means[0] = Row{}
	for l, left := range h.timeLeft[0] {
		if prey := float64(h.prey[0][l]); h.predators[0][l] == 0 && left > 0 && prey > 0 {
			h.timeLeft[0][l] = 0
			if prey > 1e18 {
				continue // the series has failed already
			}
			size := distuv.Gamma{Alpha: prey, Beta: 1, Src: b.Random.Lane(l)}.Rand()
			means[0][l] = float32(size * math.Expm1(float64(b.Theta[0][l]*left)))
		}
	}
	b.Random.Poisson(&born[0], &means[0])
	k.Add(h.prey, h.prey, born)
}

// abandonBusy fails the series that have had too many events.
func (h *habitat) abandonBusy(b *Batch) {
	for l, events := range h.events[0] {
		if events > maxEvents {
			b.Failed[l], h.prey[0][l], h.predators[0][l] = true, 0, 0
		}
	}
}
