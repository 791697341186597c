package xlsx_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/internal/seriestest"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRoundTrip(t *testing.T) {
	seriestest.Check(t, func(t *rapid.T) {
		s := seriestest.Draw(t)
		book := excelize.NewFile()
		from1904 := rapid.Bool().Draw(t, "1904")
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		must(t, book.SetCellValue("Sheet1", "A1", "Notes on the data"))
		_, err := book.NewSheet("Data")
		must(t, err)
		left, top := rapid.IntRange(1, 3).Draw(t, "left"), rapid.IntRange(1, 3).Draw(t, "top")
		put := func(c, r int, value any, format string) {
			cell, err := excelize.CoordinatesToCellName(left+c, top+r)
			must(t, err)
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			must(t, errors.Join(err, book.SetCellValue("Data", cell, value), book.SetCellStyle("Data", cell, cell, style)))
			if number, ok := value.(float64); ok { // SetCellValue keeps only 15 digits
				must(t, book.SetCellDefault("Data", cell, fmt.Sprint(number)))
			}
		}
		dateFormat := rapid.SampledFrom([]string{"yyyy-mm-dd", "m/d/yy", "mmm yy", "dd.mm.yyyy"}).Draw(t, "date format")
		numberFormat := rapid.SampledFrom([]string{"General", "0.0", "#,##0", "0%", "0.00E+00"}).Draw(t, "number format")
		put(0, 0, "when", "General")
		for r := range s.Rows() {
			put(0, s.Rows()-r, time.Date(1999, time.Month(1+r), 1, 0, 0, 0, 0, time.UTC), dateFormat)
			for c, values := range s.Values {
				put(1+c, 0, s.Columns[c], "General")
				if !math.IsNaN(values[r]) {
					put(1+c, s.Rows()-r, values[r], numberFormat)
				}
			}
		}
		file, err := book.WriteToBuffer()
		must(t, err)
		reading, err := xlsx.Read(file.Bytes(), series.Options{Decimal: "."})
		must(t, err)
		if !slices.Equal(reading.Series.Columns, s.Columns) || !seriestest.SameValues(reading.Series.Values, s.Values) {
			t.Fatalf("got %v, want %v; %q", reading.Series, s, reading.Notes)
		}
	})
}

