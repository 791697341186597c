package series_test

import (
	"slices"
	"testing"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/internal/seriestest"
)

func fuzzFrom(f *testing.F, samples []sample) {
	for i, s := range samples {
		f.Add([]byte(s.file), uint8(0))
		f.Add([]byte(s.file), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, options uint8) {
		reading, err := series.Read(data, seriestest.Options(options))
		seriestest.CheckOutcome(t, reading, err)
	})
}

func FuzzText(f *testing.F) {
	samples := slices.Concat(layoutSamples, valueSamples, timeSamples)
	for _, p := range slices.Concat(timeTables, headedTables, shapedTables) {
		samples = append(samples, sample{file: p.file})
	}
	fuzzFrom(f, samples)
}

func FuzzJSON(f *testing.F) { fuzzFrom(f, jsonSamples) }
func FuzzNPY(f *testing.F)  { fuzzFrom(f, npySamples) }
