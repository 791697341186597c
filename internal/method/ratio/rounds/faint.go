package rounds

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

// CodeFaintMass is the code of the finding that a little mass far away, which simulations cannot weigh, may change a mean or an SD.
const CodeFaintMass = "faint-mass"

// leastShare is what such mass must add to a variance to count. It is low, as the mass is only roughly known.
const leastShare = 0.04

// faintMass has a finding only if there is a sign of such mass.
func (r *run) faintMass(ctx context.Context, source source, p *posterior.Posterior) ([]diagnose.Finding, error) {
	found, err := r.switchedOff(ctx, source, p)
	if len(r.Peak) > 0 {
		theta, _ := temper.Theta(r.Model, r.Peak)
		shifts := make([]float64, len(theta))
		for i, e := range p.Parameters {
			shifts[i] = math.Abs(theta[i]-e.Median) / (e.Upper - e.Lower)
		}
		i := floats.MaxIdx(shifts)
		found = fmt.Sprintf("Narrow peaks far from the main one, as near %s = %.5g, give series much like this one.", p.Parameters[i].Name, theta[i])
	}
	if found == "" {
		return nil, err
	}
	return []diagnose.Finding{{
		Code: CodeFaintMass, Question: "Is there no mass far from the posterior?",
		Found:  found + " Simulations cannot weigh so little mass well, so the mean and the SD may be off.",
		Advice: "Report the median and the interval, narrow the priors, or use the exact method if the model allows it.",
	}}, err
}

// switchedOff looks for a parameter that has no effect where another is zero, as a wave's frequency has none
// without an amplitude. Whatever mass lies near that zero is spread over the first one's whole prior.
// It returns a sentence if that would show in the SD.
func (r *run) switchedOff(ctx context.Context, source source, p *posterior.Posterior) (string, error) {
	type pair struct{ off, idle int }
	var pairs []pair
	var thetas [2][][]float64
	centre := make([]float64, len(p.Parameters))
	for i, e := range p.Parameters {
		centre[i] = e.Median
	}
	for off, e := range p.Parameters {
		own := r.Model.Parameters[off].Prior
		low, high := own.Support()
		if low > 0 || high < 0 {
			continue
		}
		height := math.Exp(own.LogDensity(math.Copysign(e.SD/2, e.Mean)) - own.LogDensity(e.Median) - e.Mean*e.Mean/(2*e.SD*e.SD))
		for idle, other := range p.Parameters {
			prior := r.Model.Parameters[idle].Prior
			narrowing := (prior.Quantile(0.84) - prior.Quantile(0.16)) / 2 / other.SD
			// The mass there grows with the narrowing, and its squared distance with the narrowing's square.
			if share := height / 2 * narrowing * narrowing * narrowing; idle == off || narrowing < 10 || !(share > leastShare) || len(pairs) == k.Lanes {
				continue
			}
			here := slices.Clone(centre)
			here[off] = 0
			there := slices.Clone(here)
			there[idle] = prior.Quantile(0.3)
			pairs, thetas[0], thetas[1] = append(pairs, pair{off, idle}), append(thetas[0], here), append(thetas[1], there)
		}
	}
	if len(pairs) == 0 || r.Budget != 0 && r.Budget-r.Spent < 2*k.Lanes {
		return "", nil
	}
	// The two runs have the same random numbers.
	var runs [2][]k.Row
	var failed []bool
	for i := range runs {
		parts, err := source.Simulate(ctx, r.Executor, k.Key(r.Seed, "switched off", 0), thetas[i], func(int) {})
		if err != nil {
			return "", context.Cause(ctx) // an outside simulator may refuse a zero
		}
		runs[i], failed, r.Spent = k.Rows(parts[0].Cells), parts[0].Failed, r.Spent+k.Lanes
	}
	for lane, pair := range pairs {
		if !failed[lane] && slices.EqualFunc(runs[0], runs[1], func(a, b k.Row) bool { return a[lane] == b[lane] }) {
			off, idle := p.Parameters[pair.off], p.Parameters[pair.idle]
			return fmt.Sprintf("Where %s is 0, %s has no effect, and the posterior lies only %.1f SDs from there. So a little mass is spread over all values of %[2]s.",
				off.Name, idle.Name, math.Abs(off.Mean)/off.SD), nil
		}
	}
	return "", nil
}
