package modelfile

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// Each expression is computed three ways: folded from numbers, once a run from
// parameters, and at every step from the state.
func TestExpressionsMeanWhatTheyShould(t *testing.T) {
	const a, b = 2.5, -0.75
	for text, want := range map[string]float64{
		"A + B * A - B / A": a + b*a - b/a, "A - B - A": -b, "A / B / A": 1 / b, "A - 3 * B": a - 3*b, "-A^2": -a * a, "+A - -B": a + b,
		"A^B^2": math.Pow(a, b*b), "A**-B": math.Pow(a, -b), "B^3": b * b * b, "B^8": math.Pow(b, 8), "B^-2": 1 / (b * b), "A^0.5": math.Sqrt(a),
		"pow(B, 2 * A)": math.Pow(b, 5), "(A - A)^(B - B)": 1, "2^A": math.Pow(2, a), "B % A": b + a, "A % 1": 0.5, "A * 1e-1 + .5 + 2.": 2.75,
		"exp(B)": math.Exp(b), "log(A)": math.Log(a), "log10(A)": math.Log10(a), "log1p(B)": math.Log1p(b), "sqrt(A)": math.Sqrt(a), "abs(B)": -b,
		"floor(B)": -1, "ceil(A)": 3, "round(A)": 3, "round(-A)": -3, "min(A, B)": b, "max(A, B)": a, "max(0, B)": 0, "max(log(A - A), B)": b,
		"sin(A)": math.Sin(a), "cos(pi * A)": 0, "tan(B)": math.Tan(b), "tanh(B)": math.Tanh(b),
		"logistic(B)": 1 / (1 + math.Exp(-b)), "logistic(200 * B)": 0, "logit(-B)": math.Log(3),
		"A < B": 0, "A > B": 1, "A <= A": 1, "B >= A": 0, "A == A": 1, "A != A": 0, "B < 0 < A": 1, "B < A < 2": 0, "A + 1 > 3": 1,
		"A and B": 1, "A && 0": 0, "0 or B": 1, "A < 0 || B > 0": 0, "not A < B": 1, "1 * !A": 0, "1 or A and 0": 1,
		"if(B, A, 7)": a, "if(A < B, log(B), 7)": 7,
	} {
		for _, names := range [][2]string{{"(2.5)", "(-0.75)"}, {"p", "q"}, {"x", "y"}} {
			written := strings.NewReplacer("A", names[0], "B", names[1]).Replace(text)
			m, err := Parse("parameters:\n  p: normal(0, 1)\n  q: normal(0, 1)\nstate: {x: p, y: q}\nobserve:\n  v: " + written)
			if err != nil {
				t.Errorf("%s: %v", written, err)
			} else if got, err := m.Simulate([]float64{a, b}, 1, 1); err != nil || math.Abs(got.Values[0][0]-want) > 2e-6*max(1, math.Abs(want)) {
				t.Errorf("%s: got %v, %v, want %v", written, got.Values, err, want)
			}
		}
	}
}

