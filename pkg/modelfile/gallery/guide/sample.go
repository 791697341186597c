// Package guide leads users into the gallery: it simulates a series to try each
// model on, and suggests the models that suit a series of their own.
package guide

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/series"
)

// An Example is a table that was simulated at a model's example θ.
type Example struct {
	CSV string
	// Options read it back, once the model's ReadOptions have been added.
	Options series.Options
	// Together is set if it holds several series that share their parameters.
	Together bool
}

// replicates holds the number of series in a sample, where that is not 1.
var replicates = map[string]int{"drug-kinetics": 8, "growth-curve": 10}

// headings names a lone column for a stranger, where the file has only a letter.
var headings = map[string]string{"sir": "in bed", "blowflies": "adults"}

// calendars dates the rows of models that only count them. Values holds the first two times.
var calendars = map[string]series.Times{
	"sir":                {Name: "date", Unit: "day", Period: "day", Origin: "2024-01-22", Values: []float64{0, 1}},
	"seasonal-seir":      {Name: "date", Unit: "day", Period: "day", Origin: "2023-01-08", Values: []float64{0, 7}},
	"ricker-capacity":    {Name: "year", Values: []float64{1998, 1999}},
	"predator-prey":      {Name: "year", Values: []float64{2004, 2005}},
	"weather-population": {Name: "year", Values: []float64{1985, 1986}},
}

// Sample returns the example of one of the gallery's files. It is the same on every call.
func Sample(f gallery.File) (Example, error) {
	m, err := modelfile.Parse(f.Text)
	if err != nil {
		return Example{}, err
	}
	all, err := simulate(m, cmp.Or(replicates[f.Name], 1))
	if err != nil {
		return Example{}, err
	}
	if times, ok := calendars[f.Name]; ok {
		first, spacing := times.Values[0], times.Values[1]-times.Values[0]
		times.Values = floats.Span(make([]float64, m.Rows), first, first+spacing*float64(m.Rows-1))
		all[0].Times = &times
	}
	if heading, ok := headings[f.Name]; ok {
		all[0].Columns = []string{heading}
	}
	var table strings.Builder
	options, err := series.WriteTable(&table, all...)
	return Example{table.String(), options, len(all) > 1}, err
}

// simulate returns some series. A single one is the middling one of several, and so no outbreak that died at once.
func simulate(m *model.Model, count int) ([]series.Series, error) {
	const choice = 7
	all := make([]series.Series, max(count, choice))
	for i := range all {
		var err error
		if all[i], err = m.Simulate(m.Example(), m.Rows, uint64(i+1)); err != nil {
			return nil, err
		}
		for _, column := range all[i].Values {
			for row, x := range column {
				if !m.Counts {
					column[row] = significant(x, 4)
				}
			}
		}
		all[i].Name = strconv.Itoa(i + 1)
	}
	if count > 1 {
		return all[:count], nil
	}
	slices.SortStableFunc(all, func(a, b series.Series) int { return cmp.Compare(floats.Sum(a.Values[0]), floats.Sum(b.Values[0])) })
	return all[choice/2:][:1], nil
}

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}
