//go:build !js

package cli

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/dire-go/dire/pkg/series"
)

func TestReadParquet(t *testing.T) {
	type row struct {
		When  time.Time `parquet:"when,timestamp(microsecond)"`
		Site  string    `parquet:"site,dict"`
		Count *float64  `parquet:"count,snappy"`
		Price int64     `parquet:"price,decimal(2:10)"`
	}
	day := func(d int) time.Time { return time.Date(2024, 2, d, 0, 0, 0, 0, time.UTC) }
	var file bytes.Buffer
	err := parquet.Write(&file, []row{
		{day(3), "A", new(5.5), 150}, {day(3), "B", new(9.0), 1}, {day(4), "A", nil, -275}, {day(6), "A", new(0.1), 300},
	})
	if err != nil {
		t.Fatal(err)
	}
	readings, err := readAnyFormat(file.Bytes(), series.Options{Where: []series.Condition{{Column: "site", Value: "A"}}})
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	const want = "when,count,price\n2024-02-03,5.5,1.5\n2024-02-04,NA,-2.75\n2024-02-05,NA,NA\n2024-02-06,0.1,3\n"
	if _, err := series.WriteTable(&got, readings[0].Series); err != nil || got.String() != want {
		t.Errorf("got %s (%v), want %s", got.String(), err, want)
	}
	if _, err := readAnyFormat(file.Bytes()[:file.Len()-9], series.Options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v for a file that is cut short", err)
	}
}
