package checks

import (
	"context"
	"fmt"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// A forecast goes on from the last recentRows, by default for a fifth of the series' length.
const (
	recentRows      = 4
	longestForecast = 50
)

// forecast gives none when the model cannot be simulated beyond the series.
func (c *checker) forecast(ctx context.Context) (tracks []posterior.Track, _ error) {
	longer, values := c.newJob("forecast", nil), 0
	longer.Designs, longer.Columns = nil, len(c.Model.Columns)
	for _, one := range c.observed {
		first, count := forecastRows(one, c.Settings.Horizon)
		if count*longer.Columns > mostValues {
			longer.Columns = c.columns
		}
		if values += count * longer.Columns; values > mostValues && longer.Designs != nil {
			break
		}
		longer.Designs = append(longer.Designs, c.Model.DesignAhead(one, first+count-one.Rows()))
		longer.From = append(longer.From, max(first-recentRows, 0))
	}
	if len(longer.Designs) < len(c.observed) || longer.Columns < len(c.Model.Columns) {
		c.result.Warnings = append(c.result.Warnings, analysis.Warning{Code: "short-forecast", Message: fmt.Sprintf(
			"The forecast is too large to make whole, and covers the first %d columns of the first %d series. Choose a nearer horizon.", longer.Columns, len(longer.Designs))})
	}
	longer.Thetas = c.result.Sample(min(c.plan.forecast, k.Lanes*max(checkValues/max(values, 1)/k.Lanes, 2)), c.Settings.Seed)
	outputs, err := c.run(ctx, longer)
	if err != nil {
		// A user's simulator may refuse any other length, which is no reason to lose the result.
		return nil, ctx.Err()
	}
	for s, own := range outputs[0].Series {
		// A few columns at a time leave the regression enough simulations for its coefficients.
		for column := 0; column < longer.Columns; column += plottedColumns {
			tracks = append(tracks, c.continued(s, column, min(column+plottedColumns, longer.Columns), longer.Designs[s].Rows-longer.From[s], succeeded(own.Paths))...)
		}
	}
	return tracks, nil
}

// continued forecasts some columns of a series from paths of so many rows, which begin with its recent ones.
func (c *checker) continued(index, fromColumn, toColumn, rows int, paths [][]float32) (tracks []posterior.Track) {
	s := c.observed[index]
	first, count := forecastRows(s, c.Settings.Horizon)
	if count < 1 {
		return nil
	}
	labels := make([]string, count)
	for i := range labels {
		labels[i] = s.TimeLabel(first + i)
	}
	var recent [][]float64
	for _, column := range s.Values[fromColumn:toColumn] {
		recent = append(recent, column[max(first-recentRows, 0):first])
	}
	simulated := make([][][]float64, len(paths))
	for i, path := range paths {
		simulated[i] = columnsOf(path[fromColumn*rows:toColumn*rows], rows)
	}
	for i, ahead := range diagnose.ForecastPaths(recent, simulated) {
		track := posterior.NewTrack(c.Model.Columns[fromColumn+i], labels, ahead, nil)
		track.Series, track.First = index, first
		tracks = append(tracks, track)
	}
	return tracks
}

// forecastRows returns the row after the last observed one, and how many to forecast from there.
func forecastRows(s series.Series, horizon int) (first, count int) {
	first = s.Rows()
	for first > 1 && !slices.ContainsFunc(s.Values, func(column []float64) bool { return !math.IsNaN(column[first-1]) }) {
		first--
	}
	if count = horizon; count == 0 {
		count = s.Rows() - first
	}
	if count == 0 {
		count = min(max(first/5, 1), longestForecast)
	}
	return first, min(count, model.MaxRows-first)
}
