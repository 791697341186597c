package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

// Uninformed asks whether the series told something of each parameter. It goes
// by the information gained, so a posterior that is wide but shifted, or has
// sharp modes far apart, counts as informed.
func Uninformed(p *posterior.Posterior, priors []Prior) Finding {
	// A normal prior gains this many bits when it narrows by a fifth, or shifts by 0.3 SD.
	const hardlyAny = 0.06
	finding := Finding{Code: CodeUninformed, Question: "Did the series tell something about each parameter?"}
	var vague []string
	least, leastName := math.Inf(1), ""
	for i, prior := range priors {
		bits, name := gainedBits(p, i, prior.Draws), p.Parameters[i].Name
		if bits < least {
			least, leastName = bits, name
		}
		if bits < hardlyAny {
			vague = append(vague, fmt.Sprintf("%.2f bits for %s", bits, name))
		}
	}
	if finding.Passed = len(vague) == 0; finding.Passed {
		finding.Found = fmt.Sprintf("Each parameter gained information over its prior: at least %.1f bits, as for %s.", least, leastName)
		return finding
	}
	finding.Found = "The posterior hardly differs from the prior: the information gained is " + wording.Listed(vague) + "."
	finding.Advice = "Such an estimate mostly repeats the prior, so do not report it as a finding. A longer series may tell more."
	return finding
}

// gainedBits returns a marginal's divergence from its prior over a dozen bins of
// equal prior mass. That is a lower bound, and close for a posterior that is wide.
func gainedBits(p *posterior.Posterior, parameter int, priorDraws []float64) float64 {
	const bins = 12
	draws := slices.Sorted(slices.Values(priorDraws))
	var edges, before []float64
	for bin, at := 1, 0; bin < bins; bin++ {
		// An edge lies between two distinct draws, so that whole numbers stay in one bin.
		at = max(at+1, bin*len(draws)/bins)
		for at < len(draws) && draws[at] == draws[at-1] {
			at++
		}
		if at < len(draws) {
			edges, before = append(edges, draws[at-1]/2+draws[at]/2), append(before, float64(at)/float64(len(draws)))
		}
	}
	before, after := append(before, 1), append(p.CDFs(parameter, edges), 1)
	var nats, lastBefore, lastAfter float64
	for i := range before {
		if mass := after[i] - lastAfter; mass > 0 {
			nats += mass * math.Log(mass/(before[i]-lastBefore))
		}
		lastBefore, lastAfter = before[i], after[i]
	}
	// Draws from the prior itself would show this much by chance.
	chance := float64(len(edges)) / (2 * max(p.EffectiveSize(), 100))
	return max(nats-chance, 0) / math.Ln2
}
