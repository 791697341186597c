package export

import (
	"bytes"
	"encoding/csv"

	"github.com/dire-go/dire/internal/text/safecsv"
)

// Table returns the summary table as CSV, with a row for each parameter of each series.
func Table(analyses ...*Analysis) ([]byte, error) {
	records := [][]string{{"series", "parameter", "mean", "sd", "median", "lower", "upper", "monte_carlo_error", "warnings"}}
	for _, a := range analyses {
		for _, p := range a.Result.Parameters {
			record := []string{safecsv.Text(a.label()), safecsv.Text(p.Name)}
			for _, v := range []float64{p.Mean, p.SD, p.Median, p.Lower, p.Upper} {
				record = append(record, safecsv.Number(v))
			}
			monteCarloError := "NA"
			if p.MonteCarloError > 0 {
				monteCarloError = safecsv.Number(p.MonteCarloError)
			}
			records = append(records, append(record, monteCarloError, safecsv.Text(a.warningCodes())))
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), err
}
