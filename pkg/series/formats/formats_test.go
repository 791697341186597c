package formats_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
	"github.com/dire-go/dire/pkg/series/internal/seriestest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// zipOf packs names, each followed by its content.
func zipOf(t testing.TB, files ...string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		w, err := archive.Create(file[0])
		must(t, err)
		_, err = w.Write([]byte(file[1]))
		must(t, err)
	}
	must(t, archive.Close())
	return out.Bytes()
}

func gzipOf(t testing.TB, data []byte) []byte {
	var out bytes.Buffer
	w, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	must(t, err)
	_, err = w.Write(data)
	must(t, errors.Join(err, w.Close()))
	return out.Bytes()
}

func odsOf(t testing.TB, rows string) []byte {
	return zipOf(t, "mimetype", "application/vnd.oasis.opendocument.spreadsheet", "content.xml",
		`<office:document-content><office:body><office:spreadsheet><table:table table:name="S">`+rows+`</table:table></office:spreadsheet></office:body></office:document-content>`)
}

const (
	table   = "year,n\n2001,5\n2002,7\n2004,6\n"
	odsRows = `<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell office:value-type="string"><text:p>when</text:p></table:table-cell>` +
		`<table:table-cell office:value-type="string"><office:annotation><text:p>a remark</text:p></office:annotation><text:p>n</text:p></table:table-cell></table:table-row>` +
		`<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell office:value-type="date" office:date-value="2024-01-01"><text:p>Jan</text:p></table:table-cell>` +
		`<table:table-cell office:value-type="float" office:value="5"><text:p>5,0 kg</text:p></table:table-cell><table:table-cell table:number-columns-repeated="16380"/></table:table-row>` +
		`<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell office:value-type="date" office:date-value="2024-02-01T00:00:00"/>` +
		`<table:table-cell table:formula="of:=3+4" office:value-type="percentage" office:value="7"/></table:table-row>` +
		`<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell office:value-type="date" office:date-value="2024-04-01"/>` +
		`<table:table-cell office:value-type="currency" office:value="6"/></table:table-row>` +
		`<table:table-row table:number-rows-repeated="1048570"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>`
)

