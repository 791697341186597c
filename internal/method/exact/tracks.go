package exact

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

func (s *sampler) addTracks(course *analysis.Course, series int, plan coursePlan, outputs []courseOutput) {
	r, names := plan.record, slices.Concat(plan.variables, s.Model.Columns)
	end := min(r.Design.Rows, r.rows()+s.horizon(s.records[series]))
	labels := make([]string, end)
	for t := range labels {
		labels[t] = s.observed[series].TimeLabel(t)
	}
	var draws []float64
	// A track ends early where most of its runs have failed.
	add := func(tracks *[]posterior.Track, index, from, to int) {
		track := posterior.Track{Name: names[index], Series: series, First: from}
		for t := from; t < to; t++ {
			all := 0
			draws = draws[:0]
			for _, out := range outputs {
				for _, x := range out.Cells[t*len(names)+index] {
					if all++; isFinite(float64(x)) {
						draws = append(draws, float64(x))
					}
				}
			}
			if 2*len(draws) < all || !track.Add(labels[t], draws, nil) {
				break
			}
		}
		if len(track.Times) > 0 {
			*tracks = append(*tracks, track)
		}
	}
	for i := range names {
		if i < len(plan.variables) {
			add(&course.States, i, 0, r.rows())
		} else {
			add(&course.Fit, i, 0, r.rows())
			add(&course.Forecast, i, r.rows(), end)
		}
	}
}

func (s *sampler) addResiduals(course *analysis.Course, series int, outputs []courseOutput) {
	r, random := s.records[series], k.Rand(k.Key(s.Settings.Seed, "residuals", uint64(series)))
	for c, name := range s.Model.Columns {
		residuals := analysis.Residuals{Name: name, Series: series, Rows: []int{}, Values: []float64{}}
		for t := s.Model.Given; t < r.rows(); t++ {
			var all prediction
			for _, out := range outputs {
				all.merge(out.Predictions[t*r.Columns+c])
			}
			if z, ok := all.residual(random.Float64()); ok {
				residuals.Rows, residuals.Values = append(residuals.Rows, t), append(residuals.Values, math.Round(z*1000)/1000)
			}
		}
		course.Residuals = append(course.Residuals, residuals)
	}
}
