// Package checks tells whether to trust a method's answer, by simulating from the prior and the posterior.
package checks

import (
	"context"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

// A checker checks one answer.
type checker struct {
	method.Setup
	answer *method.Answer
	result *analysis.Result
	// all is every series, and observed those among them that are simulated.
	all, observed []series.Series
	// exact says that the exact method gave the posterior, or confirmed it.
	exact bool
	// columns is how many of the first columns have their simulated values kept.
	columns int
	plan    plan
}

// Add adds the checks to an answer's result, and a warning for each that did
// not pass. A result without a course gets an approximate one.
func Add(ctx context.Context, setup method.Setup, answer *method.Answer, observed []series.Series) error {
	r := answer.Result
	c := &checker{Setup: setup, answer: answer, result: r, all: observed, observed: affordable(observed), exact: r.Method == analysis.Exact}
	if v := r.Verification; v != nil && (v.Status == analysis.Confirmed || v.Status == analysis.Corrected) {
		c.exact = true
	}
	c.columns, c.plan = c.keptColumns(), c.newPlan()

	simulated, err := c.simulate(ctx)
	if err != nil {
		return err
	}
	findings, err := c.judge(ctx, simulated)
	if err != nil {
		return err
	}
	r.Checks = &analysis.Checks{Findings: findings}
	r.Checks.Trust, r.Checks.Verdict = diagnose.Verdict(findings)
	for _, f := range findings {
		// A check that was skipped without advice was skipped for another's failure.
		if f.Failed() || f.Skipped && f.Advice != "" {
			r.Warnings = append(r.Warnings, analysis.Warning{Code: f.Code, Message: strings.TrimSpace(f.Found + " " + f.Advice)})
		}
	}
	return c.addCourse(ctx, simulated.posterior)
}

// judge returns the findings: those on the model's fit, then on the priors, and then on the computation.
func (c *checker) judge(ctx context.Context, simulated simulations) ([]diagnose.Finding, error) {
	fit, err := c.fit(simulated)
	if err != nil {
		return nil, err
	}
	failures, err := c.failures(ctx, simulated)
	if err != nil {
		return nil, err
	}
	priors := priorsToCheck(c.Model)
	edge, informed := diagnose.PriorEdge(&c.result.Posterior, priors), diagnose.Uninformed(&c.result.Posterior, priors)
	if c.collapsed() || anyFailed(fit, diagnose.CodeNotFound, diagnose.CodePrecision) {
		const why = "It takes a posterior that was found and resolved."
		if informed = informed.Skip(why, ""); edge.Passed {
			edge = edge.Skip(why, "")
		}
	}
	if fit[0].Failed() && edge.Failed() {
		fit[0].Advice += " Wider priors may help too, as the posterior lies at their edge."
	}

	own := c.answer.Findings
	if anyFailed(fit, diagnose.CodeNoNoise) { // no other advice can help
		fit[0].Advice, own = "", skipAll(own, "It takes a model with noise.")
	}

	findings := append(fit, edge, informed)
	if resolution, known := c.resolution(); known {
		findings = append(findings, resolution)
	}
	return slices.Concat(findings, []diagnose.Finding{failures}, own, c.remarks()), nil
}

func anyFailed(findings []diagnose.Finding, codes ...string) bool {
	return slices.ContainsFunc(findings, func(f diagnose.Finding) bool { return f.Failed() && slices.Contains(codes, f.Code) })
}
