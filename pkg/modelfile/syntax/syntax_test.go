package syntax

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func ExampleSetPrior() {
	text, _ := SetPrior("parameters:\n  K: loguniform(80, 500)  # the capacity", "K", "loguniform(8, 50)")
	fmt.Println(text)
	// Output:
	// parameters:
	//   K: loguniform(8, 50)    # the capacity
}

func TestHighlightingTellsThePiecesApart(t *testing.T) {
	const text = "title: It's 2 (or so) # x\nparameters:\n  beta: beta(1e-3, .5)\nevents:\n- x = 2e at t"
	var got []string
	for _, s := range Highlight(text) {
		if s.Kind != Operator {
			got = append(got, string(s.Kind)+":"+text[s.Start:s.End])
		}
	}
	const want = "key:title|text:It's 2 (or so)|comment:# x|key:parameters|name:beta|function:beta|number:1e-3|number:.5|key:events|name:x|number:2|name:e|keyword:at|keyword:t"
	if strings.Join(got, "|") != want {
		t.Errorf("got %s", strings.Join(got, "|"))
	}
}

func TestCompletionsSuitThePlace(t *testing.T) {
	const declared = "parameters:\n  pull: uniform(0, 1)\ninputs: [pollen]\nstate: {prey: 1}\n"
	for typed, want := range map[string]string{
		"st": "start: step:", "observe:\n  y: po": "pollen poisson( pow(", "observe:\n  y: 1 + pu": "pull", "observe:\n  p": "", "derivatives:\n  p": "prey",
		"method: t": "tau-leaping", "observe:\n  y: 1 # p": "", "observe:\n  y: 1e": "", "events:\n  - prey = 0 at 1 ev": "every",
	} {
		_, completions := Complete(declared+typed, len(declared+typed))
		var got []string
		for _, c := range completions {
			got = append(got, c.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
	if start, got := Complete("parameters:\n  a: halfc", 22); start != 17 || len(got) != 1 || got[0].About != "halfcauchy(scale)" {
		t.Errorf("got %v at %d", got, start)
	}
}

func TestNewLinesAreIndented(t *testing.T) {
	for text, want := range map[string]string{"state:": "  ", "step: # in order": "  - ", "step:\n  - x = 1": "  - ", "state:\n  x: 1": "  ", "rows: 5": ""} {
		if got := Indent(text, len(text)); got != want {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestEditsChangeOneValue(t *testing.T) {
	for _, c := range [][3]string{
		{"example:\n  b: 1\nparameters: # b: 2\r\n  bb: x\r\n  b: normal(0,\r\n    1)\r\nrows: 2", "b", "example:\n  b: 1\nparameters: # b: 2\r\n  bb: x\r\n  b: NEW\r\nrows: 2"},
		{`parameters: {a: uniform(0, 1), b: "beta(1, 2)"}`, "b", "parameters: {a: uniform(0, 1), b: NEW}"},
		{"parameters:\n  b ~ x # why", "b", "parameters:\n  b ~ NEW # why"},
		{"parameters:\n  b[3]: normal(i, 2)", "b[2]", "parameters:\n  b[3]: [normal(i, 2), NEW, normal(i, 2)]"},
		{"parameters:\n  b: [beta(1, 2), beta(3, 4)]", "b[1]", "parameters:\n  b: [NEW, beta(3, 4)]"},
		{"parameters:\n  b[3]: x", "b[4]", ""},
		{"constants:\n  b: 1", "b", ""},
	} {
		if got, err := SetPrior(c[0], c[1], "NEW"); got != c[2] || (err != nil) != (c[2] == "") {
			t.Errorf("%q: got %q, %v", c[0], got, err)
		}
	}
	if _, err := SetConstant("constants: {b: 1}", "b", "1\nrows: 2"); err == nil {
		t.Error("a value added a line")
	}
}

func TestBrokenTextIsTaken(t *testing.T) {
	random, pieces := rand.New(rand.NewPCG(1, 2)), []string{"\n", " ", "#", ":", "{", "[", "]", `"`, "é", "\xff", "\r", "- ", "\ufeff", "\t", "<-", ""}
	for _, f := range gallery.Files() {
		for range 60 {
			text := f.Text
			for range 12 {
				at := random.IntN(len(text) + 1)
				text = text[:at] + pieces[random.IntN(len(pieces))] + text[min(at+random.IntN(9), len(text)):]
			}
			end := 0
			for _, s := range Highlight(text) {
				if s.Start < end || s.End <= s.Start || strings.Contains(text[s.Start:s.End], "\n") {
					t.Fatalf("%q has the span %v", text, s)
				}
				end = s.End
			}
			offset := random.IntN(len(text) + 1)
			if start, _ := Complete(text, offset); start > offset || strings.Trim(Indent(text, offset), " -") != "" {
				t.Fatalf("%q at %d", text, offset)
			}
			if edited, err := SetPrior(text, "sigma", "NEW"); err == nil && !strings.Contains(edited, "NEW") {
				t.Fatalf("%q became %q", text, edited)
			}
		}
	}
}
