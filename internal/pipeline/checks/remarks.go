package checks

import (
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// remarks returns the findings that are listed only when there is something to say.
func (c *checker) remarks() (findings []diagnose.Finding) {
	for _, f := range []diagnose.Finding{modes(&c.result.Posterior), UnevenTimes(c.Model, c.all), c.undefined()} {
		if f.Found != "" {
			findings = append(findings, f)
		}
	}
	return findings
}

func modes(p *posterior.Posterior) diagnose.Finding {
	if len(p.Modes) < 2 {
		return diagnose.Finding{}
	}
	// The modes are told by the parameter in which they lie furthest apart.
	telling, widest := 0, 0.0
	for i, whole := range p.Parameters {
		within := 0.0
		for _, mode := range p.Modes {
			within += mode.Mass * mode.Parameters[i].SD
		}
		if apart := whole.SD / within; apart > widest {
			telling, widest = i, apart
		}
	}
	var parts []string
	for _, mode := range p.Modes {
		e := mode.Parameters[telling]
		parts = append(parts, fmt.Sprintf("%.0f%% near %s", 100*mode.Mass, wording.Rounded(e.Mean, e.SD, 1)))
	}
	return diagnose.Finding{
		Code: diagnose.CodeModes, Question: "Is the posterior in one piece?",
		Found:  fmt.Sprintf("The posterior has %d separate modes: for %s, %s.", len(parts), p.Parameters[telling].Name, wording.Listed(parts)),
		Advice: "The mean may lie between them, where there is no mass, so report each mode. If only one makes sense, narrow the priors or add a constraint.",
	}
}

// label names a column as figures do.
func (c *checker) label(column int) string {
	if column < 0 || column >= len(c.all[0].Columns) {
		return "the series"
	}
	return c.all[0].Label(column)
}

// ofSeries names a series within a sentence, when there are several.
func ofSeries(all []series.Series, index int) string {
	if len(all) == 1 {
		return ""
	}
	return " of series “" + series.Names(all)[index] + "”"
}

func (c *checker) undefined() diagnose.Finding {
	var parts []string
	for _, name := range c.Model.Derived {
		if i := slices.IndexFunc(c.result.Derived, func(e posterior.Estimate) bool { return e.Name == name }); i < 0 {
			parts = append(parts, name+" has no finite value anywhere in the posterior")
		} else if share := c.result.Derived[i].Undefined; share > 0.001 {
			parts = append(parts, fmt.Sprintf("%s has no finite value in %.2g%% of the posterior", name, min(100*share, 99)))
		}
	}
	if len(parts) == 0 {
		return diagnose.Finding{}
	}
	return diagnose.Finding{
		Code: diagnose.CodeUndefined, Question: "Does each derived quantity have a value?",
		Found:  "Among the derived quantities, " + wording.Listed(parts) + ".",
		Advice: "An estimate describes only the part where there is a value. Look in the formula for a division by zero, or a root or logarithm of a negative number.",
	}
}

func priorsToCheck(m *model.Model) []diagnose.Prior {
	var constrained [][]float64
	if m.Allows != nil {
		constrained = lattice.Prior(m, 1024)
	}
	priors := make([]diagnose.Prior, len(m.Parameters))
	for i, p := range m.Parameters {
		priors[i] = priorToCheck(p.Prior)
		if constrained != nil {
			priors[i].Draws = matrix.Column(constrained, i)
		}
	}
	return priors
}

func priorToCheck(p model.Prior) diagnose.Prior {
	const draws = 240
	// The two ends keep a prior that is nearly all at one value from seeming to have no other.
	prior := diagnose.Prior{CDF: p.CDF, Draws: []float64{p.Quantile(0), p.Quantile(1)}}
	for j := range draws {
		prior.Draws = append(prior.Draws, p.Quantile((float64(j)+0.5)/draws))
	}
	low, high := p.Support()
	diesAway := func(end float64) bool { return math.IsInf(end, 0) || math.Exp(p.LogDensity(end)) == 0 }
	prior.LowTail, prior.HighTail = diesAway(low), diesAway(high)
	for _, bound := range []float64{low, high} {
		// Beyond zero lies another sign, which a rate or an SD cannot have, and a few whole numbers are mere labels.
		if natural := bound == 0 || p.Family == model.Beta || p.Whole() && high-low < 4; !natural && !math.IsInf(bound, 0) {
			prior.Bounds = append(prior.Bounds, bound)
		}
	}
	return prior
}
