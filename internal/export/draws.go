package export

import (
	"bytes"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/text/safecsv"
)

// drawCount is what four chains of Stan give by default.
const drawCount = 4000

// Draws returns draws of the parameters and derived quantities as CSV, in the
// layout of a draws_df of R's posterior package.
func (a *Analysis) Draws() ([]byte, error) {
	r := a.Result
	names := append([]string{".chain", ".iteration", ".draw"}, namesOf(a.estimates())...)
	columns := make([][]float64, len(names))
	for i, j := range r.SampleIndices(drawCount, r.Seed) {
		derived := slices.Repeat([]float64{math.NaN()}, len(r.Derived))
		if j < len(r.DerivedNodes) {
			copy(derived, r.DerivedNodes[j])
		}
		for c, v := range slices.Concat([]float64{1, float64(i + 1), float64(i + 1)}, r.Nodes[j], derived) {
			columns[c] = append(columns[c], v)
		}
	}
	var out bytes.Buffer
	err := safecsv.Write(&out, names, columns)
	return out.Bytes(), err
}
