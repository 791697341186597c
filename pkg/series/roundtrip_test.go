package series_test

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/internal/seriestest"
)

func expect(t *rapid.T, data []byte, opts series.Options, want series.Series) {
	reading, err := series.Read(data, opts)
	if err != nil {
		t.Fatalf("%v in\n%s", err, data)
	}
	if !seriestest.SameValues(reading.Series.Values, want.Values) || want.Columns != nil && !slices.Equal(reading.Series.Columns, want.Columns) {
		t.Fatalf("got %s\nwant %s\n%q from\n%s", show(reading.Series), show(want), reading.Notes, data)
	}
}

func must(t *rapid.T, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func TestOwnCSVRoundTrip(t *testing.T) {
	seriestest.Check(t, func(t *rapid.T) {
		s := seriestest.Draw(t)
		var file bytes.Buffer
		must(t, s.WriteCSV(&file))
		expect(t, file.Bytes(), series.Options{Want: s.Columns}, s)
	})
}

func TestTextRoundTrip(t *testing.T) {
	seriestest.Check(t, func(t *rapid.T) {
		s := seriestest.Draw(t)
		delimiter := rapid.SampledFrom([]rune(",;\t| ")).Draw(t, "delimiter")
		gap := rapid.SampledFrom([]string{"NA", "NaN", "n/a", ".", "ND"}).Draw(t, "gap")
		decimal := "."
		if delimiter == ';' {
			decimal = ","
		}
		timeAt := rapid.IntRange(0, len(s.Columns)).Draw(t, "time column")
		var rows [][]string
		for r := range s.Rows() {
			var row []string
			for _, values := range s.Values {
				row = append(row, strings.NewReplacer("NaN", gap, ".", decimal).Replace(strconv.FormatFloat(values[r], 'g', -1, 64)))
			}
			rows = append(rows, slices.Insert(row, timeAt, strconv.Itoa(1900+r)))
		}
		if rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(rows)
		}
		file := bytes.NewBufferString(rapid.SampledFrom([]string{"", "# a comment, with 1 comma\n", "A title\n\n"}).Draw(t, "top"))
		out := csv.NewWriter(file)
		out.Comma, out.UseCRLF = delimiter, rapid.Bool().Draw(t, "CRLF")
		must(t, out.WriteAll(slices.Insert(rows, 0, slices.Insert(slices.Clone(s.Columns), timeAt, "Year"))))
		data := file.Bytes()
		if rapid.Bool().Draw(t, "UTF-16") {
			var err error
			data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(data)
			must(t, err)
		}
		expect(t, data, series.Options{Decimal: decimal}, s)
	})
}

func TestJSONRoundTrip(t *testing.T) {
	seriestest.Check(t, func(t *rapid.T) {
		s := seriestest.Draw(t)
		own, err := json.Marshal(s)
		must(t, err)
		var decoded series.Series
		must(t, json.Unmarshal(own, &decoded))
		expect(t, own, series.Options{Want: s.Columns}, decoded)

		columns, records := map[string][]*float64{}, make([]map[string]float64, s.Rows())
		for r := range records {
			records[r] = map[string]float64{}
			for c, name := range s.Columns {
				var cell *float64
				if v := s.Values[c][r]; !math.IsNaN(v) {
					cell, records[r][name] = &v, v
				}
				columns[name] = append(columns[name], cell)
			}
		}
		byColumn, err := json.MarshalIndent(columns, "", " ")
		must(t, err)
		byRecord, err := json.Marshal(records)
		must(t, err)
		for _, data := range [][]byte{own, byColumn, byRecord} {
			expect(t, data, series.Options{Want: s.Columns}, s)
		}
	})
}

// npy lays out a file as numpy.save does. The values are a slice of sized numbers.
func npy[T any](descr, shape string, fortran bool, values []T) []byte {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }", descr, map[bool]string{true: "True", false: "False"}[fortran], shape)
	header += strings.Repeat(" ", 63-(len(header)+10)%64) + "\n"
	file := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	var order binary.ByteOrder = binary.LittleEndian
	if strings.Contains(descr, ">") {
		order = binary.BigEndian
	}
	file, err := binary.Append(file, order, values)
	if err != nil {
		panic(err)
	}
	return file
}

func TestNPYRoundTrip(t *testing.T) {
	seriestest.Check(t, func(t *rapid.T) {
		s := seriestest.Draw(t)
		byColumn, fortran := rapid.Bool().Draw(t, "column after column"), rapid.Bool().Draw(t, "Fortran order")
		values := slices.Concat(s.Values...)
		for i := 0; !byColumn && i < len(values); i++ {
			values[i] = s.Values[i%len(s.Values)][i/len(s.Values)]
		}
		shape := fmt.Sprintf("(%d, %d)", s.Rows(), len(s.Values))
		if byColumn != fortran {
			shape = fmt.Sprintf("(%d, %d)", len(s.Values), s.Rows())
		}
		descr := rapid.SampledFrom([]string{"'<f8'", "'>f8'"}).Draw(t, "type")
		opts := series.Options{Columns: []string{"1", "2", "3"}[:len(s.Values)]}
		expect(t, npy(descr, shape, fortran, values), opts, series.Series{Values: s.Values})
	})
}

type dayAndCount struct {
	Day   int64
	Count float32
}

var npySamples = []sample{
	{"durations", string(npy("'<m8[ms]'", "(3,)", false, []int64{1500, math.MinInt64, 250})), "col1: 1.5 NA 0.25", ""},
	{"durations as times", string(npy("[('after', '<m8[h]'), ('n', '<f4')]", "(3,)", false, []dayAndCount{{2, 5}, {3, 7.5}, {5, 6}})), "n: 5 7.5 NA 6", ""},
	{"int16", string(npy("'>i2'", "(3,)", false, []int16{-5, 300, 7})), "col1: -5 300 7", ""},
	{"uint8", string(npy("'|u1'", "(3, 1)", false, []uint8{200, 0, 7})), "col1: 200 0 7", ""},
	{"int64", string(npy("'<i8'", "(1, 3L, 1)", false, []int64{-1 << 33, 0, 7})), "col1: -8589934592 0 7", ""},
	{"float16", string(npy("'<f2'", "(2,)", false, []uint16{0x3e00, 0x7e00})), "col1: 1.5 NA", ""},
	{"records", string(npy("[('d', '<M8[D]'), ('n', '<f4')]", "(3,)", false, []dayAndCount{{2, 5}, {3, 7.5}, {5, 6}})), "n: 5 7.5 NA 6", ""},
}

func TestNPY(t *testing.T) {
	checkSamples(t, series.Options{}, npySamples)
	for says, file := range map[string][]byte{
		"cut short":        npy("'<f8'", "(3,)", false, []float64{1, 2}),
		"million cells":    npy("'<f8'", "(4000000000000, 4000000000000)", false, []float64{1}),
		"3 dimensions":     npy("'|u1'", "(2, 2, 2)", false, make([]uint8, 8)),
		"not real numbers": npy("'|O'", "(1,)", false, []float64{1}),
	} {
		if _, err := series.Read(file, series.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
