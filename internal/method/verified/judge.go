package verified

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

// The most by which a confirmed posterior differs from the exact one.
const (
	mostShift   = 0.2  // of a mean, in exact SDs
	mostStretch = 0.15 // of an SD, as a share of the exact one
	mostMass    = 0.1  // of a mode's probability
	// farShift is the shift beyond which a summary's blur no longer explains a difference.
	farShift = 1.0
)

// alone returns DIRE's answer when the exact method gave none, for the reason given.
func alone(dire attempt, status analysis.Status, reason error) (*method.Answer, error) {
	if dire.err != nil {
		if status == analysis.Unresolved {
			return nil, fmt.Errorf("%w; the exact method found no posterior either (%w)", dire.err, reason)
		}
		return nil, dire.err
	}
	outcome := pick(status == analysis.Unresolved, "did not resolve the posterior", "does not apply")
	dire.Result.Verification = &analysis.Verification{Status: status, Reason: fmt.Sprintf("The exact method %s: %v. DIRE's posterior stands.", outcome, reason)}
	return dire.Answer, nil
}

// judge returns the answer when the exact method has resolved the posterior.
func judge(m *model.Model, dire attempt, truth *method.Answer) *method.Answer {
	exact := truth.Result
	if dire.err != nil {
		exact.Verification = &analysis.Verification{Status: analysis.Corrected, Method: analysis.LFIRE,
			Reason: fmt.Sprintf("This is the exact posterior, since DIRE alone gave none (%v).", dire.err)}
		return truth
	}
	own := dire.Result
	own.Describe(m)
	exact.Describe(m)
	differences, shift := differ(&own.Posterior, &exact.Posterior)
	if len(differences) == 0 {
		own.Verification = verification(m, analysis.Confirmed, exact, fmt.Sprintf(
			"Every mean is within %v SD of the exact one, and every SD within %.0f%%.", mostShift, 100*mostStretch))
		own.LogEvidence, own.LogEvidenceError, own.Course = exact.LogEvidence, exact.LogEvidenceError, exact.Course
		// The exact posterior has settled what DIRE's tests of itself left in doubt.
		dire.Findings, dire.Unresolved = append(slices.DeleteFunc(dire.Findings, func(f diagnose.Finding) bool { return !f.Passed }), truth.Findings...), false
		return dire.Answer
	}
	exact.Verification = verification(m, analysis.Corrected, own, "DIRE alone "+listed(differences)+". "+suggestion(dire.Answer, exact, shift))
	exact.Summary, exact.Fits, exact.StoredFits, exact.Rounds = own.Summary, own.Fits, own.StoredFits, own.Rounds
	exact.Simulations += own.Simulations
	return truth
}

// verification keeps the posterior that is not the answer.
func verification(m *model.Model, status analysis.Status, other *analysis.Result, reason string) *analysis.Verification {
	other.Smooth(m)
	return &analysis.Verification{
		Status: status, Reason: reason, Method: other.Method, Parameters: other.Parameters, Derived: other.Derived, Marginals: other.Marginals,
	}
}

// differ says how DIRE's posterior departs from the exact one, the largest
// departure first, and gives the largest shift of a mean in exact SDs.
func differ(dire, exact *posterior.Posterior) (differences []string, shift float64) {
	type departure struct {
		text string
		size float64 // as a multiple of what is allowed
	}
	var found []departure
	ours := slices.Concat(dire.Parameters, dire.Derived)
	for _, want := range slices.Concat(exact.Parameters, exact.Derived) {
		i := slices.IndexFunc(ours, func(e posterior.Estimate) bool { return e.Name == want.Name })
		if i < 0 {
			found = append(found, departure{"has no value for " + want.Name, math.Inf(1)})
			continue
		}
		got := ours[i]
		// A quantity that does not vary has an SD of rounding errors alone.
		if rounding := 1e-9 * math.Abs(want.Mean); want.SD <= rounding {
			if math.Abs(got.Mean-want.Mean)+got.SD > 10*rounding {
				found = append(found, departure{"is unsure of " + want.Name + ", which the data fix", math.Inf(1)})
			}
			continue
		}
		off, ratio := math.Abs(got.Mean-want.Mean)/want.SD, got.SD/want.SD
		switch shift = max(shift, off); {
		case off > mostShift && off/mostShift >= math.Abs(ratio-1)/mostStretch:
			found = append(found, departure{fmt.Sprintf("puts %s %s SD too %s", want.Name, rounded(off), pick(got.Mean > want.Mean, "high", "low")), off / mostShift})
		case math.Abs(ratio-1) > mostStretch:
			found = append(found, departure{fmt.Sprintf("gives %s %s times its SD", want.Name, rounded(ratio)), math.Abs(ratio-1) / mostStretch})
		}
	}
	if !sameModes(dire, exact) {
		found = append(found, departure{"does not weigh the modes as the exact method does", math.Inf(1)})
	}
	slices.SortStableFunc(found, func(a, b departure) int { return cmp.Compare(b.size, a.size) })
	for _, d := range found {
		differences = append(differences, d.text)
	}
	return differences, shift
}

// sameModes tells whether each posterior puts about as much as the other where either has a mode.
func sameModes(a, b *posterior.Posterior) bool {
	for _, mode := range slices.Concat(a.Modes, b.Modes) {
		inA, inB := massAt(a, mode), massAt(b, mode)
		if math.Abs(inA-inB) > mostMass || min(inA, inB) < max(inA, inB)/3 {
			return false
		}
	}
	return true
}

// massAt returns the probability of the box that a mode's intervals span.
func massAt(p *posterior.Posterior, mode posterior.Mode) (mass float64) {
	for j, node := range p.Nodes {
		inside := true
		for i, e := range mode.Parameters {
			inside = inside && node[i] >= e.Lower && node[i] <= e.Upper
		}
		if inside {
			mass += math.Exp(p.LogWeights[j])
		}
	}
	return mass
}

// suggestion says what a difference means.
func suggestion(dire *method.Answer, exact *analysis.Result, shift float64) string {
	switch {
	case dire.Unresolved || slices.ContainsFunc(dire.Findings, diagnose.Finding.Failed):
		return "DIRE's own tests also showed that it had not found the posterior. The exact one is not affected."
	case shift > farShift:
		return "So large a difference means that DIRE's summary missed something in this series. That happens most where the model fits imperfectly, so look at the fit and the residuals."
	case slices.ContainsFunc(exact.Parameters, func(e posterior.Estimate) bool { return e.SD > (e.Upper-e.Lower)/2 }):
		return "A little mass far from the rest makes an exact SD large, so the intervals say more than the SDs."
	}
	return "A difference of this size is usual: DIRE's summary loses a little of what the series says."
}

func listed(differences []string) string {
	const most = 3
	if more := len(differences) - most; more > 0 {
		differences = append(differences[:most:most], fmt.Sprintf("differs in %d more", more))
	}
	return wording.Listed(differences)
}

func rounded(x float64) string { return fmt.Sprintf(pick(x < 10, "%.2f", "%.0f"), x) }

func pick(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}
