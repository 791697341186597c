package study

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/kernel"
)

// resamples is the paper's number of bootstrap samples.
const resamples = 200

func mean(values []float64) float64 { return stat.Mean(values, nil) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// bootstrap returns the central 95% of a statistic over resamples of the values.
func bootstrap(values []float64, statistic func([]float64) float64, seed uint64) (lower, upper float64) {
	random := kernel.Rand(kernel.Key(seed, "bootstrap", 0))
	statistics, sample := make([]float64, resamples), make([]float64, len(values))
	for i := range statistics {
		for j := range sample {
			sample[j] = values[random.IntN(len(values))]
		}
		statistics[i] = statistic(sample)
	}
	slices.Sort(statistics)
	return stat.Quantile(0.025, stat.LinInterp, statistics, nil), stat.Quantile(0.975, stat.LinInterp, statistics, nil)
}
