package modelfile

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

// FuzzParse holds that any text gives either a located error, or a model that
// simulates finite values, the same ones each time.
func FuzzParse(f *testing.F) {
	for _, file := range gallery.Files() {
		f.Add(file.Text)
	}
	for _, example := range documented.FindAllStringSubmatch(reference(), -1) {
		f.Add(example[1])
	}
	f.Add(oneParameter + "state: {x: 1}\nobserve:\n  y: beta(a, x) + student_t(x[t-a*9]) * binomial(x^a, a) % exponential(x)")
	f.Add(oneParameter + "time: d\ninputs: [u]\ngiven: 1\nstart: -1\nstate:\n  x[2]: [u, given(y, 1)]\nreactions:\n  - x[i] -> x[j] @ a\nevents:\n  - x = x + 1 at 0, 1 every 2 until 9\nobserve:\n  y: sum(previous(x)) + x[2][t-1] + x[1 + (a > t)]")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Parse(text)
		if err != nil {
			var e *Error
			if !errors.As(err, &e) || e.Line < 1 || e.Column < 1 || e.Line > 2+strings.Count(text, "\n")+strings.Count(text, "\r") || strings.ContainsFunc(e.Error(), unicode.IsControl) {
				t.Fatalf("a poor error: %q", err)
			}
			return
		}
		theta := exampleOf(m)
		if m.Check() != nil || !m.Supports(theta) {
			t.Fatalf("check: %v; example %v", m.Check(), theta)
		}
		b := m.NewBatch(min(m.Rows, m.Given+3))
		if err := b.Run(1, 0, theta); errors.Is(err, ErrNoSimulator) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		first := slices.Clone(b.Values)
		if err := b.Run(1, 0, theta); err != nil || !slices.Equal(first, b.Values) {
			t.Fatalf("a second run differs: %v", err)
		}
		for _, row := range first {
			if x := float64(row[0]); math.IsInf(x, 0) || m.Counts && !strings.Contains(text, "values") && m.Given == 0 && (x < 0 || x != math.Trunc(x)) {
				t.Fatalf("simulated %v", x)
			}
		}
	})
}