func TestMistakesAreLocatedAndExplained(t *testing.T) {
	const observed = "\nobserve: {y: 1}"
	doubling := "state: {x: 1}\ndefine:\n  d: " + strings.Repeat("x + ", 300) + "x\nstep:\n" + strings.Repeat("  - x = d\n", 20)
	for text, want := range map[string]string{
		"observe:\n  y: 1 + aa":                                        "line 4, column 10: unknown name `aa`: did you mean `a`?",
		"observe:\n  é: 'π * 2'":                                       "line 4, column 7: unknown name `π`",
		"observe:\n  y: 1 +\n    2 * zz":                               "line 5, column 9: unknown name `zz`: declare it",
		"observe:\n  y: >\n    1 +\n    zz":                            "line 6, column 5: unknown name `zz`",
		"observe:\n  y: poison(a)":                                     "line 4, column 6: unknown function `poison`: did you mean `poisson`?",
		"observe:\n  y: rnbinom(a, 1)":                                 "write `negative_binomial(mean, size)`",
		"observe:\n  y: normal(a)":                                     "write `normal(mean, sd)`",
		"observe:\n  y: normal(a, -1)":                                 "line 4, column 16: the sd of `normal(mean, sd)` is -1: it must be 0 or more",
		"observe:\n  y: a(1 - a)":                                      "`a` is not a function: multiply with `*`",
		"observe:\n  y: 2a":                                            "line 4, column 7: unexpected `a`: put an operator before it",
		"observe:\n  y: 2 * (a + 1":                                    "line 4, column 10: this `(` is never closed",
		"observe:\n  y: a *":                                           "line 4, column 8: a value is missing",
		"observe:\n  y:":                                               "line 4, column 3: a value is missing",
		"observe:\n  y: 0,5":                                           "write decimals with a point",
		"observe:\n  y: 1 / 0":                                         "this comes to +Inf",
		"observe:\n  y: a > 0 ? 1 : 2":                                 "line 4, column 3: this is not valid YAML (mapping values are not allowed in this context): write a conditional as `if(",
		"step:\n  - x = a > 0 ? 1 : 2" + observed:                      "write a conditional as `if(",
		"observe:\n  y: ! a":                                           "write `not`",
		"observe:\n  y: a\n  y: a":                                     "line 5, column 3: `y` is given already on line 4",
		"observe:\n  y: a\n\tz: a":                                     "line 5, column 1: this is not valid YAML",
		"observe:\n  y: a\n  z: a\n w: a":                              "line 6, column 2: this is not valid YAML",
		"observe:\n  y:a":                                              "with a space after the colon",
		"observe:\n  \"\\e[1m\": a":                                    "` [1m` cannot name a column",
		"observes:\n  y: a":                                            "line 3, column 1: unknown key `observes`: did you mean `observe`?",
		"rows: 10":                                                     "the model observes nothing",
		"rows: 1.5" + observed:                                         "`rows` must be a whole number from 1 to 10000",
		"format: 2" + observed:                                         "update DIRE",
		"name: ../x" + observed:                                        "cannot name a model",
		"  b: 3" + observed:                                            "line 3, column 6: `b` needs a prior",
		"  b: unifrom(0, 1)" + observed:                                "did you mean `uniform`?",
		"  b: uniform(1, 0)" + observed:                                "line 3, column 6: uniform(1, 0) needs low below high",
		"  b: uniform(0, a)" + observed:                                "a prior cannot use `a`",
		"  t: uniform(0, 1)" + observed:                                "`t` has a meaning of its own",
		"state: {a: 1}" + observed:                                     "`a` is also declared on line 2",
		"state: {x: z, z: 1}" + observed:                               "a starting value cannot use `z`",
		"constants: {c: 5}\nrows: c" + observed:                        "write the number itself",
		"constants: {c: a}" + observed:                                 "a constant cannot use `a`",
		"constraints: [a + 1]" + observed:                              "must be a comparison",
		"constraints: [a > 2]" + observed:                              "line 3, column 1: the constraints of my-model leave under",
		"define: {p: q, q: p}" + observed:                              "`q` is not defined yet",
		"define:\n  p: poisson(1)" + observed:                          "a definition cannot draw",
		"step: [a = 1]" + observed:                                     "`a` cannot change",
		"step: [x = x + 1]" + observed:                                 "line 3, column 12: `x` has no value yet: give it a starting value",
		"step: [x = 1]\nreactions: [x -> 0 @ 1]" + observed:            "one kind of dynamics",
		"step: [x = 1]\ndt: 0.1" + observed:                            "`dt` does not fit this model",
		"state: {x: 1}\nobserve:\n  y: x[t+1]":                         "a lag must be 1 to 255 whole times 1, not -1",
		"state: {x: 1}\nobserve:\n  y: x[3]":                           "must count back from `t`",
		"observe:\n  y: a[t-1]":                                        "`a` has no past",
		"state: {x: 1}\nderivatives:\n  x: x[t-1]" + observed:          "a derivative cannot look back",
		"state: {x: 1}\nderivatives:\n  x: poisson(1)" + observed:      "under `noise`",
		"state: {x: 1}\nderivatives: {x: 1}\ndt: 1e-4" + observed:      "more than 1000 steps",
		"state: {prey: 1}\nreactions: [pray -> 0 @ 1]" + observed:      "line 4, column 13: `pray` is not part of the state: did you mean `prey`?",
		"state: {x: 1}\nreactions: [x -> 0]" + observed:                "`@` is expected here",
		"state: {x: 1}\nreactions: [x -> 0.5 x @ 1]" + observed:        "a whole number from 1 to 1000",
		"state: {x: -1}\nreactions: [x -> 0 @ 1]" + observed:           "`x` starts at -1",
		"columns: [z]" + observed:                                      "`columns` is for an outside simulator",
		"state: &s {x: 1}\nobserve: *s":                                "anchors and aliases are not allowed",
		"observe: {y: 1}\n---\nname: b":                                "line 5, column 1: a second document",
		"\xff":                                                         "line 3, column 1: this line is not plain text",
		strings.Repeat("#", MaxBytes):                                  "32 KB at most",
		"about: " + strings.Repeat("[", 20_000):                        "1000 square and curly brackets",
		"step:\n" + strings.Repeat("- ", 10_000):                       "nested too deeply",
		"step:\n" + strings.Repeat("- x = 1\n", 65):                    "line 68, column 3: a section has 64 entries at most",
		"observe:\n  y: " + strings.Repeat("(", 20_000):                "nests 32 deep at most",
		"observe:\n  y: " + strings.Repeat("a+", 10_000) + "a":         "chains 400 operations at most",
		doubling + observed:                                            "10000 terms at most",
		"step: [x = poisson(1)]\ninterval: 1000\nrows: 1e4" + observed: "the limit is 50 million",
		manyParameters(32) + observed:                                  "line 34, column 3: a model has 32 parameters at most",
	} {
		if _, err := Parse(oneParameter + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s\ngot  %v\nwant %s", text, err, want)
		}
	}
	if _, err := Parse("# nothing\n"); err == nil || !strings.Contains(err.Error(), "line 1, column 1: the model file is empty") {
		t.Errorf("got %v", err)
	}
}

func manyParameters(count int) (lines string) {
	for i := range count {
		lines += fmt.Sprintf("  p%d: uniform(0, 1)\n", i)
	}
	return lines
}
