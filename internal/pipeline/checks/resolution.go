package checks

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/network"
)

// resolution asks whether the posterior is computed precisely enough. It reports false when there is nothing to judge by.
func (c *checker) resolution() (diagnose.Finding, bool) {
	finding, known := diagnose.Unresolved(&c.result.Posterior, !c.answer.Unresolved && !c.collapsed())
	switch {
	case c.collapsed():
		finding.Found = fmt.Sprintf("The posterior rests on an effective sample size of %.0f, so its mean and width are rough.", c.effectiveSize())
		finding.Advice = c.howToFind()
	case c.answer.Unresolved:
		finding.Advice = c.howToFind()
	case finding.Failed() && c.result.Method == analysis.Exact:
		finding.Advice = "Infer again with other seeds, and average the means."
	}
	return finding, known
}

func (c *checker) effectiveSize() float64 {
	return cmp.Or(c.result.EffectiveSize, c.result.Posterior.EffectiveSize())
}

// collapsed tells whether too few nodes carry the posterior. A grid needs fewer than random draws do.
func (c *checker) collapsed() bool {
	if c.onGrid() {
		return c.effectiveSize() < min(10, math.Pow(3, float64(len(c.Model.Parameters))))
	}
	return c.effectiveSize() < 50
}

func (c *checker) onGrid() bool {
	return c.result.Method == analysis.LFIRE && (c.Settings.Grid > 0 || c.Settings.Summary != "" && c.Settings.Summary != network.Pooled)
}

// tooCoarse says what is finer than the simulations' single precision, if anything is.
func (c *checker) tooCoarse() error {
	if err := c.Model.CheckPrecision(c.observed...); err != nil || c.collapsed() {
		return err
	}
	var means, sds []float64
	for _, e := range c.result.Parameters {
		means, sds = append(means, e.Mean), append(sds, e.SD)
	}
	return c.Model.CheckResolution(means, sds)
}
