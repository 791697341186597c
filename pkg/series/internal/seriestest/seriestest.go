// Package seriestest holds what the tests of all the parsers share.
package seriestest

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dire-go/dire/pkg/series"
)

// Check runs a property with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Draw returns a series of up to three columns of counts, rounded or
// arbitrary numbers, with gaps anywhere.
func Draw(t *rapid.T) series.Series {
	names := rapid.SampledFrom([]string{"x", "prey", "Adj Close", "größe", `say "n"`, "a,b", "<b>y</b>", "数量"})
	s := series.Series{Columns: rapid.SliceOfNDistinct(names, 1, 3, rapid.ID).Draw(t, "names")}
	rows := rapid.IntRange(4, 30).Draw(t, "rows")
	for range s.Columns {
		number := rapid.SampledFrom([]*rapid.Generator[float64]{
			rapid.Map(rapid.IntRange(0, 5000), func(n int) float64 { return float64(n) }),
			rapid.Map(rapid.IntRange(-90_000, 90_000), func(n int) float64 { return float64(n) / 1000 }),
			rapid.Float64Range(-90, 1e30),
		}).Draw(t, "kind")
		values := rapid.SliceOfN(number, rows, rows).Draw(t, "values")
		for _, r := range rapid.SliceOfN(rapid.IntRange(0, rows-1), 0, 3).Draw(t, "gaps") {
			values[r] = math.NaN()
		}
		s.Values = append(s.Values, values)
	}
	return s
}

// SameValues reports whether two series have the same values and the same gaps.
func SameValues(a, b [][]float64) bool {
	return slices.EqualFunc(a, b, func(x, y []float64) bool {
		return slices.EqualFunc(x, y, func(v, w float64) bool { return v == w || math.IsNaN(v) && math.IsNaN(w) })
	})
}

// Options returns one of several sets of options, so that fuzzing reaches them all.
func Options(n uint8) series.Options {
	all := []series.Options{
		{},
		{Want: []string{"x"}, ZeroMean: true, Transforms: []string{"returns", "standardize"}},
		{Want: []string{"prey", "predators"}, Counts: true},
		{Columns: []string{"2"}, Rows: series.Range{From: 2}, Decimal: ",", Sheet: "1", Transforms: []string{"diff", "center"}, Counts: true},
		{Layout: series.InRows},
		{Layout: series.Wrapped, ZeroMean: true},
		{Time: "day", Want: []string{"n"}},
		{By: "1", Time: "t", TimeColumn: "2"},
		{Where: []series.Condition{{Column: "1", Value: "A"}}, InputColumns: []string{"2"}, Rows: series.Range{To: 2}},
	}
	return all[int(n)%len(all)]
}

// CheckOutcome checks what holds for any input: the outcome is a typed error,
// or a rectangular series without infinities that agrees with its preview.
func CheckOutcome(t *testing.T, reading *series.Reading, err error) {
	t.Helper()
	if err != nil {
		if !errors.As(err, new(*series.Error)) && !errors.As(err, new(*series.ChoiceError)) {
			t.Fatalf("untyped error %#v", err)
		}
		return
	}
	s, preview := reading.Series, reading.Preview
	if s.Rows() == 0 || s.Rows() > preview.RowCount || len(s.Columns) != len(s.Values) || len(s.Columns) != len(preview.Taken) {
		t.Fatalf("malformed reading %+v", reading)
	}
	encoded, err := json.Marshal(reading)
	if err != nil {
		t.Fatal(err)
	}
	var decoded series.Reading
	if err := json.Unmarshal(encoded, &decoded); err != nil || !SameValues(decoded.Series.Values, s.Values) {
		t.Fatalf("the reading does not survive JSON: %v", err)
	}
}
