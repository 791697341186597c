package modelfile

import (
	"strings"
	"testing"
)

func TestHabitsFromOtherLanguagesAreCorrected(t *testing.T) {
	const observed, state = "\nobserve:\n  y: a", "state: {x: 1}\n"
	for text, want := range map[string]string{
		"  b ~ normal(0, 1) T[0, ];" + observed:                "line 3, column 20: this is not how bounds are written",
		"  b ~ normal(0, 1); // the mean" + observed:           "line 3, column 21: this is no comment",
		"  real<lower=0> b;" + observed:                        "line 3, column 3: a name needs no type",
		"  b ~ gamma(2, scale = 3)" + observed:                 "line 3, column 16: arguments have no names",
		"  sigma.obs ~ halfnormal(1)" + observed:               "write `sigma_obs`",
		"  b[1:3] ~ normal(0, 1)" + observed:                   "write `b[3]`",
		"  b ~ Half_Cauchy(0, 5)" + observed:                   "write `halfcauchy(scale)`",
		"  b ~ uniform(0, Inf)" + observed:                     "line 3, column 18: a prior's arguments must be finite",
		"  b: 2 * beta(2, 2)" + observed:                       "compute from it under `derived`",
		"model {\n  y ~ normal(a, 1);\n}":                      "line 3, column 1: a model file has no blocks",
		"generated quantities:\n  b: a" + observed:             "here it is called `derived`",
		"inputs: rain, dose" + observed:                        "write `inputs: [rain, dose]`",
		"observe:\n  log(y) ~ normal(a, 1)":                    "`y ~ lognormal(meanlog, sdlog)`",
		"observe:\n  y ~ dnorm(a, 4)":                          "an SD and not a precision",
		"observe:\n  y ~ poisson_log(a)":                       "`poisson(exp(x))`",
		"observe:\n  y ~ student_t(4, a, 1)":                   "`centre + scale * student_t(df)`",
		"observe:\n  y <- normal_rng(a, 1)":                    "`normal(mean, sd)`",
		"observe:\n  y <- expm1(a)":                            "`exp(x) - 1`",
		"observe:\n  y <- t %/% 2":                             "`floor(a / b)`",
		"observe:\n  y <- if (a > 0.5) 1 else 0":               "`if(condition, then, otherwise)`",
		"observe:\n  y ~ normal(a * y[t-1], 1)":                "the column `y` has no past",
		state + "derivatives:\n  dx/dt = -a * x" + observed:    "line 5, column 3: a derivative goes by its variable's name: write `x:`",
		state + "step:\n  - x += a" + observed:                 "write `x = x + …`",
		state + "step:\n  - if (t > 2) x <- 0" + observed:      "`x = if(condition, new value, x)`",
		state + "step:\n  x <- a * x\n  x <- x + 1" + observed: "line 6, column 3: unexpected `x`: put each statement on a line of its own",
		"about: 5 %% 2 // of it\n  rows: 3" + observed:         "not valid YAML",
	} {
		if _, err := Parse(oneParameter + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestAnObservationAtTimeTIsItsColumn(t *testing.T) {
	if got := must(Parse(oneParameter + "observe:\n  y[t] ~ normal(a, 1);")).Columns; got[0] != "y" {
		t.Errorf("got %q", got)
	}
}

func TestAMisspeltStepIsNamed(t *testing.T) {
	got := must(Parse(oneParameter + "state: {n: 1}\nstep:\n  - rate = 2 * a\n  - N = rate * n\nobserve: {y: poisson(rate * n)}")).Warnings
	if len(got) != 1 || !strings.Contains(got[0], "line 6 sets N") {
		t.Errorf("got %q", got)
	}
}
