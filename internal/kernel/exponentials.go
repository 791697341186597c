package kernel

// AddExponentials adds Σ exp(scores[j]) to the sum total·exp(top), raising top
// to the largest score so that nothing overflows. It leaves exp(score − top) in scores.
func AddExponentials(top, total *Row, scores []Row) {
	fade := [1]Row{*top}
	highest(top, scores)
	Sub(fade[:], fade[:], One(top))
	Exp(fade[:], fade[:])
	Mul(One(total), One(total), fade[:])
	SubRow(scores, scores, top)
	Exp(scores, scores)
	AddMix(One(total), Matrix{Values: []float32{1}}, scores)
}