// pack makes a workbook of one sheet from the parts that hold its content.
func pack(t testing.TB, rows, sharedStrings, styles string) []byte {
	const main, office = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	links := func(kind, target string) string {
		return fmt.Sprintf(`<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="%s/%s" Target="%s"/></Relationships>`, office, kind, target)
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, part := range [][2]string{
		{"_rels/.rels", links("officeDocument", "xl/workbook.xml")},
		{"xl/_rels/workbook.xml.rels", links("worksheet", "worksheets/sheet1.xml")},
		{"xl/workbook.xml", `<workbook xmlns="` + main + `" xmlns:r="` + office + `"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`},
		{"xl/worksheets/sheet1.xml", `<worksheet xmlns="` + main + `"><sheetData>` + rows + `</sheetData></worksheet>`},
		{"xl/sharedStrings.xml", `<sst xmlns="` + main + `">` + sharedStrings + `</sst>`},
		{"xl/styles.xml", `<styleSheet xmlns="` + main + `">` + styles + `</styleSheet>`},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		must(t, err)
		_, err = w.Write([]byte(part[1]))
		must(t, err)
	}
	must(t, archive.Close())
	return file.Bytes()
}

const (
	sampleRows = `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>n</t></is></c></row>` +
		`<row r="2"><c s="1"><v>45292</v></c><c><f>2+3</f><v>5</v></c></row>` +
		`<row r="3"><c s="1"><v>45323</v></c><c t="e"><v>#N/A</v></c></row>` +
		`<row r="5"><c s="1"><v>45383</v></c><c r="B5" t="str"><v>6,5</v></c></row>`
	sampleStrings = `<si><t>when</t></si>`
	sampleStyles  = `<numFmts><numFmt numFmtId="164" formatCode="d mmm yy"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>`
)

func TestCells(t *testing.T) {
	for rows, want := range map[string]string{
		sampleRows: "[n] [[5 NaN NaN 6.5]]",
		`<row r="1"><c><v>5</v></c></row><row r="3"><c><v>7</v></c></row>`: "[col1] [[5 NaN 7]]",
	} {
		reading, err := xlsx.Read(pack(t, rows, sampleStrings, sampleStyles), series.Options{})
		must(t, err)
		if got := fmt.Sprint(reading.Series.Columns, reading.Series.Values); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFormatsAreJudgedByTheirCode(t *testing.T) {
	for code, want := range map[string]string{
		`0 "deceased"`: "", `0\ \m\a\y`: "", `0" 1-2"`: "", `[Red]0.0;[Blue]-0.0`: "", `0.0E+00`: "", `# ?/?`: "", `[$-409]General" days"`: "", `00-000`: "",
		`mmmm`: "2024-01", `[$-411]ggge"年"m"月"`: "2024-01", `yyyymmdd`: "2024-01", `dddd`: "2024-01", `yyyy`: "2024-01",
	} {
		var escaped strings.Builder
		must(t, xml.EscapeText(&escaped, []byte(code)))
		styles := strings.Replace(sampleStyles, "d mmm yy", escaped.String(), 1)
		reading, err := xlsx.Read(pack(t, sampleRows, sampleStrings, styles), series.Options{})
		must(t, err)
		if s := reading.Series; want == "" && len(s.Values) != 2 || want != "" && s.TimeLabel(0) != want {
			t.Errorf("%s: got %v from %s, want the time %q", code, s.Values, s.TimeLabel(0), want)
		}
	}
}

func TestCellsThatCannotBeUsed(t *testing.T) {
	const units = `<numFmts><numFmt numFmtId="164" formatCode="0 &quot;g&quot;"/><numFmt numFmtId="165" formatCode="0 &quot;kg&quot;"/></numFmts>` +
		`<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>`
	for rows, says := range map[string]string{
		`<row r="1"><c r="A1"><v>5</v></c></row><row r="2"><c r="A2"><f>A1+1</f><v/></c></row>`: `row 2, column 1: "col1" has a formula`,
		`<row r="1"><c r="A1"><f>1+1</f></c></row><row r="2"><c r="A2"><f>A1+1</f></c></row>`:   `row 1, column 1: "col1" has a formula`,
		`<row r="1"><c s="1"><v>900</v></c></row><row r="2"><c s="2"><v>2</v></c></row>`:        "one unit",
	} {
		if _, err := xlsx.Read(pack(t, rows, "", units), series.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestRefusals(t *testing.T) {
	archiveOf := func(header zip.FileHeader) []byte {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		_, err := archive.CreateRaw(&header)
		must(t, errors.Join(err, archive.Close()))
		return file.Bytes()
	}
	whole := pack(t, sampleRows, sampleStrings, sampleStyles)
	for _, c := range []struct {
		says string
		file []byte
	}{
		{"200 MB", archiveOf(zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: xlsx.MaxUnpackedBytes + 1})},
		{"no .xlsx workbook", archiveOf(zip.FileHeader{Name: "arr_0.npy"})},
		{"damaged", whole[:len(whole)/2]},
		{"damaged", pack(t, sampleRows+`<row r="6"><c><v>1</v></x></row><row r="7"/>`, sampleStrings, sampleStyles)},
		{"nested", pack(t, sampleRows+strings.Repeat("<a>", 1000), sampleStrings, sampleStyles)},
		{"200 MB", pack(t, "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 2000)+"</row>", "<si><t>"+strings.Repeat("a", 1e6)+"</t></si>", "")},
		{`no sheet "T"; the file has "S"`, whole},
	} {
		if _, err := xlsx.Read(c.file, series.Options{Sheet: "T"}); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

// FuzzXLSX changes the XML inside the archive, since checksums would stop
// nearly every change to its bytes, and then one byte of the archive.
func FuzzXLSX(f *testing.F) {
	f.Add(sampleRows, sampleStrings, sampleStyles, uint16(0), uint8(0))
	f.Add(sampleRows, sampleStrings, sampleStyles, uint16(9), uint8(3))
	f.Fuzz(func(t *testing.T, rows, sharedStrings, styles string, damage uint16, options uint8) {
		file := pack(t, rows, sharedStrings, styles)
		if damage > 0 && int(damage) <= len(file) {
			file[len(file)-int(damage)] ^= options
		}
		reading, err := xlsx.Read(file, seriestest.Options(options))
		seriestest.CheckOutcome(t, reading, err)
	})
}
