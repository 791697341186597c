package exact

import (
	"math"
	"math/rand/v2"
	"sync"

	k "github.com/dire-go/dire/internal/kernel"
)

// A lattice gives a filter's particles draws that are spread evenly over their
// distribution, and over the children of each parent. Every draw still has that
// distribution and is independent of the past, so the likelihood stays unbiased.
//
// Particle i gets the quantile (shift + i·stride) mod 1, with a fresh shift and
// stride for each draw of each row.
type lattice struct {
	// shifts and strides belong to the draws of the present row, in cells.
	shifts, strides []uint32
	// used counts the draws of the present block, whose first particle is first.
	used  int
	first uint32
}

const (
	// cells is the number of equally likely parts of the normal distribution. A
	// draw is its part's median, except in the outermost, which hold the tails.
	cells, tailCells = 1 << 14, 8
	// mostOnLattice is the number of particles beyond which the cells would be too coarse.
	mostOnLattice = cells / 8
)

func normalQuantile(u float64) float32 { return float32(math.Sqrt2 * math.Erfinv(2*u-1)) }

var medians = sync.OnceValue(func() *[cells]float32 {
	var table [cells]float32
	for i := range cells / 2 {
		table[i] = normalQuantile((float64(i) + 0.5) / cells)
		table[cells-1-i] = -table[i]
	}
	return &table
})

// evenStrides are those whose multiples stay far apart, as their continued fractions have small terms.
var evenStrides = sync.OnceValue(func() (strides []uint32) {
	for stride := uint32(1); stride < cells; stride += 2 {
		a, b := uint32(cells), stride
		for b > 16 && a/b <= 3 {
			a, b = b, a%b
		}
		if b <= 16 && a < 64 {
			strides = append(strides, stride)
		}
	}
	return strides
})

// nextBlock must come before each block's draws. Block 0 begins a row.
func (l *lattice) nextBlock(block int) {
	if l.used, l.first = 0, uint32(block*k.Lanes); block == 0 {
		l.shifts, l.strides = l.shifts[:0], l.strides[:0]
	}
}

// next returns the cell of the block's first particle for another draw, and the stride from there.
func (l *lattice) next(source rand.Source) (at, stride uint32) {
	if l.used == len(l.shifts) {
		bits, strides := source.Uint64(), evenStrides()
		l.shifts, l.strides = append(l.shifts, uint32(bits)), append(l.strides, strides[(bits>>32)*uint64(len(strides))>>32])
	}
	l.used++
	return l.shifts[l.used-1] + l.first*l.strides[l.used-1], l.strides[l.used-1]
}

// spread moves uniform draws into their particles' cells. It leaves all but a
// row's first few alone: reactions take thousands, and gain nothing.
func (l *lattice) spread(uniform *k.Row, source rand.Source) {
	if l.used >= 4 {
		return
	}
	at, stride := l.next(source)
	for i, u := range uniform {
		if uniform[i] = (float32(at%cells) + u) / cells; uniform[i] == 1 {
			uniform[i] = 1 - 0x1p-24
		}
		at += stride
	}
}

func (l *lattice) normal(dst *k.Row, source rand.Source) {
	table := medians()
	at, stride := l.next(source)
	for i := range dst {
		if dst[i] = table[at%cells]; (at+tailCells)%cells < 2*tailCells {
			dst[i] = normalQuantile((float64(at%cells) + (float64(source.Uint64()>>32)+0.5)*0x1p-32) / cells)
		}
		at += stride
	}
}
