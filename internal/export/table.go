package export

import (
	"bytes"
	"encoding/csv"
	"strings"

	"github.com/dire-go/dire/internal/safecsv"
)

// drawCount is what four chains of Stan give by default.
const drawCount = 4000

// Draws returns draws from the posterior as CSV, in the layout of
// a draws_df of R's posterior package.
func (a *Analysis) Draws() ([]byte, error) {
	names := append([]string{".chain", ".iteration", ".draw"}, a.parameterNames()...)
	columns := make([][]float64, len(names))
	for i, theta := range a.Result.Sample(drawCount, a.Result.Seed) {
		for c, v := range append([]float64{1, float64(i + 1), float64(i + 1)}, theta...) {
			columns[c] = append(columns[c], v)
		}
	}
	var out bytes.Buffer
	err := safecsv.Write(&out, names, columns)
	return out.Bytes(), err
}

func (a *Analysis) parameterNames() []string {
	var names []string
	for _, p := range a.Result.Parameters {
		names = append(names, p.Name)
	}
	return names
}

func (a *Analysis) warningCodes() string {
	var codes []string
	for _, w := range a.Result.Warnings {
		codes = append(codes, w.Code)
	}
	return strings.Join(codes, " ")
}

// Table returns the summary table as CSV, with a row for each parameter of each series.
func Table(analyses ...*Analysis) ([]byte, error) {
	records := [][]string{{"series", "parameter", "mean", "sd", "median", "lower", "upper", "monte_carlo_error", "warnings"}}
	for _, a := range analyses {
		for _, p := range a.Result.Parameters {
			record := []string{textCell(a.label()), textCell(p.Name)}
			for _, v := range []float64{p.Mean, p.SD, p.Median, p.Lower, p.Upper} {
				record = append(record, safecsv.Number(v))
			}
			monteCarloError := "NA"
			if p.MonteCarloError > 0 {
				monteCarloError = safecsv.Number(p.MonteCarloError)
			}
			records = append(records, append(record, monteCarloError, textCell(a.warningCodes())))
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), err
}

// textCell also replaces the marks at which a spreadsheet that is set to
// another separator would start a new cell or row.
func textCell(text string) string {
	return strings.NewReplacer(";", ",", "\t", " ", "\n", " ", "\r", " ").Replace(safecsv.Text(text))
}
