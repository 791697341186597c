package rounds

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/normal"
)

// An early network is too smooth to see a narrow mode far from the main one, as chaos
// makes them, and the regions then leave it behind. Simulations that fell into it
// still resemble the observed series cell by cell. So the nearest are looked at once
// more when the rounds would end, and further rounds judge those that stand out.

const (
	// mostLeft bounds the points that are kept for that second look, and mostPeaks those that get a close one.
	mostLeft, mostPeaks = 12 * k.Lanes, 8
	// A peak returns to the region if its height is this share of the main one's. A network would overrate a fainter one.
	leastHeight = 0.001
	// farthest is the most that one cell adds to a distance.
	farthest = 50
)

// leave keeps a round's points whose series were nearest to the observed one: of all, and of those that the next region gives up.
func (r *run) leave(t *table, observed []k.Row, next region) {
	room := min(len(r.Left)+2*k.Lanes, mostLeft, r.plan.tableSize())
	if len(r.Left) >= room {
		return
	}
	sample := t.Batches[0].Values
	scales := make([]float64, len(observed))
	for c := range scales {
		gaps := sample[c]
		for lane, x := range gaps {
			gaps[lane] = float32(math.Abs(float64(x - observed[c][0])))
		}
		slices.Sort(gaps[:])
		scales[c] = float64(gaps[k.Lanes/2])
	}
	var distances []float64
	for _, b := range t.Batches {
		distances = append(distances, distancesOf(b.Values, observed, scales)[:b.Count]...)
	}
	order := make([]int, len(distances))
	floats.Argsort(distances, order)
	for rank, j := range order[:len(order)/8] {
		if point := t.points[j]; len(r.Left) < room && (rank < k.Lanes || next.LogDensity(point) < r.Region.LogDensity(point)-1) {
			r.Left = append(r.Left, point)
		}
	}
}

// distancesOf returns each lane's sum of squared distances from the observed cells, in units of their scales.
func distancesOf(cells, observed []k.Row, scales []float64) []float64 {
	var rows [3]k.Row
	total, gap, limit := rows[:1], rows[1:2], rows[2:]
	k.Fill(limit, farthest)
	for c, scale := range scales {
		k.Sub(gap, cells[c:c+1], observed[c:c+1])
		k.Scale(gap, gap, float32(1/max(scale, 1e-30)), 0)
		k.Mul(gap, gap, gap)
		k.Min(gap, gap, limit)
		k.Add(total, total, gap)
	}
	distances := make([]float64, k.Lanes)
	for lane, x := range total[0] {
		distances[lane] = float64(x)
	}
	return distances
}

// revisit remembers an overlooked peak that may change an SD. If some are high, it returns a region that has them.
func (r *run) revisit(ctx context.Context, source source, e *estimate) (*region, error) {
	left := r.Left
	if r.Left, r.Revisited = nil, true; len(left) == 0 || r.plan.budget-r.Spent < 4*mostLeft {
		return nil, nil
	}
	random := k.Rand(k.Key(r.Seed, "second look", 1))
	main := slices.MaxFunc(normal.FitMixture(e.cloud.Points, random).Parts, func(a, b normal.Part) int {
		return cmp.Compare(math.Log(a.Share)+a.LogPeak, math.Log(b.Share)+b.LogPeak)
	}).Normal
	l := look{run: r, source: source, posterior: e.cloud.Points, centre: main.Mean, observed: source.Cells(r.Observed)}
	peaks, err := l.peaks(ctx, left)
	spread := normal.Fit(e.cloud.Points, nil, nil)
	var high [][]float64
	for _, p := range peaks {
		if p.height*spread.Distance(p.point) > leastShare && r.Peak == nil {
			r.Peak = p.point
		}
		if p.height > leastHeight {
			high = append(high, p.point)
		}
	}
	if high == nil || err != nil || !r.plan.allowsAnother(r.state) {
		return nil, err
	}
	wider := surround(including(e.cloud.Points, high, main, random), including(e.tempered, high, main, random), random)
	return &wider, nil
}

// A peak's height is a share of the main peak's, judged from simulations as if their cells were independent and normal.
type peak struct {
	point  []float64
	height float64
}

// A look measures how near to the observed series the simulations at some points come.
type look struct {
	*run
	source    source
	posterior [][]float64
	centre    []float64
	observed  []k.Row
	// scales are the cells' SDs at the posterior's centre.
	scales []float64
}

