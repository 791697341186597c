package saved

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/series"
)

func sample(t *testing.T, format string) (data []byte, attachment func(string) ([]byte, bool)) {
	t.Helper()
	attachment = func(id string) ([]byte, bool) {
		data, err := os.ReadFile(filepath.Join("testdata", format, id))
		return data, err == nil
	}
	data, found := attachment("analysis.json")
	if !found {
		t.Fatal("the sample is missing")
	}
	return data, attachment
}

func opened(t *testing.T) *Analysis {
	t.Helper()
	a, err := Decode(sample(t, "format-1"))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestFormat1Opens(t *testing.T) {
	a := opened(t)
	e := a.Entry()
	if a.Settings.Model != "arch" || a.Stale(e) || !strings.Contains(string(e.File.Data), "\n") {
		t.Fatalf("opened as %+v with %+v", a, e)
	}
	record, err := e.Run.Record.Unpack()
	if err != nil {
		t.Fatal(err)
	}
	if record.Series.Rows() != 100 || len(record.Result.Nodes) == 0 || !reflect.DeepEqual(record.Result.Parameters, e.Run.Result.Parameters) {
		t.Errorf("the record has %d rows and the estimates %v", record.Series.Rows(), record.Result.Parameters)
	}

	data, err := json.Marshal(a)
	if err != nil {
		t.Fatal(err)
	}
	_, attachment := sample(t, "format-1")
	if again, err := Decode(data, attachment); err != nil || !reflect.DeepEqual(again, a) {
		t.Errorf("saving and opening changed it (error %v)", err)
	}
}

func TestFormat2Opens(t *testing.T) {
	a, err := Decode(sample(t, "format-2"))
	if err != nil {
		t.Fatal(err)
	}
	problem := a.Problem()
	if problem != a.Joint || !a.Current(problem) || a.Entry().Options.By != "site" || len(problem.Rivals()) != 2 {
		t.Fatalf("opened as %+v with %+v", a, problem)
	}
	record, err := problem.Run.Record.Unpack()
	if err != nil || len(record.Replicates) != 1 || record.Series.Times == nil || len(record.Series.Inputs) != 1 {
		t.Errorf("the record has the series %+v (error %v)", record.All(), err)
	}
	kept := problem.Kept[0]
	if a.ChangeModel(func() { a.Return(kept.Origin, problem) }); problem.Run != kept {
		t.Error("the kept result's model did not bring it back")
	}
}

func TestOnlyInputsMakeAResultStale(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Analysis)
		stale  bool
	}{
		"name":        {func(a *Analysis) { a.Name = "other" }, false},
		"fit afresh":  {func(a *Analysis) { a.Settings.Fresh = true }, false},
		"horizon":     {func(a *Analysis) { a.Settings.Horizon = 7 }, false},
		"one site":    {func(a *Analysis) { a.Entry().Options.Where = []series.Condition{{Column: "site", Value: "a"}} }, true},
		"unused file": {func(a *Analysis) { a.ModelFile = "name: other" }, false},
		"own model":   {func(a *Analysis) { a.Own, a.ModelFile = true, "name: other" }, true},
		"seed":        {func(a *Analysis) { a.Settings.Seed++ }, true},
		"prior":       {func(a *Analysis) { a.Settings.Priors = map[string][2]float64{"theta1": {0, 1}} }, true},
		"network":     {func(a *Analysis) { a.Network = call.Attach([]byte("weights")) }, true},
		"series":      {func(a *Analysis) { a.Entry().File = call.Attach([]byte("1\n2\n")) }, true},
		"transform":   {func(a *Analysis) { a.Entry().Options.Transforms = []string{"diff"} }, true},
	} {
		a := opened(t)
		if c.change(a); a.Stale(a.Entry()) != c.stale {
			t.Errorf("after a change of %s, stale is %v", name, !c.stale)
		}
	}
}

func TestRefusals(t *testing.T) {
	data, _ := sample(t, "format-1")
	for text, want := range map[string]string{
		`{"format": 3, "entries": 7}`: "newer DIRE",
		string(data[:50]):             "damaged",
		string(data):                  "is missing",
	} {
		if _, err := Decode([]byte(text), func(string) ([]byte, bool) { return nil, false }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s gave %v, want %q", text, err, want)
		}
	}
}
