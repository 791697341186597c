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

// A draw is simulations as they came from the workers, with their points.
type draw struct {
	parts  []*simulate.Values
	points [][]float64
}

// draw makes count simulations from the region, rounded up to whole batches.
func (r *run) draw(ctx context.Context, source source, count int, progress func(done int)) (d draw, err error) {
	points := temper.Draws(r.Model, r.Region.Mixture, k.Blocks(count)*k.Lanes, r.random)
	if points == nil {
		return d, errNoRoom
	}
	return r.drawAt(ctx, source, points, r.random.Uint64(), progress)
}

// drawAt simulates once at each point.
func (r *run) drawAt(ctx context.Context, source source, points [][]float64, key uint64, progress func(done int)) (d draw, err error) {
	progress(0)
	r.Spent, d.points = r.Spent+k.Blocks(len(points))*k.Lanes, points
	d.parts, err = source.Simulate(ctx, r.Executor, key, temper.Thetas(r.Model, points), progress)
	return d, err
}

// batches yields each batch's cells, with its marks of failure.
func (d draw) batches(yield func(cells []k.Row, failed []bool) bool) {
	for _, part := range d.parts {
		cells, count := k.Rows(part.Cells), k.Blocks(len(part.Failed))
		for b := range count {
			if !yield(cells[b*len(cells)/count:][:len(cells)/count], part.Failed[b*k.Lanes:min((b+1)*k.Lanes, len(part.Failed))]) {
				return
			}
		}
	}
}

// simulate returns a table of count simulations from the region.
func (r *run) simulate(ctx context.Context, source source, count int, progress func(done int)) (*table, error) {
	d, err := r.draw(ctx, source, count, progress)
	if err != nil {
		return nil, err
	}
	return r.tabulate(source, d), nil
}

// tabulate takes over a draw's memory.
func (r *run) tabulate(source source, d draw) *table {
	t := &table{tried: len(d.points)}
	t.Rivals, _ = r.Region.place(d.points)
	t.keep(source, d)
	places := t.Rivals
	if len(t.points) < t.tried && len(t.points) > 0 {
		places, _ = r.Region.place(t.points)
	}
	for b := range t.Batches {
		t.Batches[b].Places = places[b*r.Region.places():][:r.Region.places()]
	}
	return t
}

// keep packs the simulations that succeeded into whole batches.
func (t *table) keep(source source, d draw) {
	var rooms [][]k.Row
	for cells, failed := range d.batches {
		source.markWild(failed, cells)
		rooms = append(rooms, cells)
		for lane := range failed {
			if j := (len(rooms)-1)*k.Lanes + lane; !failed[lane] {
				moveLane(rooms, len(t.points), j)
				t.points = append(t.points, d.points[j])
			}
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
