package project

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
)

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/format1.dire")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestFormat1OpensAndSavesAgain(t *testing.T) {
	f, err := Decode([]byte(sample(t)))
	if err != nil {
		t.Fatal(err)
	}
	if f.Settings.Seed != math.MaxUint64 || string(f.Source.Data) != "x\n1\n\n3\n" || f.Source.Options.Transforms[0] != "center" ||
		!math.IsNaN(f.Series.Values[0][1]) || f.Result.Parameters[1].Upper != 0.8 {
		t.Errorf("opened %+v", f)
	}
	saved, err := f.Encode()
	if err != nil {
		t.Fatalf("saved %s: %v", saved, err)
	}
	again, err := Decode(saved)
	if err != nil {
		t.Fatal(err)
	}
	f.Series.Values[0][1], again.Series.Values[0][1] = 0, 0
	if !reflect.DeepEqual(f, again) {
		t.Errorf("saved %+v, opened %+v", f, again)
	}
}

func TestFormat2KeepsTimesInputsAndReplicates(t *testing.T) {
	data, err := os.ReadFile("testdata/format2.dire")
	if err != nil {
		t.Fatal(err)
	}
	f, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	south, r := f.Replicates[0], f.Result
	if south.Name != "south" || south.TimeLabel(2) != "2024-05-09" || south.Inputs[0].Values[1] != 3 || f.Source.Options.By != "plot" || f.Settings.Horizon != 1 {
		t.Errorf("opened %+v", f)
	}
	if r.Derived[0].Name != "weekly" || r.DerivedNodes[1][0] != 7*r.Nodes[1][0] || r.LogEvidence == nil || r.Verification.Status == "" ||
		r.Course.States[1].Series != 1 || r.Course.Forecast[0].First != 3 || len(r.Course.Residuals[1].Values) != 3 {
		t.Errorf("opened the result %+v", r)
	}
	saved, err := f.Encode()
	if err != nil {
		t.Fatal(err)
	}
	if again, err := Decode(saved); err != nil || !reflect.DeepEqual(f, again) {
		t.Errorf("saved %+v, opened %+v: %v", f, again, err)
	}
}

func TestProjectWithoutSeriesOrFromAnEditorOpens(t *testing.T) {
	empty, err := (&File{Name: "new"}).Encode()
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{string(empty), "\uFEFF" + strings.ReplaceAll(sample(t), `,"`, ",\r\n  \"")} {
		if _, err := Decode([]byte(text)); err != nil {
			t.Errorf("%.40q: %v", text, err)
		}
	}
}

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	good := sample(t)
	changed := func(old, replacement string) string { return strings.Replace(good, old, replacement, 1) }
	for text, want := range map[string]string{
		"":                                  "not a DIRE project",
		"x\n1\n":                            "not a DIRE project",
		`{"format":1,"model":"arch"}`:       "not a DIRE project",
		good[:200]:                          "damaged",
		changed(`"format":1`, `"format":3`): "newer DIRE",
		changed("[0.15,0.3]", "[0.15]"):     "nodes, weights and parameters",
		changed("[0.5,0.5]", "[0.5]"):       "true values",
		changed("-0.6931471805599453", "3"): "sum to 1",
		changed("[[-1,null,1]]", "[[]]"):    "no series",
		changed(`"warnings"`, `"pairs":[{"first":0,"second":5}],"warnings"`): "densities",
	} {
		if _, err := Decode([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}
