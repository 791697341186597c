package formats_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
)

// The files hold one made-up workbook as LibreOffice saves it, with dates, formulas, formats and a merged title.
func TestWorkbooksOfLibreOffice(t *testing.T) {
	for _, name := range []string{"testdata/field.ods", "testdata/field.xlsx"} {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		reading, err := formats.Read(data, series.Options{Columns: []string{"Count", "Share", "Doubled", "Length"}})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		const want = "[[5 5 NaN NaN 1234.567] [0.125 0.4 0.03 NaN 0.07] [10 10 NaN NaN 2469.134] [3 4 5 NaN 6]] 2021-03-05"
		if got := fmt.Sprint(reading.Series.Values, " ", reading.Series.TimeLabel(4)); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
		if _, err := formats.Read(data, series.Options{Columns: []string{"Mass"}}); err == nil || !strings.Contains(err.Error(), `row 5, column 6: "1.2 g"`) {
			t.Errorf("%s: mixed units gave %v", name, err)
		}
	}
}

func TestCodePageIsFoundByAName(t *testing.T) {
	for name, spelt := range map[string]string{"גשם": "\xe2\xf9\xed", "مطر": "\xe3\xd8\xd1", "ฝน": "\xbd\xb9"} {
		reading, err := formats.Read([]byte("year,n,"+spelt+"\n2001,1,5\n2002,2,7\n"), series.Options{Columns: []string{name}})
		if err != nil || reading.Series.Values[0][1] != 7 {
			t.Errorf("%s: got %v, %v", name, reading, err)
		}
	}
}
