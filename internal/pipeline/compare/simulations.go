package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// Each model is simulated for about simulatedValues values, a number of times between these bounds.
	simulatedValues                   = 1 << 23
	leastSimulations, mostSimulations = 16 * k.Lanes, 256 * k.Lanes
	// valuesOfAJob bounds a job's memory.
	valuesOfAJob = 1 << 19
)

func layoutOf(candidates []Candidate) (l layout) {
	l.Whole, l.Drivers = true, [][]float64{nil}
	for _, s := range candidates[0].Series {
		gaps := diagnose.Observation{Series: s}.Gaps()
		l.Gaps = append(l.Gaps, gaps[:min(len(gaps), mostColumns)])
		l.Whole = l.Whole && !slices.ContainsFunc(slices.Concat(s.Values...), func(v float64) bool { return math.Abs(v-math.Round(v)) > 0 })
		for row := range s.Rows() {
			l.Drivers[0] = append(l.Drivers[0], s.Time(row))
		}
	}
	for _, c := range candidates {
		for i := range c.Model.Inputs {
			var driver []float64
			for _, s := range c.Series {
				driver = append(driver, s.Inputs[i].Values...)
			}
			if !slices.ContainsFunc(l.Drivers, func(known []float64) bool { return slices.Equal(known, driver) }) {
				l.Drivers = append(l.Drivers, driver)
			}
		}
	}
	return l
}

func observedFeatures(l layout, observed []series.Series) []float64 {
	var set [][][]float64
	for _, s := range observed {
		var columns [][]float64
		for _, column := range s.Values[:min(len(s.Values), mostColumns)] {
			columns = append(columns, slices.Clone(column))
		}
		set = append(set, columns)
	}
	return newDescriber(l).describe(set)
}

// simulate returns the features of each model's simulations that succeeded, and the number tried for each.
// A model that often fails thus counts for less, as its evidence would.
func simulate(ctx context.Context, env method.Environment, settings analysis.Settings, candidates []Candidate, l layout) (features [][][]float64, count int, err error) {
	values := 0
	for _, s := range candidates[0].Series {
		values += max(s.Rows(), 32) * len(s.Values)
	}
	count = min(max(simulatedValues/values, leastSimulations), mostSimulations)
	if settings.Budget > 0 {
		if count = min(count, settings.Budget/len(candidates)); count < leastSimulations {
			return nil, 0, fmt.Errorf("a budget of %d simulations is too small to compare %d models without a density: give at least %d", settings.Budget, len(candidates), leastSimulations*len(candidates))
		}
	}
	count -= count % k.Lanes
	size := k.Lanes * min(k.Blocks(valuesOfAJob/values+1), 16)

	var jobs []job.Job
	for i, c := range candidates {
		order, _ := columnOrder(candidates[0].Series, c.Series)
		whole := featureJob{Model: job.Model{Model: c.Model}, Layout: l, Order: order[:min(len(order), mostColumns)], Key: k.Key(settings.Seed, "compare", uint64(i))}
		for _, s := range c.Series {
			whole.Designs = append(whole.Designs, c.Model.DesignOf(s))
		}
		for first := 0; first < count; first += size {
			part := whole
			part.First, part.Count = first, min(size, count-first)
			jobs = append(jobs, &part)
		}
	}
	parts, done := make([][][]float64, len(jobs)), 0
	if err := job.Each(ctx, env.Executor, jobs, func(index int, part *featureOutput) error {
		parts[index], done = part.Features, done+1
		env.Progress(analysis.Progress{Stage: analysis.Simulating, Done: done, Total: len(jobs)})
		return nil
	}); err != nil {
		return nil, 0, err
	}
	for own := range slices.Chunk(parts, len(parts)/len(candidates)) {
		features = append(features, slices.Concat(own...))
	}
	return features, count, nil
}
