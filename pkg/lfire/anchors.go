package lfire

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// anchors hold one candidate's θ side, expanded so that its scores at all of
// them are a matrix product.
type anchors struct {
	// phi has g − centre, its square and b for each batch of anchors.
	phi, psi, scores []k.Row
	centre           []float32
}

// newAnchors takes g from n rows of each batch of places, from first on, and b from the next row.
func newAnchors(places []k.Row, size, first, n int, withB bool) *anchors {
	blocks, width := len(places)/size, 2*n+1
	a := &anchors{phi: make([]k.Row, blocks*width), psi: make([]k.Row, width), scores: make([]k.Row, k.Lanes), centre: make([]float32, n)}
	// Without centring, the expanded square would cancel badly in a zoomed region.
	for i := range a.centre {
		a.centre[i] = k.Total(&places[first+i]) / k.Lanes
	}
	for b := range blocks {
		phi, g := a.phi[b*width:][:width], places[b*size+first:]
		for i, c := range a.centre {
			k.Scale(phi[i:i+1], g[i:], 1, -c)
		}
		k.Mul(phi[n:2*n], phi, phi)
		if withB {
			phi[2*n] = g[n]
		}
	}
	k.Fill(a.psi[2*n:], 1)
	return a
}

// logMean sets dst to the logarithm of the mean over the anchors of exp(score).
func (a *anchors) logMean(dst *k.Row, m, precision []k.Row) {
	n, width := len(m), len(a.psi)
	var rows [4][1]k.Row
	offset, top, total, next := rows[0][:], rows[1][:], rows[2][:], rows[3][:]
	linear, quadratic := a.psi[:n], a.psi[n:2*n]
	k.Mul(quadratic, precision, precision)
	for i, c := range a.centre {
		k.Scale(next, m[i:], 1, -c)
		k.Mul(linear[i:i+1], next, quadratic[i:])
		k.MulAdd(offset, next, linear[i:], offset)
	}
	k.Scale(quadratic, quadratic, -0.5, 0)

	k.Fill(top, -math.MaxFloat32)
	for first := 0; first < len(a.phi); first += width {
		k.Mix(a.scores, k.ByRows(k.Flat(a.phi[first:]), k.Lanes).Transposed(), nil, a.psi)
		k.AddExponentials(&top[0], &total[0], a.scores)
	}
	k.Scale(total, total, float32(width)/float32(len(a.phi)*k.Lanes), 0)
	k.Log(total, total)
	k.Add(total, total, top)
	k.AddScaled(k.One(dst), total, offset, -0.5)
}
