package rounds

import (
	"context"
	"errors"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/local"
	"github.com/dire-go/dire/internal/numeric/temper"
)

var errNoRoom = errors.New("the series leads to θ that the constraints forbid: loosen them, or check the model and the series' units")

// A table is simulations from the region.
type table struct {
	local.Table
	// points are those of the simulations that succeeded, of tried in all.
	points [][]float64
	tried  int
}

func (t *table) successShare() float64 { return float64(len(t.points)) / float64(t.tried) }

// simulate returns a table of count simulations from the region, rounded up to whole batches.
func (r *run) simulate(ctx context.Context, source simulate.Together, count int, progress func(done int)) (*table, error) {
	count = k.Blocks(count) * k.Lanes
	points := temper.Draws(r.Model, r.Region.Mixture, count, r.random)
	if points == nil {
		return nil, errNoRoom
	}
	thetas := make([][]float64, count)
	for j, point := range points {
		thetas[j], _ = temper.Theta(r.Model, point)
	}
	progress(0)
	parts, err := source.Simulate(ctx, r.Executor, r.random.Uint64(), thetas, progress)
	if err != nil {
		return nil, err
	}
	r.Spent += count
	t := &table{tried: count}
	t.Rivals, _ = r.Region.place(points)
	t.keep(parts, points)
	places := t.Rivals
	if len(t.points) < count && len(t.points) > 0 {
		places, _ = r.Region.place(t.points)
	}
	for b := range t.Batches {
		t.Batches[b].Places = places[b*r.Region.places():][:r.Region.places()]
	}
	return t, nil
}

// keep packs the simulations that succeeded into batches, within the parts' own memory.
func (t *table) keep(parts []*simulate.Values, points [][]float64) {
	var rooms [][]k.Row
	j := 0
	for _, part := range parts {
		cells := k.Rows(part.Cells)
		size := len(cells) / k.Blocks(len(part.Failed))
		for i, failed := range part.Failed {
			if i%k.Lanes == 0 {
				rooms = append(rooms, cells[i/k.Lanes*size:][:size])
			}
			if !failed {
				moveLane(rooms, len(t.points), j)
				t.points = append(t.points, points[j])
			}
			j++
		}
	}
	kept := len(t.points)
	for j := kept; j%k.Lanes != 0; j++ {
		moveLane(rooms, j, j%kept)
	}
	for b := range k.Blocks(kept) {
		t.Batches = append(t.Batches, local.Batch{Count: min(k.Lanes, kept-b*k.Lanes), Values: rooms[b]})
	}
}

func moveLane(batches [][]k.Row, to, from int) {
	if to == from {
		return
	}
	dst, src := batches[to/k.Lanes], batches[from/k.Lanes]
	for cell := range dst {
		dst[cell][to%k.Lanes] = src[cell][from%k.Lanes]
	}
}
