package diagnose

import (
	"slices"

	"github.com/dire-go/dire/internal/numeric/matrix"
)

// A Band holds, for each row of one column, quantiles of simulated values.
// Lower and Upper bound the central 95%.
type Band struct {
	Lower         []float64 `json:"lower"`
	LowerQuartile []float64 `json:"lower_quartile"`
	Median        []float64 `json:"median"`
	UpperQuartile []float64 `json:"upper_quartile"`
	Upper         []float64 `json:"upper"`
}

// A Predictive shows what series simulated from the posterior look like. It
// covers the first few columns only.
type Predictive struct {
	// Bands has one entry for each column.
	Bands []Band `json:"bands"`
	// Examples[i][column] is one simulated series.
	Examples [][][]float64 `json:"examples"`
	// Forecast has one entry for each column, for the rows after the last
	// observed one. It is empty when the model allows no forecast.
	Forecast []Band `json:"forecast,omitempty"`
}

// NewBand returns the quantiles of paths, each of which is one column of one
// simulated series. There must be at least one, and all must be of one length.
func NewBand(paths [][]float64) Band {
	var b Band
	for row := range paths[0] {
		values := matrix.Column(paths, row)
		slices.Sort(values)
		b.Lower = append(b.Lower, quantile(values, 0.025))
		b.LowerQuartile = append(b.LowerQuartile, quantile(values, 0.25))
		b.Median = append(b.Median, quantile(values, 0.5))
		b.UpperQuartile = append(b.UpperQuartile, quantile(values, 0.75))
		b.Upper = append(b.Upper, quantile(values, 0.975))
	}
	return b
}
