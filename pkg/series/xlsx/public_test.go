package xlsx_test

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

// publicFile reads from the folder of real files that DIRE_SERIES names.
func publicFile(t *testing.T, name string) []byte {
	t.Helper()
	folder := os.Getenv("DIRE_SERIES")
	if folder == "" {
		t.Skip("DIRE_SERIES is not set")
	}
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// TestPublicFiles checks each file against the values that SOURCES.tsv records.
func TestPublicFiles(t *testing.T) {
	index := csv.NewReader(strings.NewReader(string(publicFile(t, "SOURCES.tsv"))))
	index.Comma, index.LazyQuotes = '\t', true
	records, err := index.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		field := func(name string) string { return record[slices.Index(records[0], name)] }
		t.Run(field("file"), func(t *testing.T) {
			data := publicFile(t, field("file"))
			names := strings.Split(field("series"), "; ")
			opts := series.Options{Want: []string{"prey", "predators"}[:len(names)]}
			reading, err := xlsx.Read(data, opts)
			if errors.As(err, new(*series.ChoiceError)) {
				for _, name := range names {
					name, _, _ = strings.Cut(name, " (")
					opts.Columns = append(opts.Columns, name)
				}
				reading, err = xlsx.Read(data, opts)
			}
			if err != nil {
				t.Fatal(err)
			}
			t.Log(reading.Series.Columns, reading.Preview.Columns, reading.Notes)
			for c, values := range reading.Series.Values {
				if strings.Contains(field("quirk"), "NEWEST ROW FIRST") {
					slices.Reverse(values)
				}
				got := map[string]float64{"data_rows": float64(len(values)), "first": values[0], "last": values[len(values)-1], "sum": 0, "missing": 0}
				for _, v := range values {
					if math.IsNaN(v) {
						got["missing"]++
					} else {
						got["sum"] += v
					}
				}
				for key, value := range got {
					recorded := strings.Split(field(key), "; ")
					want, err := strconv.ParseFloat(recorded[min(c, len(recorded)-1)], 64)
					if err != nil || !(math.Abs(value-want) <= 1e-7*math.Abs(want)) {
						t.Errorf("%s of %s is %v, want %v", key, names[c], value, recorded)
					}
				}
			}
		})
	}
}

func TestSuggestionsForPublicFiles(t *testing.T) {
	for file, want := range map[string]string{
		"DEXUSEU.csv": "returns", "GDPC1.xlsx": "returns", "varve.csv": "log,diff", "seriea.dat": "diff", "dem2gbp.csv": "",
	} {
		reading, err := xlsx.Read(publicFile(t, file), series.Options{ZeroMean: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(reading.Preview.Suggested, ","); got != want {
			t.Errorf("%s: suggested %q, want %q", file, got, want)
		}
	}
}
