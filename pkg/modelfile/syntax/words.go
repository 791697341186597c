package syntax

import (
	"slices"
	"strings"
)

// A Word is part of the language's vocabulary.
type Word struct{ Name, About string }

func has(words []Word, name string) bool {
	return slices.ContainsFunc(words, func(w Word) bool { return w.Name == name })
}

// Keys returns the top-level keys of a model file.
func Keys() []Word {
	return []Word{
		{"name", "the model's name"}, {"title", "a heading for it"}, {"about", "a sentence about it"},
		{"parameters", "the unknowns, each with its prior"}, {"constraints", "comparisons that the parameters must meet"},
		{"example", "typical values of the parameters"}, {"constants", "known numbers"}, {"define", "names for expressions"},
		{"derived", "expressions of parameters, reported like them"}, {"inputs", "data columns that drive the model"},
		{"time", "the data column that gives t"}, {"start", "the t of the starting state"}, {"given", "how many first rows are taken as known"},
		{"state", "the hidden variables, each with its starting value"}, {"step", "assignments that move the state by one step"},
		{"reactions", "what changes, and at what rate"}, {"derivatives", "each variable's rate of change"},
		{"noise", "with derivatives: the size of each variable's noise"}, {"events", "changes of the state at known times"},
		{"method", "with reactions: exact or tau-leaping"}, {"interval", "the time between two rows"}, {"dt", "the longest time step"},
		{"tolerance", "with derivatives: the relative error allowed"}, {"max_events", "with reactions: events after which a run fails"},
		{"first_row", "intervals from the start to the first row"}, {"observe", "the series' columns, each with its expression"},
		{"columns", "the columns of an outside simulator"}, {"rows", "the usual length of a series"},
		{"sample", "times and inputs for simulations without a file"}, {"values", "counts, zero-mean or other"}, {"format", "the version of this language"},
	}
}

var (
	priors = usages(`uniform(low, high); loguniform(low, high); normal(mean, sd); lognormal(meanlog, sdlog); gamma(shape, rate); beta(a, b);
		halfnormal(sd); cauchy(centre, scale); halfcauchy(scale); student_t(df, centre, scale); laplace(centre, scale); exponential(rate);
		inverse_gamma(shape, scale); integer(low, high); truncated(prior, low, high)`)
	functions = usages(`normal(mean, sd); lognormal(meanlog, sdlog); poisson(mean); binomial(n, p); negative_binomial(mean, size); uniform(low, high);
		exponential(rate); gamma(shape, rate); beta(a, b); student_t(df); exp(x); log(x); log10(x); log1p(x); sqrt(x); abs(x); pow(a, b);
		floor(x); ceil(x); round(x); min(a, b); max(a, b); sin(x); cos(x); tan(x); tanh(x); logistic(x); logit(x);
		if(condition, then, otherwise); sum(vector); previous(x); given(column, row)`)
	keywords   = []Word{{"t", "the time"}, {"pi", "3.14159…"}, {"and", "both hold"}, {"or", "either holds"}, {"not", "it does not hold"}}
	eventWords = []Word{{"at", "at 0, 12"}, {"every", "at 0 every 12"}, {"until", "at 0 every 12 until 48"}, {"rows", "at rows: after each row"}}
	choices    = map[string][]Word{
		"method": {{"exact", "every event"}, {"tau-leaping", "many events in each step"}},
		"values": {{"counts", "whole and not negative"}, {"zero-mean", "varying around zero"}, {"other", "any values"}},
	}
)

// Priors returns what may stand after a parameter, each with its usage.
func Priors() []Word { return slices.Clone(priors) }

// Functions returns what an expression may call, each with its usage.
func Functions() []Word { return slices.Clone(functions) }

func usages(list string) (words []Word) {
	for usage := range strings.SplitSeq(list, ";") {
		usage = strings.TrimSpace(usage)
		name, _, _ := strings.Cut(usage, "(")
		words = append(words, Word{name, usage})
	}
	return words
}
