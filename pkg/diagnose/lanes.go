package diagnose

import (
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A LaneProfiler is a [Profiler] for the series of a model's batch.
type LaneProfiler struct {
	profiler *Profiler
	columns  [][]float64
}

// NewLaneProfiler returns a profiler for batches of a design. Counts says that their values are whole numbers.
func NewLaneProfiler(design series.Design, columns int, counts bool) *LaneProfiler {
	p, gaps := &LaneProfiler{columns: make([][]float64, columns)}, make([][]bool, columns)
	for c := range columns {
		p.columns[c], gaps[c] = make([]float64, design.Rows), make([]bool, design.Rows)
	}
	for cell, gap := range design.Gaps {
		gaps[cell%columns][cell/columns] = gap
	}
	p.profiler = NewProfiler(gaps, counts)
	return p
}

// Features returns the features of one lane of a batch's values.
func (p *LaneProfiler) Features(values []model.Row, lane int) []float64 {
	for c, column := range p.columns {
		for row := range column {
			column[row] = float64(values[row*len(p.columns)+c][lane])
		}
	}
	return p.profiler.Features(p.columns)
}
