package local

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
)

const (
	// normalWeight is the share of the normal head's loss beside the flexible one's.
	normalWeight = 0.7
	// Beyond this the flexible head's loss grows only slowly, or one wild series would outweigh its batch.
	wild = 14
)

// learning is what the heads need for their slopes.
type learning struct {
	// weight is each lane's share of the loss.
	weight [1]k.Row
	// slope belongs to the summary.
	slope, places, embeddedSlope, psiSlope, phiSlope []k.Row
	transposed                                       *[k.Lanes]k.Row
}

// loss returns both heads' loss and sets slope. Unless gradient is nil, it gets the embedding's slopes.
func (h *Heads) loss(summary []k.Row, b *Batch, rivals []k.Row, gradient []float32) float64 {
	for lane := range k.Lanes {
		if h.weight[0][lane] = 1. / k.Lanes; lane >= b.Count {
			h.weight[0][lane] = 0
		}
	}
	h.slope, h.places = k.Resize(h.slope, len(summary)), append(append(h.places[:0], b.Places...), rivals...)
	loss := h.normalLoss(summary, b.Places) + h.flexibleLoss(summary, h.pass.Forward(h.weights, h.places, layer.Learn, nil))
	if gradient != nil {
		h.pass.Backward(h.embeddedSlope, gradient, false)
	}
	return loss
}

// normalLoss is the negative log density of θ, but grows only slowly for a θ that is far out.
func (h *Heads) normalLoss(summary, theta []k.Row) (loss float64) {
	var logDensity, squares, pull k.Row
	z := h.Normal(&logDensity, summary, theta)
	k.Dot(&squares, z, z)
	far := float64(12 + 2*h.d)
	for lane, weight := range h.weight[0] {
		value, distance := -float64(logDensity[lane]), float64(squares[lane])
		if pull[lane] = normalWeight * weight; distance > far {
			value = far * (1 + math.Log(distance/far)) / 2
			for i := range h.d {
				value -= float64(summary[h.d+h.n+i][lane])
			}
			value += float64(h.d) / 2 * math.Log(2*math.Pi)
			pull[lane] *= float32(far / distance)
		}
		loss += normalWeight * float64(weight) * value
	}
	meanSlope, precisionSlope, tiltSlope := h.slope[:h.d], h.slope[h.d+h.n:][:h.d], h.slope[2*(h.d+h.n):]
	tilts, inner := summary[2*(h.d+h.n):], h.work[:h.d]
	k.MulRow(inner, z, &pull)
	k.Mul(precisionSlope, inner, z)
	for i := range h.d {
		k.AddScaled(precisionSlope[i:i+1], precisionSlope[i:], h.weight[:], -normalWeight)
	}
	k.Mul(inner, inner, h.precision)
	copy(meanSlope, inner)
	for i := range h.d - 1 {
		later := len(h.away) - i - 1
		k.MulRow(tiltSlope[:later], tilts, &inner[i])
		k.Add(meanSlope[i+1:], meanSlope[i+1:], tiltSlope)
		k.MulRow(tiltSlope[:later], h.away[i+1:], &inner[i])
		tilts, tiltSlope = tilts[later:], tiltSlope[later:]
	}
	k.Scale(meanSlope, meanSlope, -1, 0)
	return loss
}

// flexibleLoss is the cross-entropy of picking each series' own θ, the first batch of embedded, from among the rest.
func (h *Heads) flexibleLoss(summary, embedded []k.Row) (loss float64) {
	n, size := h.n, 2*h.n+1
	var rows [4]k.Row
	own, offset, top, total := rows[0:1], rows[1:2], rows[2:3], rows[3:4]
	h.Flexible(&own[0], summary, embedded)
	h.expand(embedded[n+1:])
	h.scoreAll(&offset[0], summary)
	k.Sub(own, own, offset)
	top[0] = own[0]
	k.Fill(total, 1)
	k.AddExponentials(&top[0], &total[0], h.scores)
	// Adding and removing a little flushes tiny terms, whose products would be denormal.
	k.Scale(h.scores, h.scores, 1, 1e-3)
	k.Scale(h.scores, h.scores, 1, -1e-3)
	k.Sub(own, own, top)
	for lane, weight := range h.weight[0] {
		value := math.Log(float64(total[0][lane])) - float64(own[0][lane])
		if value > wild {
			weight, value = weight*float32(wild/value), wild*(1+math.Log(value/wild))
		}
		loss += float64(h.weight[0][lane]) * (value - math.Log(float64(len(h.scores))))
		total[0][lane] = weight / total[0][lane]
	}
	k.MulRow(h.scores, h.scores, &total[0])
	// The slopes of all a lane's scores sum to zero.
	k.Mix(own, k.Matrix{Values: []float32{-1}}, nil, h.scores)

	h.psiSlope, h.phiSlope, h.embeddedSlope = k.Resize(h.psiSlope, size), k.Resize(h.phiSlope, size), k.Resize(h.embeddedSlope, len(embedded))
	if h.transposed == nil {
		h.transposed = new([k.Lanes]k.Row)
	}
	k.MulRow(h.psiSlope[:n+1], embedded, &own[0])
	k.Mul(h.psiSlope[n+1:], h.psiSlope, embedded)
	k.MulRow(h.phiSlope, h.psi, &own[0])
	h.unexpand(h.embeddedSlope, embedded)
	for b := range len(h.phi) / size {
		phi, slopes := h.phi[b*size:][:size], h.scores[b*k.Lanes:][:k.Lanes]
		k.AddMix(h.psiSlope, k.ByRows(k.Flat(phi), k.Lanes), slopes)
		k.Transpose(h.transposed, slopes)
		k.Mix(h.phiSlope, k.ByRows(k.Flat(h.psi), k.Lanes), nil, h.transposed[:])
		h.unexpand(h.embeddedSlope[(b+1)*(n+1):], phi)
	}
	mSlope, aSlope := h.slope[h.d:][:n], h.slope[2*h.d+n:][:n]
	k.Mul(mSlope, h.psiSlope, h.psi[n+1:])
	k.Scale(mSlope, mSlope, -2, 0)
	k.Mul(aSlope, h.psiSlope, h.psi)
	k.MulAdd(aSlope, h.psiSlope[n+1:], h.psi[n+1:], aSlope)
	k.Add(aSlope, aSlope, aSlope)
	return loss
}

// unexpand sets dst to the slopes of g and b, from phiSlope.
func (h *Heads) unexpand(dst, g []k.Row) {
	k.Mul(dst[:h.n], g, h.phiSlope[h.n+1:])
	k.AddScaled(dst[:h.n], h.phiSlope, dst, 2)
	dst[h.n] = h.phiSlope[h.n]
}
