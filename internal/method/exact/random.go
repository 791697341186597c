package exact

import (
	"math"
	"math/rand/v2"

	k "github.com/dire-go/dire/internal/kernel"
)

// dice are the streams that a process draws from. They count its draws, and can
// be loaded: then the next draws are made from given standard normal values.
type dice struct {
	streams k.Random
	loaded  []k.Row
	// lattice, if set, spreads the other draws.
	lattice *lattice
	// plain counts the normal and uniform rows drawn, and others the Poisson rows and single lanes' streams.
	plain, others int
}

func (d *dice) Normal(dst []k.Row) {
	given := copy(dst, d.loaded)
	d.loaded, d.plain = d.loaded[given:], d.plain+len(dst)
	if d.lattice == nil {
		d.streams.Normal(dst[given:])
		return
	}
	for i := given; i < len(dst); i++ {
		d.lattice.normal(&dst[i], d.streams.Lane(0))
	}
}

func (d *dice) Uniform(dst []k.Row) {
	given := min(len(dst), len(d.loaded))
	for i := range given {
		for l, z := range &d.loaded[i] {
			dst[i][l] = min(max(float32(math.Erfc(-float64(z)/math.Sqrt2)/2), 1e-30), 1-0x1p-24)
		}
	}
	d.loaded, d.plain = d.loaded[given:], d.plain+len(dst)
	d.streams.Uniform(dst[given:])
	for i := given; i < len(dst) && d.lattice != nil; i++ {
		d.lattice.spread(&dst[i], d.streams.Lane(0))
	}
}

func (d *dice) Poisson(dst, means *k.Row) {
	d.others += k.Lanes
	d.streams.Poisson(dst, means)
}

func (d *dice) Lane(lane int) rand.Source {
	d.others++
	return d.streams.Lane(lane)
}

// phase returns one draw from [0, 1).
func (d *dice) phase() float64 { return float64(d.streams.Lane(0).Uint64()>>11) * 0x1p-53 }

// work is what the draws so far have cost.
func (d *dice) work() int { return 16*d.plain + 3*d.others }
