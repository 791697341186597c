// Package compare says which of several models the same data support: by their
// evidence where each has one, and else by a classifier on their simulations.
package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline/checks"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// MaxModels is the greatest number of models in one comparison.
const MaxModels = 12

// The codes of a comparison's warnings.
const (
	CodeVaguePriors  = "vague-priors"
	CodeMisfit       = "misfit"
	CodeImprecise    = "imprecise"
	CodeUncalibrated = "uncalibrated"
	CodeNoEvidence   = "no-evidence"
)

// A Candidate is one model with the data as it reads them.
type Candidate struct {
	// Name tells it from the others. It is the model's by default.
	Name   string
	Model  *model.Model
	Series []series.Series
	// Result may be nil. Its evidence is used if every candidate has one.
	Result *analysis.Result
	// Unresolved is the exact method's error, if it tried for a result and failed.
	Unresolved error
}

// Compare returns a rival for each candidate, in order. Of the settings it takes the seed and the budget.
func Compare(ctx context.Context, env method.Environment, settings analysis.Settings, candidates []Candidate) (*analysis.Comparison, error) {
	if err := SameData(candidates); err != nil {
		return nil, err
	}
	c := &analysis.Comparison{Format: analysis.ComparisonFormat, Route: analysis.ByEvidence, Warnings: []analysis.Warning{}}
	logs := make([]float64, len(candidates))
	for i, name := range names(candidates) {
		rival := analysis.Rival{Model: name}
		if r := candidates[i].Result; r != nil && r.LogEvidence != nil {
			rival.LogEvidence, rival.LogEvidenceError, logs[i] = r.LogEvidence, r.LogEvidenceError, *r.LogEvidence
		} else {
			c.Route = analysis.ByClassifier
		}
		if r := candidates[i].Result; r != nil && r.Course != nil {
			rival.PredictiveScore = r.Course.PredictiveScore
		}
		c.Models = append(c.Models, rival)
	}
	if c.Route == analysis.ByClassifier {
		var err error
		if logs, err = classify(ctx, env.Complete(), settings, candidates, c); err != nil {
			return nil, err
		}
	}

	total := floats.LogSumExp(logs)
	for i := range c.Models {
		c.Models[i].Probability = math.Exp(logs[i] - total)
	}
	best, next := firstTwo(logs)
	warnOfCandidates(c, candidates)
	warnOfError(c, best, next)
	warnOfMisfit(c, candidates[best].Result, best)
	warnOfVaguePriors(c, candidates, logs)
	c.Verdict = verdict(c, logs)
	return c, nil
}

// names numbers the candidates that share a name.
func names(candidates []Candidate) []string {
	given := make([]string, len(candidates))
	for i, c := range candidates {
		if given[i] = c.Name; c.Name == "" {
			given[i] = c.Model.Name
		}
	}
	distinct := slices.Clone(given)
	for i, name := range given {
		if slices.Contains(given[:i], name) || slices.Contains(given[i+1:], name) {
			distinct[i] = fmt.Sprintf("%s (%d)", name, i+1)
		}
	}
	return distinct
}

func firstTwo(logs []float64) (best, next int) {
	others := slices.Clone(logs)
	best = floats.MaxIdx(others)
	others[best] = math.Inf(-1)
	return best, floats.MaxIdx(others)
}

// leastFactor is the least Bayes factor that counts as support.
const leastFactor = 3

func verdict(c *analysis.Comparison, logs []float64) string {
	best, next := firstTwo(logs)
	winner, factor := c.Models[best], math.Exp(logs[best]-logs[next])
	var sentence string
	if factor < leastFactor {
		var near []string
		for i, rival := range c.Models {
			if logs[best]-logs[i] < math.Log(leastFactor) {
				near = append(near, rival.Model)
			}
		}
		sentence = fmt.Sprintf("The data do not tell %s apart: the likeliest, %s, has a probability of %s.", wording.Listed(near), winner.Model, chance(winner.Probability))
	} else {
		// The grades are those of Kass and Raftery (1995).
		strength := "moderately"
		if factor >= 150 {
			strength = "very strongly"
		} else if factor >= 20 {
			strength = "strongly"
		}
		sentence = fmt.Sprintf("The data %s favour %s over %s: its probability is %s.", strength, winner.Model, c.Models[next].Model, chance(winner.Probability))
	}
	if len(c.Warnings) > 0 {
		sentence += " Read the warnings before you rely on this."
	}
	return sentence
}

func chance(probability float64) string {
	if probability > 0.99 {
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", 100*probability)
}

func warn(c *analysis.Comparison, code, message string) {
	c.Warnings = append(c.Warnings, analysis.Warning{Code: code, Message: message})
}

func warnOfCandidates(c *analysis.Comparison, candidates []Candidate) {
	for i, candidate := range candidates {
		if candidate.Unresolved != nil {
			warn(c, CodeNoEvidence, fmt.Sprintf("A classifier decided, since for %s %v.", c.Models[i].Model, candidate.Unresolved))
		}
		if f := checks.UnevenTimes(candidate.Model, candidate.Series); f.Found != "" {
			warn(c, f.Code, fmt.Sprintf("This concerns %s. %s %s", c.Models[i].Model, f.Found, f.Advice))
		}
	}
}

func warnOfError(c *analysis.Comparison, best, next int) {
	if c.Route != analysis.ByEvidence {
		return
	}
	a, b := c.Models[best], c.Models[next]
	if lead, sd := *a.LogEvidence-*b.LogEvidence, math.Hypot(a.LogEvidenceError, b.LogEvidenceError); sd > 0.3 && lead < math.Log(leastFactor)+3*sd {
		warn(c, CodeImprecise, fmt.Sprintf("The log evidence of %s leads by %.1f with an error of %.1f, so another seed may change the verdict. Compare again with other seeds.", a.Model, lead, sd))
	}
}

func warnOfMisfit(c *analysis.Comparison, r *analysis.Result, best int) {
	if r == nil || r.Checks == nil {
		return
	}
	if i := slices.IndexFunc(r.Checks.Findings, diagnose.Finding.BlamesModel); i >= 0 {
		warn(c, CodeMisfit, fmt.Sprintf("Even the likeliest model, %s, does not fit the data in every way. %s The best of these models need not be a good one.",
			c.Models[best].Model, r.Checks.Findings[i].Found))
	}
}
