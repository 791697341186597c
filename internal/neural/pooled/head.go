package pooled

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	maxLogPrecision = 8
	// The estimate's own loss has this weight beside the head's.
	estimateWeight = 0.3
)

// head computes the training losses and their slopes.
type head struct {
	parameters, terms int
	// weight is each lane's share of the loss.
	weight [1]k.Row
	// outSlope and embeddedSlope belong to the outputs of the trunk and the embedding.
	outSlope, embeddedSlope []k.Row

	// The score is Σ φ(θ)·ψ(x), with φ = (g, b, g²) and ψ = (a²m, 1, −a²/2).
	phi, psi, phiSlope, psiSlope []k.Row
	scores, scratch              []k.Row
	transposed                   [k.Lanes]k.Row
}

func (h *head) reset(r *Runner, failed [k.Lanes]bool) {
	h.parameters, h.terms = r.Parameters, r.Terms()
	h.outSlope, h.scratch = k.Resize(h.outSlope, 2*h.parameters+2*h.terms), k.Resize(h.scratch, h.terms+2)
	for lane := range k.Lanes {
		if h.weight[0][lane] = 1. / k.Lanes; failed[lane] {
			h.weight[0][lane] = 0
		}
	}
}

// contrast is the cross-entropy of picking each series' own θ among all the
// sample's, less that of guessing.
func (h *head) contrast(summary, embedded []k.Row) float64 {
	n, width := h.terms, 2*h.terms+1
	blocks := len(embedded) / (n + 1)
	m, a, squared := summary[:n], summary[n:], h.scratch[:n]
	h.psi, h.phi, h.scores = k.Resize(h.psi, width), k.Resize(h.phi, blocks*width), k.Resize(h.scores, blocks*k.Lanes)
	k.Mul(squared, a, a)
	k.Mul(h.psi[:n], squared, m)
	k.Fill(h.psi[n:n+1], 1)
	k.Scale(h.psi[n+1:], squared, -0.5, 0)
	for b := range blocks {
		phi := h.phi[b*width:][:width]
		copy(phi, embedded[b*(n+1):][:n+1])
		k.Mul(phi[n+1:], phi, phi)
		k.Mix(h.scores[b*k.Lanes:][:k.Lanes], k.ByRows(k.Flat(phi), k.Lanes).Transposed(), nil, h.psi)
	}
	loss := h.softmax()

	h.psiSlope, h.phiSlope, h.embeddedSlope = k.Resize(h.psiSlope, width), k.Resize(h.phiSlope, width), k.Resize(h.embeddedSlope, len(embedded))
	clear(h.psiSlope)
	for b := range blocks {
		phi, slopes := h.phi[b*width:][:width], h.scores[b*k.Lanes:][:k.Lanes]
		k.AddMix(h.psiSlope, k.ByRows(k.Flat(phi), k.Lanes), slopes)
		k.Transpose(&h.transposed, slopes)
		k.Mix(h.phiSlope, k.ByRows(k.Flat(h.psi), k.Lanes), nil, h.transposed[:])
		into := h.embeddedSlope[b*(n+1):][:n+1]
		k.Mul(into[:n], phi, h.phiSlope[n+1:])
		k.AddScaled(into[:n], h.phiSlope, into, 2)
		into[n] = h.phiSlope[n]
	}
	mSlope, aSlope := h.outSlope[h.parameters:][:n], h.outSlope[h.parameters+n:][:n]
	k.Mul(mSlope, h.psiSlope, squared)
	k.Mul(aSlope, h.psiSlope, h.psi)
	k.MulAdd(aSlope, h.psiSlope[n+1:], h.psi[n+1:], aSlope)
	k.Add(aSlope, aSlope, aSlope)
	return loss
}

// softmax returns the cross-entropy and replaces the scores by its slopes.
func (h *head) softmax() (loss float64) {
	top, total := h.scratch[h.terms:][:1], h.scratch[h.terms+1:]
	for lane, weight := range h.weight[0] {
		loss -= float64(weight) * float64(h.scores[lane][lane])
	}
	top[0], total[0] = h.scores[0], k.Row{}
	k.AddExponentials(&top[0], &total[0], h.scores)
	// Adding and removing a little flushes tiny terms, whose products would be denormal.
	k.Scale(h.scores, h.scores, 1, 1e-3)
	k.Scale(h.scores, h.scores, 1, -1e-3)
	for lane, weight := range h.weight[0] {
		loss += float64(weight) * (float64(top[0][lane]) + math.Log(float64(total[0][lane])/float64(len(h.scores))))
	}
	k.Div(total, h.weight[:], total)
	k.MulRow(h.scores, h.scores, &total[0])
	for lane, weight := range h.weight[0] {
		h.scores[lane][lane] -= weight
	}
	return loss
}

// regress is the negative log density of θ under a Student's t around the
// estimate, whose log precision is the trunk's last outputs. Unlike the
// contrast, it keeps improving however narrow the posterior is.
func (h *head) regress(out, theta []k.Row) (loss float64) {
	const freedom = 8
	last := len(out) - h.parameters
	for i := range h.parameters {
		for lane, weight := range h.weight[0] {
			logPrecision := min(float64(out[last+i][lane]), maxLogPrecision)
			precision, w := math.Exp(logPrecision), estimateWeight*float64(weight)
			z := precision * float64(out[i][lane]-theta[i][lane])
			pull := (freedom + 1) * z / (freedom + z*z)
			loss += w * ((freedom+1)/2.*math.Log(1+z*z/freedom) - logPrecision)
			h.outSlope[i][lane], h.outSlope[last+i][lane] = float32(w*pull*precision), float32(w*(pull*z-1))
		}
	}
	return loss
}
