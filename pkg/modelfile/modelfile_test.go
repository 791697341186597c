package modelfile

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// oneParameter starts the files of most tests, in two lines.
const oneParameter = "parameters:\n  a: uniform(0, 1)\n"

func exampleOf(m *model.Model) (theta []float64) {
	for _, p := range m.Parameters {
		theta = append(theta, p.Example)
	}
	return theta
}

func fromGallery(name string) *model.Model {
	files := gallery.Files()
	return must(Parse(files[slices.IndexFunc(files, func(f gallery.File) bool { return f.Name == name })].Text))
}

// lastRows returns each column's last value in the runs that did not fail, and the share that did.
func lastRows(m *model.Model, rows, batches int, theta ...float64) (columns [][]float64, failed float64) {
	b, columns := m.NewBatch(rows), make([][]float64, len(m.Columns))
	for i := range batches {
		if err := b.Run(1, i*model.Lanes, theta); err != nil {
			panic(err)
		}
		for l, bad := range b.Failed {
			for c := 0; c < len(columns) && !bad; c++ {
				columns[c] = append(columns[c], float64(b.Values[(rows-1)*len(columns)+c][l]))
			}
		}
	}
	return columns, 1 - float64(len(columns[0]))/float64(batches*model.Lanes)
}

func TestConstantsStayChangeable(t *testing.T) {
	m := must(Parse(oneParameter + "constants:\n  k: 2 # a lag\n  twice: 2 * k\nconstraints: [a < twice / 8]\nstate: {x: 0}\nstep: [x = t]\nobserve:\n  y: x[t-k] + twice"))
	if len(m.Constants) != 1 || m.Constants[0] != (model.Constant{Name: "k", About: "a lag", Value: 2}) || !m.Supports(exampleOf(m)) {
		t.Errorf("constants %v, example %v", m.Constants, exampleOf(m))
	}
	changed := must(m.With(nil, map[string]float64{"k": 3}))
	if got := must(changed.Simulate([]float64{0}, 5, 1)).Values[0]; !slices.Equal(got, []float64{6, 6, 6, 7, 8}) {
		t.Errorf("got %v", got)
	}
	if m.Supports([]float64{0.6}) || !changed.Supports([]float64{0.6}) {
		t.Error("the constraint does not follow the constant")
	}
	var located *Error
	if _, err := must(m.With(nil, map[string]float64{"k": 2.5})).Simulate([]float64{0}, 5, 1); !errors.As(err, &located) || located.Line != 10 {
		t.Errorf("got %v", err)
	}
}

func TestAFileWithoutDynamicsCannotSimulate(t *testing.T) {
	m := must(Parse(oneParameter + "columns: [in bed, away]\nvalues: counts"))
	if _, err := m.Simulate([]float64{0.5}, 5, 1); !errors.Is(err, ErrNoSimulator) || !m.Counts || m.Columns[0] != "in bed" {
		t.Errorf("got %v and %+v", err, m)
	}
}

func TestFilesSurviveEditorsAndPasting(t *testing.T) {
	m := fromGallery("sir")
	want := must(m.Simulate(exampleOf(m), 14, 1)).Values[0]
	for name, text := range map[string]string{
		"Windows":           "\ufeff" + strings.ReplaceAll(m.Source, "\n", "\r\n"),
		"old Mac":           strings.ReplaceAll(m.Source, "\n", "\r"),
		"no-break spaces":   strings.ReplaceAll(m.Source, " ", "\u00a0"),
		"trailing blanks":   strings.ReplaceAll(m.Source, "\n", " \t\n"),
		"document markers":  "---\n" + m.Source + "---\n",
		"from Markdown":     "```yaml\n" + m.Source + "```\n",
		"combining accents": strings.NewReplacer("gamma", "gue\u0301rison", "name: sir", "name: e\u0301cole").Replace(m.Source),
		"typeset":           strings.NewReplacer("->", "→", " * ", " · ", "N - ", "N − ", "beta", "β").Replace(m.Source),
		"indented as whole": "    " + strings.ReplaceAll(m.Source, "\n", "\n    "),
	} {
		if other, err := Parse(text); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := must(other.Simulate(exampleOf(m), 14, 1)).Values[0]; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestRunsFailAtTheRightRate(t *testing.T) {
	const half = "state:\n  u: uniform(-1, 1)\n"
	for text, want := range map[string]float64{
		half + "observe:\n  y: log(u)":                                                 0.5,
		half + "observe:\n  y: max(log(u), 0)":                                         0.5,
		half + "observe:\n  y: min(0, sqrt(u))":                                        0.5,
		half + "observe:\n  y: if(u > 0, log(u), 0)":                                   0,
		half + "observe:\n  y: normal(0, u)":                                           0.5,
		half + "observe:\n  y: uniform(0, u)":                                          0.5,
		half + "observe:\n  y: poisson(u)":                                             0.5,
		half + "observe:\n  y: gamma(u, 1)":                                            0.5,
		half + "observe:\n  y: exponential(u)":                                         0.5,
		half + "observe:\n  y: negative_binomial(u, 0.01)":                             0.5,
		half + "observe:\n  y: binomial(5, 2 * u)":                                     0.75,
		half + "observe:\n  y: u[t - 2 * u]":                                           0.625,
		half + "step: [u = u * exp(100 * u)]\nobserve:\n  y: u > 0":                    0.5,
		half + "  n: 0\nreactions: [0 -> n @ u]\nobserve:\n  y: n":                     0.5,
		half + "  n: u\nreactions: [0 -> n @ 1]\nobserve:\n  y: n":                     0.5,
		half + "  n: 0\nreactions: [0 -> n @ u]\nmethod: tau-leaping\nobserve: {y: 1}": 0.5,
		"state: {n: 0}\nreactions: [0 -> n @ 1 / n]\nobserve: {y: n}":                  1,
		"state: {n: 0}\nreactions: [0 -> n @ n * (n - 1)]\nobserve: {y: n}":            0,
		// Five intervals bring a Poisson number of events, with mean 2.5.
		"state: {n: 0}\nreactions: [0 -> n @ a]\nmax_events: 2\nobserve: {y: n}":              1 - math.Exp(-2.5)*(1+2.5+2.5*2.5/2),
		"state: {n: 2}\nreactions: [n -> 2 n @ 1000 * n^2]\nmax_events: 100\nobserve: {y: n}": 1,
	} {
		if _, got := lastRows(must(Parse(oneParameter+text)), 5, 100, 0.5); math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/6400)+0.01*want {
			t.Errorf("%s\n%v fail, want %v", text, got, want)
		}
	}
}

func TestTooMuchWorkIsRefusedBeforeItStarts(t *testing.T) {
	m := must(Parse(oneParameter + "state: {x: 1}\nderivatives: {x: -a * x}\ndt: 0.001\nobserve: {y: x}"))
	if _, err := m.Simulate([]float64{0.5}, model.MaxRows, 1); err == nil || !strings.Contains(err.Error(), "line 5, column 5: a series of 10000 rows takes") {
		t.Errorf("got %v", err)
	}
}