// peaks returns the points whose series come about as near as those of the posterior's centre, while those from halfway there do not.
func (l look) peaks(ctx context.Context, points [][]float64) (peaks []peak, err error) {
	// A peak may lie slack farther off than the centre, and its valley must lie as much farther again.
	const slack = 30
	own, err := l.simulate(ctx, slices.Repeat([][]float64{l.centre}, k.Lanes))
	if err != nil {
		return nil, err
	}
	l.scales = own.spreads()
	usual, spread := stat.MeanStdDev(own.distances(l.observed, l.scales), nil)
	near := usual + spread + slack

	// One simulation each rules most points out.
	distances, err := l.distances(ctx, points)
	if err != nil {
		return nil, err
	}
	order := make([]int, len(points))
	floats.Argsort(distances, order)
	count, _ := slices.BinarySearch(distances, near)
	var halfway [][]float64
	for _, j := range order[:count] {
		halfway = append(halfway, midway(points[j], l.posterior))
	}
	valleys, err := l.distances(ctx, halfway)
	for i, tried := 0, 0; err == nil && i < count && tried < mostPeaks; i++ {
		if !(valleys[i] > 1.5*near) {
			continue
		}
		var top, valley float64
		if top, err = l.meanDistance(ctx, points[order[i]]); err == nil && top < usual+slack {
			if valley, err = l.meanDistance(ctx, halfway[i]); valley > max(top, usual)+slack && valley > 1.5*usual {
				peaks = append(peaks, peak{points[order[i]], math.Exp((usual - top) / 2)})
			}
		}
		tried++
	}
	return peaks, err
}

// simulate always takes the same random numbers, so that two points differ by little chance.
func (l look) simulate(ctx context.Context, points [][]float64) (draw, error) {
	return l.drawAt(ctx, l.source, points, k.Key(l.Seed, "second look", 0), func(int) {})
}

func (l look) distances(ctx context.Context, points [][]float64) ([]float64, error) {
	d, err := l.simulate(ctx, points)
	if err != nil {
		return nil, err
	}
	return d.distances(l.observed, l.scales), nil
}

func (l look) meanDistance(ctx context.Context, point []float64) (float64, error) {
	distances, err := l.distances(ctx, slices.Repeat([][]float64{point}, k.Lanes))
	return floats.Sum(distances) / k.Lanes, err
}

// midway returns the point between one and the nearest of some others.
func midway(point []float64, others [][]float64) []float64 {
	nearest := slices.MinFunc(others, func(a, b []float64) int {
		return cmp.Compare(floats.Distance(a, point, 2), floats.Distance(b, point, 2))
	})
	middle := floats.AddTo(make([]float64, len(point)), point, nearest)
	floats.Scale(0.5, middle)
	return middle
}

// spreads returns each cell's SD over the simulations that succeeded.
func (d draw) spreads() (spreads []float64) {
	var columns [][]float64
	for cells, failed := range d.batches {
		if columns == nil {
			columns = make([][]float64, len(cells))
		}
		for c := range cells {
			for lane, x := range cells[c][:len(failed)] {
				if !failed[lane] {
					columns[c] = append(columns[c], float64(x))
				}
			}
		}
	}
	for _, column := range columns {
		spreads = append(spreads, stat.PopStdDev(column, nil))
	}
	return spreads
}

// distances is distancesOf for each of a draw's points. A simulation that failed is as far off as any can be.
func (d draw) distances(observed []k.Row, scales []float64) (all []float64) {
	for cells, failed := range d.batches {
		for lane, distance := range distancesOf(cells, observed, scales)[:len(failed)] {
			if all = append(all, distance); failed[lane] {
				all[len(all)-1] = farthest * float64(len(cells))
			}
		}
	}
	return all
}

// including returns draws of which a third lie around some points, each in the shape of a normal.
func including(draws, points [][]float64, shape normal.Normal, random *rand.Rand) [][]float64 {
	draws = slices.Clone(draws)
	for j := 0; j < len(draws); j += 3 {
		shape.Mean = points[j/3%len(points)]
		draws[j] = normal.Mixture{Parts: []normal.Part{{Normal: shape, Share: 1}}}.Draw(random)
	}
	return draws
}
