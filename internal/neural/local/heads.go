package local

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

// Heads score θ against summaries, for one goroutine. Each lane has its own θ and its own series.
type Heads struct {
	d, n    int
	weights []float32
	pass    layer.Pass

	// away is θ − μ, and precision holds the normal head's and then a.
	away, deviations, precision, work []k.Row
	// The flexible score is Σ φ(θ)·ψ(x) and a term in x, with φ = (g, b, g²) and ψ = (a²m, 1, −a²/2).
	phi, psi, scores []k.Row
	learning
}

// NewHeads returns the network's heads.
func (n *Network) NewHeads() *Heads {
	d, terms := n.Parameters, n.terms()
	return &Heads{
		d: d, n: terms, weights: n.split(n.Weights).stacks[embedding], pass: layer.Builtin(n.stacks()[embedding]),
		away: make([]k.Row, d), deviations: make([]k.Row, d), precision: make([]k.Row, d+terms), work: make([]k.Row, max(d, terms)+2), psi: make([]k.Row, 2*terms+1),
	}
}

// Embed returns the flexible head's g and b for batches of places, valid until the next call.
func (h *Heads) Embed(places []k.Row) []k.Row {
	return h.pass.Forward(h.weights, places, layer.Predict, nil)
}

// Embedded is the number of Embed's rows for each batch.
func (h *Heads) Embedded() int { return h.n + 1 }

// Normal sets dst to the logarithm of the normal head's density at a whitened
// θ. It returns θ's deviations, which should be independent standard normals.
func (h *Heads) Normal(dst *k.Row, summary, theta []k.Row) []k.Row {
	logPrecision, tilts, product := summary[h.d+h.n:][:h.d], summary[2*(h.d+h.n):], h.work[:1]
	k.Sub(h.away, theta, summary)
	k.Exp(h.precision[:h.d], logPrecision)
	copy(h.deviations, h.away)
	for i := range h.d - 1 {
		later := h.away[i+1:]
		k.Dot(&product[0], later, tilts)
		k.Add(h.deviations[i:i+1], h.deviations[i:], product)
		tilts = tilts[len(later):]
	}
	k.Mul(h.deviations, h.deviations, h.precision)
	k.Dot(&product[0], h.deviations, h.deviations)
	k.Mix(k.One(dst), k.Matrix{Values: []float32{1}}, []float32{-float32(h.d) / 2 * float32(math.Log(2*math.Pi))}, logPrecision)
	k.AddScaled(k.One(dst), k.One(dst), product, -0.5)
	return h.deviations
}

// Flexible sets dst to the flexible head's score.
func (h *Heads) Flexible(dst *k.Row, summary, embedded []k.Row) {
	a, z := h.precision[h.d:], h.work[:h.n]
	k.Exp(a, summary[2*h.d+h.n:])
	k.Sub(z, embedded, summary[h.d:])
	k.Mul(z, z, a)
	k.Dot(dst, z, z)
	k.AddScaled(k.One(dst), embedded[h.n:], k.One(dst), -0.5)
}

// expand sets phi for batches of embedded θ.
func (h *Heads) expand(embedded []k.Row) {
	blocks, size := len(embedded)/(h.n+1), 2*h.n+1
	h.phi = k.Resize(h.phi, blocks*size)
	for b := range blocks {
		phi := h.phi[b*size:][:size]
		copy(phi, embedded[b*(h.n+1):][:h.n+1])
		k.Mul(phi[h.n+1:], phi, phi)
	}
}

// scoreAll sets scores[j] to the flexible score of the expanded θ number j, less offset.
func (h *Heads) scoreAll(offset *k.Row, summary []k.Row) {
	n, size := h.n, 2*h.n+1
	m, squared := summary[h.d:][:n], h.psi[n+1:]
	k.Exp(squared, summary[2*h.d+n:])
	k.Mul(squared, squared, squared)
	k.Mul(h.psi[:n], squared, m)
	k.Fill(h.psi[n:n+1], 1)
	k.Scale(squared, squared, -0.5, 0)
	k.Dot(offset, m, h.psi)
	k.Scale(k.One(offset), k.One(offset), -0.5, 0)
	h.scores = k.Resize(h.scores, len(h.phi)/size*k.Lanes)
	for b := range len(h.phi) / size {
		k.Mix(h.scores[b*k.Lanes:][:k.Lanes], k.ByRows(k.Flat(h.phi[b*size:]), k.Lanes).Transposed(), nil, h.psi)
	}
}

// SetRegion gives LogMean batches of places that are spread as the region is.
func (h *Heads) SetRegion(places []k.Row) { h.expand(h.Embed(places)) }

// LogMean sets dst to the logarithm of the region's mean of exp(Flexible), which turns that score into a log ratio.
func (h *Heads) LogMean(dst *k.Row, summary []k.Row) {
	var top, total [1]k.Row
	h.scoreAll(dst, summary)
	top[0] = h.scores[0]
	k.AddExponentials(&top[0], &total[0], h.scores)
	k.Scale(total[:], total[:], 1/float32(len(h.scores)), 0)
	k.Log(total[:], total[:])
	k.Add(total[:], total[:], top[:])
	k.Add(k.One(dst), k.One(dst), total[:])
}
