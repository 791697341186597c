package checks

import (
	"context"
	"slices"
	"strconv"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

const (
	plottedColumns  = 4
	plottedExamples = 3
)

// addCourse fills in the predictive bands and, unless the exact method gave one, the course.
func (c *checker) addCourse(ctx context.Context, simulated *checkOutput) (err error) {
	r, needed := c.result, c.result.Course == nil
	var fit []posterior.Track
	for s, one := range c.observed {
		paths := succeeded(simulated.Series[s].Paths)
		if len(paths) < diagnose.LeastSimulations || s > 0 && !needed {
			continue
		}
		tracks := c.tracks(s, paths)
		if fit = append(fit, tracks...); s == 0 {
			r.Checks.Predictive = predictive(tracks, paths, one.Rows())
		}
	}
	if needed && fit != nil {
		r.Course = &analysis.Course{Approximate: true, Fit: fit}
		if r.Checks.Trust != diagnose.Unsound {
			r.Course.Forecast, err = c.forecast(ctx)
		}
	}
	if p := r.Checks.Predictive; p != nil && r.Checks.Trust != diagnose.Unsound {
		for _, track := range r.Course.Forecast {
			// These bands start after the series' last row, be that observed or not.
			if skip := c.all[0].Rows() - track.First; track.Series == 0 && len(p.Forecast) < plottedColumns && skip >= 0 && skip < len(track.Mean) {
				p.Forecast = append(p.Forecast, bandOf(track, skip))
			}
		}
	}
	return err
}

func (c *checker) tracks(index int, paths [][]float32) []posterior.Track {
	s, values := c.observed[index], make([]float64, len(paths))
	tracks := make([]posterior.Track, c.columns)
	for row := range s.Rows() {
		label := s.TimeLabel(row)
		for column := range tracks {
			for i, path := range paths {
				values[i] = float64(path[column*s.Rows()+row])
			}
			tracks[column].Name, tracks[column].Series = c.Model.Columns[column], index
			tracks[column].Add(label, values, nil)
		}
	}
	return tracks
}

func bandOf(t posterior.Track, from int) diagnose.Band {
	return diagnose.Band{Lower: t.Lower[from:], LowerQuartile: t.LowerQuartile[from:], Median: t.Median[from:], UpperQuartile: t.UpperQuartile[from:], Upper: t.Upper[from:]}
}

func predictive(tracks []posterior.Track, paths [][]float32, rows int) *diagnose.Predictive {
	p := new(diagnose.Predictive)
	for _, track := range tracks[:min(len(tracks), plottedColumns)] {
		p.Bands = append(p.Bands, bandOf(track, 0))
	}
	for _, path := range paths[:plottedExamples] {
		example := columnsOf(path, rows)[:len(p.Bands)]
		Shorten(example...)
		p.Examples = append(p.Examples, example)
	}
	return p
}

func columnsOf(path []float32, rows int) [][]float64 {
	wide := make([]float64, len(path))
	for i, v := range path {
		wide[i] = float64(v)
	}
	return slices.Collect(slices.Chunk(wide, rows))
}

// Shorten drops the digits that simulations in single precision do not have,
// which halves a result's JSON.
func Shorten(lists ...[]float64) {
	for _, list := range lists {
		for i, v := range list {
			list[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
		}
	}
}
