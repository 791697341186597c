package rounds

// A gain is what a round changed.
type gain struct {
	// nats is the next region's divergence from the round's own, and shrinking the logarithm of their volumes' ratio.
	nats, shrinking float64
	parameters      int
	// The posterior of one parameter narrowed most, by a factor, and none moved by more than a share of its 80% interval.
	parameter       int
	narrowing, move float64
	// afterFull tells that the round before was a full one. A short one is allowed to have seen less.
	afterFull bool
}

// small tells that the region already suits the posterior.
func (g gain) small() bool { return g.nats < 0.25+0.04*float64(g.parameters) }

// near tells that the region is not far off. A short round would then undo more of a full one than it adds.
func (g gain) near() bool { return g.nats < 2 }

// stalled tells that more short rounds would only jitter.
func (g gain) stalled() bool {
	return g.small() || g.near() && g.shrinking < 0.2 && g.move < 0.6 && g.narrowing < 2
}

func (g gain) narrowed() bool { return g.narrowing >= 1.5 || g.afterFull && g.narrowing >= 1.3 }
func (g gain) moved() bool    { return g.move >= 0.3 || g.afterFull && g.move >= 0.22 }

// settled tells that another round would gain nothing.
func (g gain) settled() bool { return g.small() && !g.narrowed() && !g.moved() }

// confirms tells that even a short round saw nothing that the one before had missed.
func (g gain) confirms() bool { return g.narrowing < 1.08 && g.move < 0.15 }
