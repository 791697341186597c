package modelfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

const outbreak = `name: one
parameters:
  beta: uniform(0, top)  # contacts
  gamma: uniform(0, 1)
constants: {top: 4, N: 100}
define: {force: beta / N}
derived: {stay: 1 / gamma}
state: {S: N, I: 1}
reactions: [S -> I @ force * S * I, I -> 0 @ I / stay]
events: [S = S / 2 at 5]
observe: {y: poisson(I)}
`

func TestIdentityChangesOnlyWithTheSimulations(t *testing.T) {
	const same, kin, other = "the same", "kin", "another"
	m := must(Parse(outbreak))
	for _, edit := range [][3]string{
		{"one", "two\ntitle: Two\nrows: 7\nexample: {beta: 1}", same}, {"contacts", "a remark", same}, {"beta / N", " (beta/N) ", same},
		{"1 / gamma}", "1 / gamma, R0: beta * stay}", same}, {"N: 100", "N: 1e2, days: 7", same}, {"beta / N}", "beta / N, idle: 2}", same},
		{"top: 4", "top: 5", kin}, {"N: 100", "N: 101", kin}, {"uniform(0, 1)", "halfnormal(1)", kin},
		{"beta / N", "beta * N", other}, {"1 / gamma", "2 / gamma", other}, {"I -> 0", "2 I -> I", other}, {"S -> I", "S -> 2 I", other},
		{"at 5", "at 6", other}, {"at 5", "at rows", other}, {"I: 1", "I: 2", other}, {"name: one", "method: tau-leaping", other},
		{"name: one", "constraints: [beta > gamma]", other}, {"name: one", "given: 1", other}, {"name: one", "start: 1", other},
	} {
		edited, got := must(Parse(strings.Replace(outbreak, edit[0], edit[1], 1))), other
		if edited.Identity() == m.Identity() {
			got = same
		} else if edited.Kin() == m.Kin() {
			got = kin
		}
		if got != edit[2] {
			t.Errorf("with %q the model is %s, want %s", edit[1], got, edit[2])
		}
	}
}

func TestPriorsFollowConstantsAndTheExampleFollowsPriors(t *testing.T) {
	m := must(Parse(outbreak + "example: {beta: 3, gamma: 7}"))
	moved := must(m.With(nil, map[string]float64{"top": 2}))
	fixed := must(must(m.With(map[string]model.Prior{"beta": {Family: model.Uniform, A: 1, B: 9}}, nil)).With(nil, map[string]float64{"top": 2}))
	if m.Example()[0] != 3 || m.Example()[1] != 0.5 || moved.Parameters[0].Prior.B != 2 || moved.Example()[0] != 1 || fixed.Parameters[0].Prior.B != 9 {
		t.Errorf("got %v, %v and %v", m.Parameters, moved.Parameters, fixed.Parameters)
	}
	if _, err := m.With(nil, map[string]float64{"top": -1}); err == nil || !strings.Contains(err.Error(), "line 3, column 9: uniform(0, -1) needs") {
		t.Errorf("got %v", err)
	}
}

func TestWhatNoObservationUsesIsNamed(t *testing.T) {
	got := must(Parse(oneParameter + "  b: uniform(0, 1)\ninputs: [u]\nderived: {c: b}\nstate: {x: a, z: b}\nstep: [z = z + u]\nobserve: {y: x}")).Warnings
	if len(got) != 2 || !strings.Contains(got[0], "parameter b (line 3)") || !strings.Contains(got[1], "input u") || must(Parse(outbreak)).Warnings != nil {
		t.Errorf("got %q", got)
	}
}

func TestHabitsFromOtherLanguagesAreAccepted(t *testing.T) {
	want := must(Parse("parameters:\n  a: uniform(-1, 1)\nconstants:\n  k: 2\nstate:\n  x: 0\nstep:\n  - x = normal(a * x, k)\nobserve:\n  y: normal(x, 1)"))
	for _, text := range []string{
		"parameters:\n  a ~ uniform(-1, 1);\nconstants:\n  k <- 2\nstate:\n  - x = 0\nstep:\n  - x ~ normal(a * x, k)\nobserve:\n  y~normal(x, 1)",
		"parameters: {a: uniform(-1, 1)}\nconstants: {k: 2}\ndefine: ~\nnoise: null\nstate: {x: 0}\nstep: [x <- normal(a * x, k)]\nobserve:\n  y: ~ normal(x, 1)",
	} {
		if got, err := Parse(text); err != nil || got.Identity() != want.Identity() {
			t.Errorf("%s\n%v", text, err)
		}
	}
	if got := must(Parse(oneParameter + "observe:\n  dose=10: a")).Columns[0]; got != "dose=10" {
		t.Errorf("got the column %s", got)
	}
	_, err := Parse("parameters:\n  a ~ uniform(0, 1)\nobserve:\n  y <- poisson(rate)")
	if e := new(Error); !errors.As(err, &e) || e.Line != 4 || e.Column != 16 || e.EndColumn != 20 {
		t.Errorf("got %#v", err)
	}
}

func TestNoiselessModelsAndFineDetailAreFound(t *testing.T) {
	for text, want := range map[string]bool{"a * t": true, "normal(a * t, 0)": true, "normal(a * t, 0.001)": false, "poisson(a / 10)": false} {
		if got := must(must(Parse(oneParameter + "observe:\n  y: " + text)).Noiseless(series.Design{Rows: 10})); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
	m := must(Parse("parameters: {mu: normal(1e7, 20)}\nobserve: {y: normal(mu, 1)}"))
	wobbling := func(level, trend, size float64) (s series.Series) {
		s.Values = [][]float64{nil}
		for i, wobble := range []float64{0.3, -1.1, 0.8, 1.7, -0.2, -0.9, 0.1} {
			s.Values[0] = append(s.Values[0], level+trend*float64(i)+size*wobble)
		}
		return s
	}
	narrow := must(Parse("parameters: {mu: normal(1e7, 0.5)}\nobserve: {y: normal(mu, 1)}"))
	for i, err := range []error{m.CheckPrecision(wobbling(1e7, 0, 0.1)), m.CheckPrecision(wobbling(1e7, 1e3, 0.1)), narrow.CheckPrecision(), m.CheckResolution([]float64{1e7}, []float64{0.5})} {
		if err == nil || !strings.Contains(err.Error(), "precision") {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	for i, err := range []error{m.CheckPrecision(wobbling(1e7, 0, 100), wobbling(123.4, 0, 0.01), wobbling(0.1, 0.1, 0)), m.CheckResolution([]float64{1e7}, []float64{15})} {
		if err != nil {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}
