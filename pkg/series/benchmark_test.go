package series_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"testing"
	"time"

	"github.com/dire-go/dire/pkg/series"
)

// BenchmarkLongTable reads 1,000 series of 100 dates that are not ISO.
func BenchmarkLongTable(b *testing.B) {
	file := []byte("date,site,n\n")
	for r := range 100_000 {
		file = fmt.Appendf(file, "%s,s%d,%d\n", time.Unix(int64(r/1000)*86400, 0).UTC().Format("02.01.2006"), r%1000, r%977)
	}
	for b.Loop() {
		if _, err := series.ReadAll(file, series.Options{By: "site"}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkRead reads a clean file of two sizes, beside encoding/csv and
// strconv, which are told where the series is.
func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		file := []byte("t,x\n")
		for r := range rows {
			file = fmt.Appendf(file, "%d,%.8f\n", r, math.Sin(float64(r)))
		}
		b.Run(fmt.Sprintf("series/%d", rows), func(b *testing.B) {
			for b.Loop() {
				if _, err := series.Read(file, series.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprintf("csv/%d", rows), func(b *testing.B) {
			for b.Loop() {
				records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
				for r := 1; err == nil && r < len(records); r++ {
					_, err = strconv.ParseFloat(records[r][1], 64)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
