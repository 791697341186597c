package modelfile

import (
	"slices"
	"strings"
	"testing"
)

// Each file with vectors must simulate the same bits as its twin that spells them out.
func TestVectorsAreTheirElementsSpeltOut(t *testing.T) {
	for vectors, scalars := range map[string]string{
		"constants:\n  m: [3, 5, 8]\nobserve:\n  y: m[(t - 1) % 3 + 1] + sum(m)":                                                       "observe:\n  y: if(t % 3 == 1, 3, if(t % 3 == 2, 5, 8)) + 16",
		"state:\n  x[3]: normal(i, a)\nstep:\n  - x[j] = x[j % 3 + 1]\nobserve:\n  y: x":                                               "state: {p: normal(1, a), q: normal(2, a), r: normal(3, a)}\nstep: [o = p, p = q, q = r, r = o]\nobserve: {p: p, q: q, r: r}",
		"state:\n  x[2]: 9\nstep:\n  - d ~ binomial(x, a)\n  - x <- x[t-2] + d\n  - x[1] = x[2][t-1]\nobserve:\n  y[k]: d[k] + x[k]":   "state: {p: 9, q: 9}\nstep:\n  - d = binomial(p, a)\n  - e = binomial(q, a)\n  - q = q[t-2] + e\n  - p = q[t-1]\nobserve: {p: d + p, q: e + q}",
		"state:\n  x[3]: i == 1\nderivatives:\n  x[1]: -a * x\n  x[i]: a * (x[i-1] - x[i])\nobserve:\n  y: x[3]":                       "state: {p: 1, q: 0, r: 0}\nderivatives: {p: -a * p, q: a * (p - q), r: a * (q - r)}\nobserve: {y: r}",
		"state:\n  x[2]: 1\nderivatives:\n  x: if(i > 1, x[i-1], 0) - a * x\nobserve:\n  y: sum(j * x[j], j)":                          "state: {p: 1, q: 1}\nderivatives: {p: 0 - a * p, q: p - a * q}\nobserve: {y: p + 2 * q}",
		"constants:\n  b[2]: 1 / (i + 1)\nstate: {x: 1}\nstep:\n  - x = normal(sum(b[k] * x[t-k], k, 1, 2), a)\nobserve: {y: x}":       "state: {x: 1}\nstep:\n  - x = normal(1 / 2 * x[t-1] + 1 / 3 * x[t-2], a)\nobserve: {y: x}",
		"state:\n  n: [30, 5]\ndefine:\n  out: a * n\nreactions:\n  - n[i] -> n[j] @ out[i]\n  - n -> 0 @ n / 9\nobserve:\n  y: n":     "state: {p: 30, q: 5}\nreactions: [p -> q @ a * p, q -> p @ a * q, p -> 0 @ p / 9, q -> 0 @ q / 9]\nobserve: {p: p, q: q}",
		"state:\n  n[3]: 9\nreactions:\n  - n[k] -> n[k+1] @ n[k]\nevents:\n  - n = n + i at 2\nobserve:\n  first[1]: n[1]\n  z: n[3]": "state: {p: 9, q: 9, r: 9}\nreactions: [p -> q @ p, q -> r @ q]\nevents: [p = p + 1 at 2, q = q + 2 at 2, r = r + 3 at 2]\nobserve: {p: p, r: r}",
	} {
		m, err := Parse(oneParameter + vectors)
		if err != nil {
			t.Errorf("%s\n%v", vectors, err)
			continue
		}
		got, want := must(m.Simulate([]float64{0.5}, 6, 1)).Values, must(must(Parse(oneParameter+scalars)).Simulate([]float64{0.5}, 6, 1)).Values
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s\ngot %v, want %v", vectors, got, want)
		}
	}
}

func TestVectorsOfParametersAreReportedByElement(t *testing.T) {
	m := must(Parse("parameters:\n  b[3]: normal(i, 1) # a weight\nconstraints: [b > 0]\nexample:\n  b: 2\n  b[3]: 5\nderived:\n  total: sum(b)\n  share: b / total\nobserve:\n  y: b"))
	names := strings.Join(slices.Concat(m.ParameterNames(), m.Derived, m.Columns), " ")
	if names != "b[1] b[2] b[3] total share[1] share[2] share[3] y[1] y[2] y[3]" || m.Parameters[1].Prior.A != 2 || m.Parameters[2].About != "a weight" {
		t.Errorf("got %s and %v", names, m.Parameters)
	}
	if got := m.Derive(m.Example(), nil); !slices.Equal(got, []float64{9, 2. / 9, 2. / 9, 5. / 9}) || m.Supports([]float64{1, 1, -1}) {
		t.Errorf("got %v", got)
	}
}

func TestMistakesWithVectorsAreExplained(t *testing.T) {
	const three = "state:\n  x[3]: 1\n"
	for text, want := range map[string]string{
		three + "observe:\n  y: x[4]":                             "line 6, column 6: there is no `x[4]`: `x` has the elements 1 to 3",
		three + "observe:\n  y: x[1.5]":                           "an index must be a whole number",
		three + "observe:\n  y: x[1, 2]":                          "a vector has one index",
		three + "  z[2]: x\nobserve: {y: 1}":                      "`x` has 3 elements, which does not fit here",
		three + "observe:\n  y: sum(a)":                           "no vector to run over",
		three + "observe:\n  y: sum(x[a], a)":                     "this cannot count the elements",
		three + "derivatives:\n  x[4]: 1\nobserve: {y: 1}":        "`x` has the elements 1 to 3",
		"state:\n  x[3]: [1, 2]\nobserve: {y: 1}":                 "`x` takes 3 values, not a list of 2",
		"state:\n  x[65]: 1\nobserve: {y: 1}":                     "1 to 64 elements",
		"constants: {n: 3}\nstate:\n  x[n]: 1\nobserve: {y: 1}":   "a vector's size is written as a number",
		"  b[32]: normal(0, 1)\nobserve: {y: 1}":                  "32 parameters at most",
		"state: {x[3]: 1}\nobserve: {y: 1}":                       "put quotes around what holds square brackets",
		"observe:\n  y: sum(sum(sum(a,i,1,200),j,1,200),k,1,200)": "10000 terms at most",
		"state: {x: 1}\nstep:\n  - x[t-1] = 1\nobserve: {y: x}":   "only the present value can be set",
		"state: {x: 1}\nevents: [x = 0 at a]\nobserve: {y: x}":    "an event's time cannot use `a`",
		"derived: {r: q, q: a}\nobserve: {y: 1}":                  "a derived quantity cannot use `q`",
		"state: {x: 1}\nderived: {r: x}\nobserve: {y: 1}":         "a derived quantity cannot use `x`",
		"inputs: [rain]\nsample: {rian: 1}\nobserve: {y: rain}":   "did you mean `rain`?",
		"state: {x: given(y, 1)}\nobserve: {y: x}":                "as in `given: 1`",
		"  b: dnorm(0, 0.001)\nobserve: {y: 1}":                   "with an SD and not a precision",
		"  b: truncated(normal(0, 1), 2, 1)\nobserve: {y: 1}":     "the truncation leaves nothing",
		"observe: {y: 1}\ny ~ normal(a, 1)":                       "line 4, column 1",
	} {
		if _, err := Parse(oneParameter + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}
