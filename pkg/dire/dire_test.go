//go:build !js

package dire_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/cli"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/dire"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func commandLine(t *testing.T, args ...string) (r analysis.Result) {
	t.Helper()
	t.Setenv("DIRE_CACHE", t.TempDir())
	var out, notes bytes.Buffer
	if code := cli.Main(append([]string{"infer", "--json"}, args...), nil, &out, &notes); code != 0 {
		t.Fatalf("exit %d: %s", code, &notes)
	}
	if err := json.Unmarshal(out.Bytes(), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTheZeroOptionsGiveTheCommandLinesResult(t *testing.T) {
	folder := t.TempDir()
	got, want := must(dire.Infer(t.Context(), returns(), dire.Options{})), commandLine(t, "--model", "arch", "testdata/returns.csv", "--figures", folder)
	if !reflect.DeepEqual(got.Parameters, want.Parameters) || !reflect.DeepEqual(got.Checks.Findings, want.Checks.Findings) || got.Seed != 1 {
		t.Errorf("got %+v, want %+v", got.Parameters, want.Parameters)
	}
	drawn := must(got.Figures(figure.SVG, 0))
	for _, file := range must(os.ReadDir(folder)) {
		if !bytes.Equal(drawn[strings.TrimSuffix(file.Name(), ".svg")], must(os.ReadFile(filepath.Join(folder, file.Name())))) {
			t.Errorf("%s is not the command line's", file.Name())
		}
	}
}

func TestAProjectRepeatsAModelThatGoChanged(t *testing.T) {
	p := returns()
	p.Model = must(p.Model.With(map[string]model.Prior{"theta1": {Family: model.Uniform, A: 0, B: 0.6}}, nil))
	got, path := must(dire.Infer(t.Context(), p, dire.Options{Workers: 3})), filepath.Join(t.TempDir(), "x.dire")
	if err := os.WriteFile(path, must(got.Project()), 0o600); err != nil {
		t.Fatal(err)
	}
	if again := commandLine(t, path); !reflect.DeepEqual(got.Parameters, again.Parameters) {
		t.Errorf("first %+v, then %+v", got.Parameters, again.Parameters)
	}
	if report := string(must(got.Report())); !strings.Contains(report, "uniform(0, 0.6)") {
		t.Error("the report does not give the prior")
	}
}

func TestEveryModelThatShipsPassesForItself(t *testing.T) {
	for _, name := range pipeline.ModelNames() {
		_, err := dire.Infer(t.Context(), dire.Problem{Model: must(dire.OpenModel(name))}, dire.Options{Store: dire.Folder(t.TempDir())})
		if err == nil || !strings.Contains(err.Error(), "no series") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBadProblemsAreRefusedWithTheirCause(t *testing.T) {
	good := returns()
	changed := func(change func(*model.Model)) dire.Problem {
		m := *good.Model
		change(&m)
		return dire.Problem{Model: &m, Series: good.Series}
	}
	for want, call := range map[string]struct {
		dire.Problem
		dire.Options
	}{
		"simulates otherwise": {Problem: changed(func(m *model.Model) { m.NewSimulator = must(model.Named("ma2")).NewSimulator })},
		"has no Source":       {changed(func(m *model.Model) { m.Name = "own" }), dire.Options{Store: dire.Folder(t.TempDir())}},
		"its Derive gives 2": {Problem: changed(func(m *model.Model) {
			m.Derived, m.Derive = []string{"a", "b", "c"}, func(theta, _ []float64) []float64 { return theta }
		})},
		"no model":          {Problem: dire.Problem{Series: good.Series}},
		"no series":         {Problem: dire.Problem{Model: good.Model}},
		"0 columns":         {Problem: dire.Problem{Model: good.Model, Series: []series.Series{{}}}},
		"100 to 100000":     {good, dire.Options{Settings: dire.Settings{Simulations: 5}}},
		`no method "magic"`: {good, dire.Options{Settings: dire.Settings{Method: "magic"}}},
		"abc has no grid":   {good, dire.Options{Settings: dire.Settings{Method: analysis.ABC, Grid: 5}}},
		"problem's to give": {good, dire.Options{Settings: dire.Settings{Model: "ma2"}}},
	} {
		if _, err := dire.Infer(t.Context(), call.Problem, call.Options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := dire.OpenModel("sri"); err == nil || !strings.Contains(err.Error(), "sir") {
		t.Error("an unknown model:", err)
	}
	if _, err := new(dire.Result).Report(); err == nil {
		t.Error("an empty result has a report")
	}
}