func TestContainers(t *testing.T) {
	for name, c := range map[string]struct {
		file  []byte
		sheet string
	}{
		"gzip":            {gzipOf(t, []byte(table)), ""},
		"zip":             {zipOf(t, "data/", "", "data/n.csv", table, "__MACOSX/data/._n.csv", "\x00"), ""},
		"zip with a text": {zipOf(t, "Metadata_n.csv", "id,n\n1,2\n", "n.csv", table, "README.txt", "Made up"), ""},
		"a zip's member":  {zipOf(t, "a.csv", "n\n1\n", "b.csv", table), "b"},
		"ods":             {odsOf(t, odsRows), ""},
		"ods in a zip":    {zipOf(t, "a.csv", "n\n1\n", "b.ods", string(odsOf(t, odsRows))), "b.ods/S"},
	} {
		reading, err := formats.Read(c.file, series.Options{Sheet: c.sheet})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(reading.Series.Columns, reading.Series.Values); got != "[n] [[5 7 NaN 6]]" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestCodePages(t *testing.T) {
	for page, names := range map[string][]string{
		"shift_jis":    {"件数", "気温", "感染者数", "ウサギ", "電力需要"},
		"euc-jp":       {"降水量と気温"},
		"gbk":          {"数量", "气温", "确诊病例", "收盘价", "产量"},
		"big5":         {"數量", "氣溫", "收盤價"},
		"euc-kr":       {"확진자", "기온", "건수", "매출액"},
		"windows-1251": {"Число случаев", "температура"},
		"koi8-r":       {"Число случаев"},
		"windows-1250": {"zgony ogółem część", "počet případů"},
		"windows-1252": {"Größe", "décès", "Temp °C", "año de niños"},
		"windows-1253": {"θερμοκρασία"},
		"windows-1254": {"yağış miktarı"},
	} {
		encoding, err := htmlindex.Get(page)
		must(t, err)
		for _, name := range names {
			file, err := encoding.NewEncoder().String(strings.Replace(table, "n", name, 1))
			must(t, err)
			for _, opts := range []series.Options{{}, {Encoding: page}, {Columns: []string{name}}} {
				if reading, err := formats.Read([]byte(file), opts); err != nil {
					t.Errorf("%s in %s: %v", name, page, err)
				} else if reading.Series.Columns[0] != name {
					t.Errorf("%s in %s became %s: %q", name, page, reading.Series.Columns[0], reading.Notes)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	packed := gzipOf(t, []byte(table))
	repeated := `<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000" office:value="1"/></table:table-row>`
	for says, file := range map[string][]byte{
		"cut short":           packed[:len(packed)-4],
		"more than 50 MB":     gzipOf(t, make([]byte, series.MaxBytes+1)),
		"within archives":     gzipOf(t, gzipOf(t, gzipOf(t, packed))),
		`"a.csv", "b.csv"`:    zipOf(t, "a.csv", table, "b.csv", table),
		"no table":            zipOf(t, "paper.pdf", ""),
		"million cells":       odsOf(t, repeated),
		"nested":              odsOf(t, strings.Repeat("<a>", 200)),
		"has a formula":       odsOf(t, `<table:table-row><table:table-cell table:formula="of:=1+1"/></table:table-row>`),
		`readRDS("FILE")`:     gzipOf(t, []byte("X\n\x00\x00\x00\x03")),
		`get(load("FILE")[1]`: gzipOf(t, []byte("RDX3\nX\n\x00\x00\x00\x03")),
		"writematrix":         []byte("MATLAB 7.3 MAT-file\x00"),
	} {
		if _, err := formats.Read(file, series.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
	if _, err := formats.Read([]byte(table), series.Options{Encoding: "morse"}); err == nil || !strings.Contains(err.Error(), "no encoding") {
		t.Errorf("got %v for an unknown encoding", err)
	}
}

func FuzzODS(f *testing.F) {
	f.Add(odsRows, uint8(0))
	f.Fuzz(func(t *testing.T, rows string, options uint8) {
		reading, err := formats.Read(odsOf(t, rows), seriestest.Options(options))
		seriestest.CheckOutcome(t, reading, err)
	})
}

// TestKindsOfFile checks each file of a folder against the values that its EXPECTED.tsv records.
func TestKindsOfFile(t *testing.T) {
	folder := os.Getenv("DIRE_FILES")
	if folder == "" {
		t.Skip("DIRE_FILES is not set")
	}
	expected, err := os.ReadFile(filepath.Join(folder, "EXPECTED.tsv"))
	must(t, err)
	index := csv.NewReader(bytes.NewReader(expected))
	index.Comma, index.LazyQuotes = '\t', true
	records, err := index.ReadAll()
	must(t, err)
	for _, record := range records[1:] {
		field := func(name string) string { return record[slices.Index(records[0], name)] }
		data, err := os.ReadFile(filepath.Join(folder, field("file")))
		must(t, err)
		reading, err := formats.Read(data, optionsOf(field("flags")))
		if (err != nil) != (field("columns") == "refused") {
			t.Errorf("%s: got the error %v", field("file"), err)
		}
		for _, key := range []string{"rows", "first", "last", "sum", "gaps"} {
			if err == nil && !slices.EqualFunc(reading.Series.Values, strings.Split(field(key), "; "), hasFigure(key)) {
				t.Errorf("%s: %s should be %s in %v", field("file"), key, field(key), reading.Series.Values)
			}
		}
	}
}

func optionsOf(flags string) (opts series.Options) {
	for flag := range slices.Chunk(strings.Fields(flags), 2) {
		switch column, value, _ := strings.Cut(flag[1], "="); flag[0] {
		case "--columns":
			opts.Columns = strings.Split(flag[1], ",")
		case "--layout":
			opts.Layout = series.Layout(flag[1])
		case "--where":
			opts.Where = append(opts.Where, series.Condition{Column: column, Value: value})
		}
	}
	return opts
}

func hasFigure(key string) func(values []float64, recorded string) bool {
	return func(values []float64, recorded string) bool {
		present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
		figures := map[string]float64{"rows": float64(len(values)), "first": values[0], "last": values[len(values)-1], "gaps": float64(len(values) - len(present))}
		for _, v := range present {
			figures["sum"] += v
		}
		want, err := strconv.ParseFloat(recorded, 64)
		return err == nil && math.Abs(figures[key]-want) < 1e-6 || recorded == "NA" && math.IsNaN(figures[key])
	}
}
