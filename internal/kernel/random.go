package kernel

import (
	"math/bits"
	"math/rand/v2"
)

// Random is one xoshiro128++ generator (Blackman and Vigna) for each lane.
type Random struct {
	state     [4][Lanes]uint32
	pair      [2]Row // normals come in pairs; pair[1] waits for the next call
	hasSpare  bool
	lanes     [Lanes]lane
	rejection rejection
}

const golden = 0x9e3779b97f4a7c15

// scramble is SplitMix64's output function.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Key names the family of streams for a seed, a purpose and a node.
func Key(seed uint64, purpose string, node uint64) uint64 {
	key := scramble(seed + golden)
	for i := range len(purpose) {
		key = scramble(key + golden + uint64(purpose[i]))
	}
	return scramble(key ^ scramble(node+golden))
}

// Rand returns an ordinary generator for a key, for work outside batches.
func Rand(key uint64) *rand.Rand { return rand.New(rand.NewPCG(key, scramble(key))) }

// Seed gives lane l the stream first + l of a key's family.
func (r *Random) Seed(key uint64, first int) {
	for l := range Lanes {
		at := key + uint64(2*(first+l))*golden
		low, high := scramble(at), scramble(at+golden)
		r.state[0][l], r.state[1][l] = uint32(low), uint32(low>>32)
		r.state[2][l], r.state[3][l] = uint32(high), uint32(high>>32)
	}
	r.hasSpare = false
}

// next advances one lane's generator.
func (r *Random) next(l int) uint32 {
	l &= Lanes - 1
	s0, s1, s2, s3 := r.state[0][l], r.state[1][l], r.state[2][l], r.state[3][l]
	out := bits.RotateLeft32(s0+s3, 7) + s0
	s2, s3 = s2^s0, s3^s1
	r.state[0][l], r.state[1][l], r.state[2][l], r.state[3][l] = s0^s3, s1^s2, s2^s1<<9, bits.RotateLeft32(s3, 11)
	return out
}

// uniform is one lane's draw from (0, 1), as Uniform makes it.
func (r *Random) uniform(l int) float32 { return float32(r.next(l)>>8|1) * 0x1p-24 }

type lane struct {
	random *Random
	index  int
}

func (l *lane) Uint64() uint64 {
	return uint64(l.random.next(l.index))<<32 | uint64(l.random.next(l.index))
}

// Lane returns one lane's stream, for draws that have no batch version.
func (r *Random) Lane(l int) rand.Source {
	r.lanes[l] = lane{r, l}
	return &r.lanes[l]
}

// Uniform fills dst with draws from (0, 1), on a lattice of 2²³ points.
func (r *Random) Uniform(dst []Row) { fillUniform(r, dst) }

// Normal fills dst with standard normal draws, by Box and Muller's transform.
func (r *Random) Normal(dst []Row) {
	if r.hasSpare && len(dst) > 0 {
		dst[0], dst, r.hasSpare = r.pair[1], dst[1:], false
	}
	const inCache = 32
	for len(dst) >= 2 {
		n := min(len(dst)&^1, inCache)
		r.Uniform(dst[:n])
		boxMuller(dst[:n])
		dst = dst[n:]
	}
	if len(dst) == 1 {
		r.Uniform(r.pair[:])
		boxMuller(r.pair[:])
		dst[0], r.hasSpare = r.pair[0], true
	}
}
