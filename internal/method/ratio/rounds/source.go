package rounds

import (
	"math"
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// A simulation is wild if it has values about this many times the observed series' largest.
	wildFactor    = 16
	shortestStart = 6
)

// A source says what a round simulates. It is a plain value.
//
// Wild simulations count as failed, so that the network spends itself on series
// of the observed one's size. The observed series is not wild, so its likelihood is as it was.
type source struct {
	simulate.Together
	// Limits has the size at which each column's values are wild, a power of 16.
	Limits []float32
}

func (r *run) wholeSource() source {
	s := source{Together: simulate.Together{Model: job.Model{Model: r.Model}, Designs: r.designs}}
	for c := range r.Model.Columns {
		largest := 0.0
		for _, observed := range r.Observed {
			for _, value := range observed.Values[c] {
				if math.Abs(value) > largest {
					largest = math.Abs(value)
				}
			}
		}
		limit := float32(math.MaxFloat32)
		if largest > 1e-30 {
			limit = float32(math.Pow(wildFactor, math.Ceil(math.Log(largest)/math.Log(wildFactor)+0.75)))
		}
		s.Limits = append(s.Limits, limit)
	}
	return s
}

// wildness returns how many times its limit each lane's wildest value is.
func (s source) wildness(cells []k.Row) k.Row {
	var rows [3]k.Row
	wildest, largest, size := rows[:1], rows[1:2], rows[2:]
	for c, limit := range s.Limits {
		largest[0] = k.Row{}
		for t, column := 0, cells[c*len(cells)/len(s.Limits):]; t < len(cells)/len(s.Limits); t++ {
			k.Abs(size, column[t:])
			k.Max(largest, largest, size)
		}
		for lane := range largest[0] {
			largest[0][lane] /= limit
		}
		k.Max(wildest, wildest, largest)
	}
	return wildest[0]
}

func (s source) markWild(failed []bool, cells []k.Row) {
	for lane, wildness := range s.wildness(cells) {
		failed[lane] = failed[lane] || wildness > 1
	}
}

// tameShare returns the share of a draw that neither failed nor is wild.
func (s source) tameShare(d draw) float64 {
	tame, _ := slices.BinarySearch(s.wildnesses(d), 1)
	return float64(tame) / float64(len(d.points))
}

// wildnesses are those of a draw's simulations that succeeded, in rising order.
func (s source) wildnesses(d draw) (sorted []float32) {
	for cells, failed := range d.batches {
		for lane, wildness := range s.wildness(cells) {
			if !failed[lane] {
				sorted = append(sorted, wildness)
			}
		}
	}
	slices.Sort(sorted)
	return sorted
}

// admitting returns the source with its limits raised until a share of a draw is tame, or all of it that succeeded.
func (s source) admitting(share float64, d draw) source {
	factor := math.Inf(1)
	if sorted, count := s.wildnesses(d), int(share*float64(len(d.points))); count < len(sorted) {
		factor = max(1, float64(sorted[count])*1.001)
	}
	s.Limits = slices.Clone(s.Limits)
	for c, limit := range s.Limits {
		s.Limits[c] = float32(min(float64(limit)*factor, math.MaxFloat32))
	}
	return s
}

// halved returns the source of the first half of each series, unless all are too short.
func (s source) halved() (_ source, ok bool) {
	s.Designs = slices.Clone(s.Designs)
	for i, d := range s.Designs {
		if d.Rows/2 >= shortestStart+s.Model.Given {
			s.Designs[i], ok = firstRows(d, d.Rows/2), true
		}
	}
	return s, ok
}

func firstRows(d series.Design, rows int) series.Design {
	first := d
	first.Rows, first.Inputs = rows, nil
	if d.Gaps != nil {
		first.Gaps = d.Gaps[:len(d.Gaps)/d.Rows*rows]
	}
	if d.Times != nil {
		first.Times = d.Times[:rows]
	}
	for _, input := range d.Inputs {
		first.Inputs = append(first.Inputs, input[:rows])
	}
	return first
}
