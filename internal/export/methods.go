package export

import (
	"fmt"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
)

// A work is a publication as the text cites it and as the list of references has it.
type work struct{ citation, reference string }

var (
	dinev = work{"Dinev and Gutmann 2018", "Dinev, T. and Gutmann, M. U. (2018). Dynamic likelihood-free inference via ratio " +
		"estimation (DIRE). arXiv:1810.09899."}
	thomas = work{"Thomas et al. 2022", "Thomas, O., Dutta, R., Corander, J., Kaski, S. and Gutmann, M. U. (2022). Likelihood-free " +
		"inference by ratio estimation. Bayesian Analysis 17(1), 1–31."}
	friedman = work{"Friedman et al. 2010", "Friedman, J., Hastie, T. and Tibshirani, R. (2010). Regularization paths for generalized " +
		"linear models via coordinate descent. Journal of Statistical Software 33(1), 1–22."}
	wood = work{"Wood 2010", "Wood, S. N. (2010). Statistical inference for noisy nonlinear ecological dynamic systems. " +
		"Nature 466, 1102–1104."}
	fearnhead = work{"Fearnhead and Prangle 2012", "Fearnhead, P. and Prangle, D. (2012). Constructing summary statistics for " +
		"approximate Bayesian computation: semi-automatic approximate Bayesian computation. " +
		"Journal of the Royal Statistical Society B 74(3), 419–474."}
)

var summaryPhrases = map[string]string{
	"pooled":  "a neural network that averages over time, trained on simulations from the prior",
	"direnet": "the convolutional network DireNet, trained on simulations from the prior to predict the parameters",
	"jiang":   "a dense neural network, trained on simulations from the prior to predict the parameters",
	"deep":    "a dense neural network with batch normalisation and dropout, trained on simulations from the prior to predict the parameters",
	"manual":  "hand-picked statistics",
}

// methods returns a paragraph for a paper's methods section, and what it cites.
func (a *Analysis) methods() (paragraph string, references []string) {
	cite := func(w work) string {
		references = append(references, w.reference)
		return w.citation
	}
	r := a.Result
	var priors []string
	for _, p := range a.Description.Parameters {
		priors = append(priors, p.Name+" ~ "+p.Prior)
	}
	sentences := []string{fmt.Sprintf("We inferred the parameters of the model %s with DIRE %s, an implementation of dynamic "+
		"likelihood-free inference via ratio estimation (%s) and related methods, using the seed %d.", r.Model, r.Version, cite(dinev), r.Seed)}
	add := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if len(priors) > 0 {
		add("The priors were %s.", strings.Join(priors, "; "))
	}
	var constants []string
	for _, c := range a.Description.Constants {
		constants = append(constants, c.Name+" = "+safecsv.Number(c.Value))
	}
	if len(constants) > 0 {
		add("We fixed %s.", wording.Listed(constants))
	}
	if phrase, ok := summaryPhrases[r.Summary]; ok {
		add("Each series was summarised by %s.", phrase)
	}
	switch r.Method {
	case analysis.Synthetic:
		add("The posterior was sampled by Markov chain Monte Carlo with a synthetic likelihood (%s).", cite(wood))
	case analysis.ABC:
		add("The posterior was sampled by Markov chain Monte Carlo with semi-automatic approximate Bayesian computation (%s).", cite(fearnhead))
	default:
		reference, posterior := "simulations from the whole prior", "this ratio"
		if r.Summary == "pooled" && a.Settings.Grid == 0 {
			reference, posterior = "a common reference sample that covers the posterior", "this ratio, interpolated between those values"
		}
		add("At each of %s parameter values, the likelihood was estimated, up to a constant, as a density ratio (%s): an L1-penalised "+
			"logistic regression (%s), with the penalty chosen by ten-fold cross-validation, distinguished simulations at that value from %s. "+
			"The posterior is proportional to the prior times %s.", wording.Grouped(r.Fits), cite(thomas), cite(friedman), reference, posterior)
	}
	if r.Acceptance > 0 {
		add("The chain accepted %.0f%% of its proposals and had an effective sample size of %.0f.", 100*r.Acceptance, r.EffectiveSize)
	}
	add("We report posterior means, standard deviations and central 95%% intervals.")
	return strings.Join(sentences, " "), references
}
