package export

import (
	"bytes"

	"github.com/dire-go/dire/internal/text/safecsv"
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
