package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
)

const direReference = "Dinev, T. and Gutmann, M. U. (2018). Dynamic likelihood-free inference via ratio estimation (DIRE). arXiv:1810.09899."

var summaryPhrases = map[string]string{
	"pooled":  "a neural network that was trained on simulations",
	"direnet": "the convolutional network DireNet, trained on simulations from the prior to predict the parameters",
	"jiang":   "a dense neural network, trained on simulations from the prior to predict the parameters",
	"deep":    "a dense neural network with batch normalisation and dropout, trained on simulations from the prior to predict the parameters",
	"manual":  "hand-picked statistics",
}

// method returns what the list of methods says of one, or its name alone.
func (a *Analysis) method(name string) analysis.MethodInfo {
	if i := slices.IndexFunc(a.Description.MethodInfos, func(m analysis.MethodInfo) bool { return m.Name == name }); i >= 0 {
		return a.Description.MethodInfos[i]
	}
	return analysis.MethodInfo{Name: name, Title: name}
}

// An account is a paragraph being written, with what it cites.
type account struct{ sentences, references []string }

func (c *account) add(format string, args ...any) {
	c.sentences = append(c.sentences, fmt.Sprintf(format, args...))
}

func (c *account) describe(m analysis.MethodInfo) {
	c.add("%s", cmp.Or(m.Account, "The method was "+m.Title+"."))
	c.references = append(c.references, m.References...)
}

// methods returns a paragraph for a paper's methods section, and what it cites.
func (a *Analysis) methods() (paragraph string, references []string) {
	r, c := a.Result, &account{references: []string{direReference}}
	c.add("We inferred the parameters of the model %s with DIRE %s, an implementation of dynamic likelihood-free inference via "+
		"ratio estimation (Dinev and Gutmann 2018) and related methods, using the seed %d.", r.Model, r.Version, r.Seed)
	a.describeProblem(c)
	if phrase, ok := summaryPhrases[r.Summary]; ok {
		c.add("Each series was summarised by %s.", phrase)
	}
	if r.Rounds > 1 {
		c.add("It was trained in %d rounds, each after the first on simulations from around the last round's posterior.", r.Rounds)
	}
	a.describeMethods(c)
	c.add("We report posterior means, standard deviations and central 95%% intervals.")
	if len(r.Derived) > 0 {
		c.add("Derived quantities (%s) were computed from the draws.", wording.Listed(namesOf(r.Derived)))
	}
	return strings.Join(c.sentences, " "), c.references
}

func (a *Analysis) describeProblem(c *account) {
	var priors, constants []string
	for _, p := range a.Description.Parameters {
		priors = append(priors, p.Name+" ~ "+p.Prior)
	}
	for _, constant := range a.Description.Constants {
		constants = append(constants, constant.Name+" = "+safecsv.Number(constant.Value))
	}
	if len(priors) > 0 {
		c.add("The priors were %s.", strings.Join(priors, "; "))
	}
	if len(constants) > 0 {
		c.add("We fixed %s.", wording.Listed(constants))
	}
	if inputs := a.inputNames(); len(inputs) > 0 {
		c.add("We took %s as known.", wording.Listed(inputs))
	}
	if len(a.Replicates) > 0 {
		c.add("The %s series shared the parameters, and were independent given them.", wording.Grouped(len(a.All())))
	}
}

// describeMethods tells of the methods in the order in which they ran, and says whose posterior is reported.
func (a *Analysis) describeMethods(c *account) {
	r := a.Result
	v := cmp.Or(r.Verification, &analysis.Verification{})
	first, second := r.Method, ""
	switch v.Status {
	case analysis.Confirmed:
		second = v.Method
	case analysis.Corrected:
		if len(v.Parameters) > 0 {
			first, second = v.Method, r.Method
		}
	case analysis.Unresolved, analysis.Unavailable:
	}
	c.describe(a.method(first))
	if r.Fits > 0 {
		c.add("The regression was fitted at %s parameter values.", wording.Grouped(r.Fits))
	}
	if r.Simulations > 0 && r.Summary != "" {
		c.add("With training and checks, this took %s simulated series.", wording.Grouped(r.Simulations))
	}
	if second != "" {
		c.add("We verified this posterior by a second method.")
		c.describe(a.method(second))
	}
	switch {
	case v.Status == analysis.Confirmed:
		c.add("The two agreed, and we report the first.")
	case second != "":
		c.add("The two differed, and we report the second.")
	case v.Status == analysis.Unresolved:
		c.add("An attempt to verify this posterior by an exact method did not succeed.")
	}
	if r.Acceptance > 0 {
		c.add("The sampler accepted %.0f%% of its proposals and had an effective sample size of %.0f.", 100*r.Acceptance, r.EffectiveSize)
	}
}
