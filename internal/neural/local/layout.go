package local

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// A Layout says what the cells are. The rows of several series follow one
// another, and cell c·Rows() + t is column c at row t.
type Layout struct {
	Columns int
	Designs []series.Design
}

// A Batch is up to Lanes simulations that succeeded.
type Batch struct {
	// Count is their number. The other lanes repeat them.
	Count  int
	Values []k.Row
	// Places describe each one's θ, and begin with θ itself, whitened.
	Places []k.Row
	// described is the trunk's input once a runner has computed it, for the parts that no training changes.
	described []k.Row
}

// Rows returns the number of rows of all the series.
func (l Layout) Rows() (rows int) {
	for _, d := range l.Designs {
		rows += d.Rows
	}
	return rows
}

// Cells returns the number of cells, gaps included.
func (l Layout) Cells() int { return l.Rows() * l.Columns }

// gaps marks the missing cells.
func (l Layout) gaps() []bool {
	rows, first := l.Rows(), 0
	gaps := make([]bool, rows*l.Columns)
	for _, d := range l.Designs {
		for i, gap := range d.Gaps {
			gaps[i%l.Columns*rows+first+i/l.Columns] = gap
		}
		first += d.Rows
	}
	return gaps
}

// ownChannels is the number of a row's inputs for each column, with marks for a gap in it and in the row before.
func (l Layout) ownChannels() int {
	channels := cellChannels + len(lagged)
	if l.replicated() {
		channels += replicateChannels
	}
	if slices.ContainsFunc(l.Designs, func(d series.Design) bool { return d.Gaps != nil }) {
		channels += 2
	}
	return channels
}

func (l Layout) channels() int {
	shared := 2 + len(l.Designs[0].Inputs)
	if l.Designs[0].Times != nil {
		shared++
	}
	return l.Columns*l.ownChannels() + shared
}

// covariates returns what the design says of each row, one list for each
// quantity: its time, how early it is, the time since the row before, and the inputs.
func (l Layout) covariates() [][]float32 {
	lists := make([][]float64, l.channels()-l.Columns*l.ownChannels())
	for _, d := range l.Designs {
		for t := range d.Rows {
			row := []float64{float64(t), 4 / float64(t+2)}
			if d.Times != nil {
				row[0] = d.Times[t]
				row = append(row, math.Sqrt(math.Abs(d.Times[t]-d.Times[max(t-1, 0)])))
			}
			for _, input := range d.Inputs {
				row = append(row, input[t])
			}
			for i, x := range row {
				lists[i] = append(lists[i], x)
			}
		}
	}
	scaled := make([][]float32, len(lists))
	for i, list := range lists {
		mean, sd := stat.PopMeanStdDev(list, nil)
		if i == 1 || !(sd > 1e-12*math.Abs(mean)) {
			sd = 1
		}
		for _, x := range list {
			if x = (x - mean) / sd; i > 0 { // an input may have a few huge values
				x = 3 * math.Asinh(x/3)
			}
			scaled[i] = append(scaled[i], float32(x))
		}
	}
	return scaled
}

// A span is a run of rows whose windows are averaged: a whole series among several, or else a stretch of the one.
type span struct{ from, to int }

func (l Layout) spans() (spans []span) {
	rows := l.Rows()
	if l.replicated() {
		from := 0
		for _, d := range l.Designs {
			spans, from = append(spans, span{from, from + d.Rows}), from+d.Rows
		}
		return spans
	}
	count := min((rows+2)/3, mostGains)
	for i := range count {
		spans = append(spans, span{i * rows / count, (i + 1) * rows / count})
	}
	return spans
}
