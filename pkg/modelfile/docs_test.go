package modelfile

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

func reference() string { return string(must(os.ReadFile("../../docs/models.md"))) }

// documented matches an example, and the series or the error that follows it.
var documented = regexp.MustCompile("(?s)```yaml\n(.*?)```\n(?:\n```(csv|text)\n(.*?)\n```)?")

func TestTheReferenceExamplesRun(t *testing.T) {
	examples := documented.FindAllStringSubmatch(reference(), -1)
	if len(examples) < 10 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, example := range examples {
		text, kind, want := example[1], example[2], example[3]
		m, err := Parse(text)
		if kind == "text" || err != nil {
			if err == nil || err.Error() != want {
				t.Errorf("%s\ngot %v, want %s", text, err, want)
			}
			continue
		}
		got, err := m.Simulate(exampleOf(m), m.Rows, 1)
		if err != nil {
			t.Errorf("%s\n%v", text, err)
		}
		if kind != "csv" || err != nil {
			continue
		}
		lines := strings.Split(want, "\n")
		if lines[0] != strings.Join(got.Columns, ",") || len(lines)-1 != m.Rows {
			t.Fatalf("%s\ngot %v", text, got)
		}
		for row, line := range lines[1:] {
			for c, cell := range strings.Split(line, ",") {
				if math.Abs(got.Values[c][row]-must(strconv.ParseFloat(cell, 64))) > 1e-4 {
					t.Errorf("%s\nrow %d, column %d: got %v, want %s", text, row+1, c+1, got.Values[c][row], cell)
				}
			}
		}
	}
}

func TestTheReferenceNamesEverything(t *testing.T) {
	text, words := reference(), slices.Concat(topKeys, wordNames(syntax.Priors()), wordNames(syntax.Functions()))
	for name, f := range functions {
		if words = append(words, name); f.draws && !strings.Contains(text, usage(name)) {
			t.Errorf("%s is missing", usage(name))
		}
	}
	for _, f := range gallery.Files() {
		words = append(words, f.Name)
	}
	for _, word := range words {
		if !strings.Contains(text, "`"+word+"`") && !strings.Contains(text, "`"+word+"(") {
			t.Errorf("%s is missing", word)
		}
	}
}

func TestTheEditorKnowsTheWholeLanguage(t *testing.T) {
	for name := range functions {
		if !slices.Contains(syntax.Functions(), syntax.Word{Name: name, About: strings.Trim(usage(name), "`")}) {
			t.Errorf("%s is missing", usage(name))
		}
	}
	for _, f := range model.Families() {
		if !slices.Contains(syntax.Priors(), syntax.Word{Name: string(f), About: string(f) + "(" + strings.Join(f.Arguments(), ", ") + ")"}) {
			t.Errorf("%s is missing", f)
		}
	}
	for _, key := range topKeys {
		if _, err := Parse(key + ": 1"); strings.Contains(err.Error(), "unknown key") {
			t.Error(err)
		}
	}
}
