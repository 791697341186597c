package series_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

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
