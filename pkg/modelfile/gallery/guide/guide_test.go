package guide

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ExampleSuggest() {
	sick := series.Series{Columns: []string{"sick"}, Values: [][]float64{{2, 7, 30, 90, 210, 260, 200, 120, 60, 25, 9, 3}}}
	fmt.Println(Suggest(sick)[0].Name)
	// Output: sir
}

func sampleOf(t *testing.T, f gallery.File) (*model.Model, series.Series) {
	m, example := must(modelfile.Parse(f.Text)), must(Sample(f))
	readings, err := series.ReadAll([]byte(example.CSV), m.ReadOptions(example.Options))
	if err != nil || (len(readings) > 1) != example.Together {
		t.Fatalf("%s: %v\n%.300s", f.Name, err, example.CSV)
	}
	s := readings[0].Series
	if err := m.CheckDesign(m.DesignOf(s)); err != nil || s.Rows() != m.Rows || m.IgnoresTimes(s) {
		t.Fatalf("%s: %v\n%.300s", f.Name, err, example.CSV)
	}
	return m, s
}

// A model's own sample must suggest it at any size, with priors that hold the truth at the gallery's.
func TestEachSampleSuggestsItsModel(t *testing.T) {
	for _, f := range gallery.Files() {
		m, s := sampleOf(t, f)
		if f.Field == gallery.Benchmarks {
			continue
		}
		for _, factor := range []float64{1, 1000} {
			s.Columns = []string{"first: column", "second"}[:len(s.Values)]
			for _, column := range s.Values {
				for row := range column {
					column[row] *= factor
				}
			}
			all := Suggest(s)
			i := slices.IndexFunc(all, func(s Suggestion) bool { return s.Name == f.Name })
			if i < 0 || i > 2 {
				t.Errorf("%s times %v is suggestion %d of %d", f.Name, factor, i+1, len(all))
				continue
			}
			scaled := must(modelfile.Parse(all[i].Text))
			if factor == 1 && !scaled.Supports(m.Example()) || scaled.Warnings != nil || !strings.Contains(all[i].Scaled, "scaled") {
				t.Errorf("%s leaves out %v:\n%s", f.Name, m.Example(), all[i].Text)
			}
			got, want := shapeOf(must(scaled.SimulateLike(scaled.Example(), s, 2)), 0), shapeOf(s, 0)
			if ratio := math.Hypot(got.mean, got.sd) / math.Hypot(want.mean, want.sd); !(ratio > 0.1 && ratio < 10) {
				t.Errorf("%s times %v simulates %v times the series' size:\n%s", f.Name, factor, ratio, all[i].Text)
			}
		}
	}
}

func TestPricesAndOddSeriesGetSoundSuggestions(t *testing.T) {
	files := gallery.Files()
	_, s := sampleOf(t, files[slices.IndexFunc(files, func(f gallery.File) bool { return f.Name == "garch" })])
	price := 50.0
	for row, percent := range s.Values[0] {
		price *= math.Exp(percent / 100)
		s.Values[0][row] = price
	}
	if first := Suggest(s)[0]; first.Name != "garch" || !slices.Equal(first.Transforms, []string{"returns"}) {
		t.Errorf("got %+v", first)
	}
	gap := math.NaN()
	for _, values := range [][][]float64{nil, {{}}, {{1}}, {{4, 4, 4, 4}}, {{gap, gap, gap}}, {{1e300, -1e300, 3}}} {
		if got := Suggest(series.Series{Values: values}); got != nil {
			t.Errorf("%v: got %v", values, got)
		}
	}
}

func TestWavesWithoutMeasuresSuggestAnSEIRWithoutThem(t *testing.T) {
	files := gallery.Files()
	_, s := sampleOf(t, files[slices.IndexFunc(files, func(f gallery.File) bool { return f.Name == "seasonal-seir" })])
	s.Inputs = nil
	all := Suggest(s)
	i := slices.IndexFunc(all, func(s Suggestion) bool { return s.Name == "seasonal-seir" })
	if i < 0 || strings.Contains(all[i].Text, "measures") {
		t.Errorf("got %v", all)
	}
}
