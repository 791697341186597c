package export

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/pkg/posterior"
)

// Table returns the summary table as CSV, with a row for each parameter and
// derived quantity of each result. Separate modes add rows, and a column for their masses.
func Table(analyses ...*Analysis) ([]byte, error) {
	records := [][]string{{"series", "parameter", "mean", "sd", "median", "lower", "upper", "monte_carlo_error", "warnings"}}
	masses := slices.ContainsFunc(analyses, func(a *Analysis) bool { return len(a.Result.Modes) > 0 })
	if masses {
		records[0] = append(records[0], "mass")
	}
	labels := tableLabels(analyses)
	for i, a := range analyses {
		add := func(name string, e posterior.Estimate, mass float64) {
			record := slices.Concat([]string{safecsv.Text(labels[i]), safecsv.Text(name)},
				numberCells(e.Mean, e.SD, e.Median, e.Lower, e.Upper, ifKnown(e.MonteCarloError)), []string{safecsv.Text(a.warningCodes())})
			if masses {
				record = append(record, safecsv.Number(mass))
			}
			records = append(records, record)
		}
		for _, e := range a.estimates() {
			add(e.Name, e, 1)
		}
		for k, mode := range a.Result.Modes {
			for _, e := range mode.Parameters {
				add(fmt.Sprintf("%s (mode %d)", e.Name, k+1), e, mode.Mass)
			}
		}
	}
	return writeCSV(records)
}

// ifKnown turns the 0 that stands for an unknown error into NaN.
func ifKnown(standardError float64) float64 {
	if standardError > 0 {
		return standardError
	}
	return math.NaN()
}

func numberCells(values ...float64) []string {
	cells := make([]string, len(values))
	for i, v := range values {
		cells[i] = safecsv.Number(v)
	}
	return cells
}

func writeCSV(records [][]string) ([]byte, error) {
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), err
}
