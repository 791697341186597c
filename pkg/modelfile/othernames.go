package modelfile

import (
	"cmp"
	"strings"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

// What R, Stan and BUGS call things, and what to write here.

// byName gives each of several names, with spaces between, their text.
func byName(texts map[string]string) map[string]string {
	all := map[string]string{}
	for names, text := range texts {
		for name := range strings.FieldsSeq(names) {
			all[name] = text
		}
	}
	return all
}

var (
	otherDistributions = byName(map[string]string{
		"N rnorm gauss": "`normal(mean, sd)`", "std_normal": "`normal(0, 1)`",
		"dnorm":  "`normal(mean, sd)`, with an SD and not a precision: `1 / sqrt(tau)`",
		"rlnorm": "`lognormal(meanlog, sdlog)`", "dlnorm": "`lognormal(meanlog, sdlog)`, with an SD and not a precision",
		"U dunif runif": "`uniform(low, high)`", "dgamma rgamma": "`gamma(shape, rate)`", "dbeta rbeta": "`beta(a, b)`",
		"dexp rexp": "`exponential(rate)`", "chi_square dchisq rchisq": "`gamma(df / 2, 0.5)`",
	})
	otherPriors = byName(map[string]string{
		"inv_gamma": "`inverse_gamma(shape, scale)`", "double_exponential ddexp": "`laplace(centre, scale)`", "dcauchy": "`cauchy(centre, scale)`",
		"t dt": "`student_t(df, centre, scale)`", "discrete_uniform": "`integer(low, high)`", "bernoulli dbern": "`integer(0, 1)`, if both are as likely",
	})
	otherFunctions = byName(map[string]string{
		"ln": "`log(x)`", "log2": "`log(x) / log(2)`", "expm1": "`exp(x) - 1`", "square": "`x^2`", "inv": "`1 / x`", "fabs": "`abs(x)`", "ceiling": "`ceil(x)`",
		"pmax fmax": "`max(a, b)`", "pmin fmin": "`min(a, b)`", "fmod": "`a % b`", "pi": "`pi`", "mean": "`sum(x) / n`", "step": "`(x >= 0)`",
		"ifelse if_else where": "`if(condition, then, otherwise)`", "expit sigmoid inv_logit ilogit plogis": "`logistic(x)`", "qlogis": "`logit(x)`",
		"c": "a list as `[1, 2, 3]`, and an event's times as `at 1, 2, 3`", "seq": "an event's times as `at 5 every 10 until 45`",
		"dpois rpois": "`poisson(mean)`", "poisson_log": "`poisson(exp(x))`", "dbin dbinom rbinom": "`binomial(n, p)`", "binomial_logit": "`binomial(n, logistic(x))`",
		"bernoulli dbern": "`binomial(1, p)`", "bernoulli_logit": "`binomial(1, logistic(x))`", "beta_binomial": "`binomial(n, beta(a, b))`",
		"neg_binomial_2 negbin negbinom negbinomial nbinom dnbinom rnbinom": "`negative_binomial(mean, size)`",
		"neg_binomial_2_log": "`negative_binomial(exp(x), size)`", "neg_binomial": "`negative_binomial(mean, size)`; from Stan's arguments, `negative_binomial(alpha / beta, alpha)`",
		"t dt rt student": "`centre + scale * student_t(df)`", "cauchy rcauchy": "`centre + scale * student_t(1)`",
		"laplace double_exponential": "`centre + scale * (exponential(1) - exponential(1))`", "weibull rweibull": "`scale * exponential(1)^(1 / shape)`",
		"halfnormal": "`abs(normal(0, sd))`", "truncated": "`max(low, DRAW)` for values that are censored; only a prior can be truncated",
	})
	// longerCalls are for functions that take more arguments elsewhere.
	longerCalls = map[string]string{
		"student_t": "centre + scale * student_t(df)", "log": "log(x) / log(base)", "min": "min(a, min(b, c))", "max": "max(a, max(b, c))",
	}
	otherKeys = map[string]string{
		"priors": "parameters", "prior": "parameters", "params": "parameters", "data": "constants` or `inputs", "covariates": "inputs",
		"init": "state", "initial": "state", "likelihood": "observe", "observations": "observe", "ode": "derivatives", "odes": "derivatives",
		"transformed parameters": "define", "transformed data": "constants", "generated quantities": "derived",
	}
)

func suggestFunction(name string) string {
	name = strings.TrimSuffix(name, "_rng")
	if _, known := functions[name]; known {
		return "write " + usage(name)
	}
	return translate(name, otherFunctions, syntax.Functions())
}

func suggestPrior(name string) string {
	plain := strings.ToLower(strings.ReplaceAll(name, "_", ""))
	if arguments := model.Family(plain).Arguments(); arguments != nil {
		return "write `" + plain + "(" + strings.Join(arguments, ", ") + ")`"
	}
	return translate(name, otherPriors, syntax.Priors())
}

func translate(name string, others map[string]string, ours []syntax.Word) string {
	if text := cmp.Or(others[name], otherDistributions[name]); text != "" {
		return "write " + text
	}
	return suggestAmong(name, wordNames(ours))
}

func suggestKey(key string) string {
	if ours := otherKeys[strings.ReplaceAll(key, "_", " ")]; ours != "" {
		return "here it is called `" + ours + "`"
	}
	return suggest(key, topKeys, "indent it if it belongs to the section above, or use one of "+strings.Join(topKeys, ", "))
}
