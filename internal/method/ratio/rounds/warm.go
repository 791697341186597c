package rounds

import (
	"math"

	"github.com/dire-go/dire/pkg/posterior"
)

// warmStart takes over the windows that an earlier run learned on the same
// series under other priors or constants. They are most of a training's work, and are then held still.
// The search starts from the new prior all the same, so it finds any mode that the old one hid.
func (r *run) warmStart() {
	if r.Earlier != nil && len(r.Earlier.windows) > 0 && r.Budget == 0 {
		r.inherited, r.Borrowed, r.Warm = r.Earlier.windows, r.Earlier.Posterior.Parameters, true
	}
}

// resembles tells whether a posterior is so like an earlier one that what was learned for that serves it.
func resembles(p *posterior.Posterior, earlier []posterior.Estimate) bool {
	const mostSDs, mostWidening = 2, 1.3
	for i, old := range earlier {
		if now := p.Parameters[i]; !(math.Abs(now.Mean-old.Mean) < mostSDs*old.SD && now.SD < mostWidening*old.SD && now.SD > old.SD/2) {
			return false
		}
	}
	return true
}
