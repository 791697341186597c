package compare

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// The classifier looks at the first mostColumns, and at the means of so many stretches of each.
	mostColumns = 8
	stretches   = 8
)

func init() { job.Register(new(featureJob), new(featureOutput)) }

// A layout is what the features depend on besides the values.
type layout struct {
	// Gaps[series][column][row] marks the missing values.
	Gaps [][][]bool
	// Drivers lists the times and each input of any model, over the rows of all the series.
	Drivers [][]float64
	// Whole says that the data are whole numbers. Every model's values are then rounded.
	Whole bool
}

// A featureJob simulates a model's prior, and describes each set of series. It holds none of the observed values.
type featureJob struct {
	Model   job.Model
	Designs []series.Design
	Layout  layout
	// Order has the model's column for each of the layout's.
	Order        []int
	Key          uint64
	First, Count int
}

// A featureOutput has the features of each set in which no simulation failed.
type featureOutput struct{ Features [][]float64 }

// JobOutput implements job.Output.
func (*featureOutput) JobOutput() {}

// Run implements job.Job.
func (j *featureJob) Run(ctx context.Context) (job.Output, error) {
	m := j.Model.Model
	thetas := lattice.Draws(m, k.Rand(k.Key(j.Key, "draws", uint64(j.First))), j.Count)
	sets, failed := make([][][][]float64, j.Count), make([]bool, j.Count)
	for s, design := range j.Designs {
		batch := m.NewBatchOn(design)
		for at := 0; at < j.Count; at += k.Lanes {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if err := batch.Run(k.Key(j.Key, "series", uint64(s)), j.First+at, thetas[at:at+k.Lanes]...); err != nil {
				return nil, err
			}
			for lane := range k.Lanes {
				var columns [][]float64
				for _, column := range j.Order {
					columns = append(columns, batch.Column(lane, column))
				}
				sets[at+lane], failed[at+lane] = append(sets[at+lane], columns), failed[at+lane] || batch.Failed[lane]
			}
		}
	}
	out, d := new(featureOutput), newDescriber(j.Layout)
	for i, set := range sets {
		if !failed[i] {
			out.Features = append(out.Features, d.describe(set))
		}
	}
	return out, nil
}

// A describer turns a set of series into features. It serves one goroutine.
type describer struct {
	layout
	profilers []*diagnose.Profiler
}

func newDescriber(l layout) describer {
	d := describer{layout: l}
	for _, gaps := range l.Gaps {
		d.profilers = append(d.profilers, diagnose.NewProfiler(gaps, l.Whole))
	}
	return d
}

// describe returns the features of set[series][column][row], which it may round. The first is the first column's mean.
func (d describer) describe(set [][][]float64) (features []float64) {
	each := make([][]float64, len(set))
	for s, columns := range set {
		for _, column := range columns {
			for row := 0; d.Whole && row < len(column); row++ {
				column[row] = math.Round(column[row])
			}
		}
		each[s] = d.profilers[s].Features(columns)
		for c, column := range columns {
			each[s] = append(each[s], stretchMeans(column, d.Gaps[s][c])...)
		}
	}
	for c := range set[0] {
		features = append(features, d.pooled(set, c)...)
	}
	if len(set) == 1 {
		return append(features, each[0]...)
	}
	for i := range each[0] {
		mean, sd := stat.PopMeanStdDev(matrix.Column(each, i), nil)
		features = append(features, mean, sd)
	}
	return features
}

func stretchMeans(column []float64, gaps []bool) []float64 {
	means, counts := make([]float64, stretches), make([]float64, stretches)
	for row, v := range column {
		if i := row * stretches / len(column); !gaps[row] {
			counts[i]++
			means[i] += (v - means[i]) / counts[i]
		}
	}
	return means
}

// pooled describes a column's values in all the series: their moments, and how they go with the drivers and the first column.
func (d describer) pooled(set [][][]float64, column int) []float64 {
	var values, first, weights []float64
	for s, columns := range set {
		for row, v := range columns[column] {
			weight, other := 1.0, columns[0][row]
			if d.Gaps[s][column][row] {
				weight, v = 0, 0
			}
			if d.Gaps[s][0][row] {
				other = 0
			}
			values, first, weights = append(values, v), append(first, other), append(weights, weight)
		}
	}
	mean, sd := stat.PopMeanStdDev(values, weights)
	var skew, kurtosis, absolute, zeros float64
	for i, v := range values {
		z := weights[i] * (v - mean) / sd
		if skew, kurtosis, absolute = skew+z*z*z, kurtosis+z*z*z*z, absolute+math.Abs(z); v == 0 {
			zeros += weights[i]
		}
	}
	features := []float64{mean, sd, sd * sd / mean, skew, kurtosis, absolute, zeros}
	for _, driver := range slices.Concat(d.Drivers, [][]float64{first})[:len(d.Drivers)+min(column, 1)] {
		features = append(features, stat.Correlation(values, driver, weights))
	}
	return features
}
