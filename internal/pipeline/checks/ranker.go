package checks

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/series"
)

// The members of a draw are its own simulations, the observed series, and a simulation at another draw.
const (
	theSeries = repeats + iota
	theStranger
	memberCount
)

// mostRanked bounds the values that are ranked at each draw.
const mostRanked = 4096

// A ranker gives each value the normal score of its rank among the simulations
// of its cell. Such residuals suit counts, any scale and any tail.
type ranker struct {
	// scores[n][r] is the score for twice the rank, r, among n others.
	scores [repeats + 1][]float64
	// varied is set once two simulations of a cell differ.
	varied bool
	// observed sums up each column of each observed series, over all draws.
	observed [][]memory
}

// score sums up each member's scores at one draw: in all columns, and then in each.
func (r *ranker) score(observed []series.Series, columns int, simulated *checkOutput, draw, other int) [][]memory {
	sums := make([][]memory, 1+columns)
	for i := range sums {
		sums[i] = make([]memory, memberCount)
	}
	room := mostRanked / columns
	for s, one := range observed {
		all, rows := simulated.Series[s].Paths, min(one.Rows(), room)
		paths := append(slices.Clone(all[draw*repeats:][:repeats]), nil, all[other*repeats+draw%repeats])
		for column := range columns {
			members := r.column(one.Values[column][:rows], paths, column*one.Rows())
			for member, scores := range members {
				sums[0][member].add(scores)
				sums[1+column][member].add(scores)
			}
			r.observed[s][column].add(members[theSeries])
		}
		room -= rows
	}
	return sums
}

// column returns each member's scores in the rows that are no gaps. The column starts at first in each path.
func (r *ranker) column(observed []float64, paths [][]float32, first int) (scores [memberCount][]float64) {
	sorted := make([]float32, 0, repeats)
	for row, value := range observed {
		sorted = sorted[:0]
		for _, path := range paths[:repeats] {
			if len(path) > 0 {
				sorted = append(sorted, path[first+row])
			}
		}
		if len(sorted) < leastRepeats || math.IsNaN(value) {
			continue
		}
		slices.Sort(sorted)
		r.varied = r.varied || sorted[0] != sorted[len(sorted)-1]
		for member, path := range paths {
			x := float32(value)
			if member != theSeries {
				if len(path) == 0 {
					continue
				}
				x = path[first+row]
			}
			below, _ := slices.BinarySearch(sorted, x)
			upTo, others := below, len(sorted)
			for upTo < others && sorted[upTo] == x {
				upTo++
			}
			if member < repeats { // it is no rival of itself
				upTo, others = upTo-1, others-1
			}
			// A cell without noise says nothing of scatter, and rounding alone could put the series beyond it.
			if sorted[0] == sorted[len(sorted)-1] && math.Abs(float64(x-sorted[0])) <= 1e-4*math.Abs(float64(x)) {
				below, upTo = 0, others
			}
			scores[member] = append(scores[member], r.table(others)[below+upTo])
		}
	}
	return scores
}

func (r *ranker) table(others int) []float64 {
	for twice := len(r.scores[others]); twice <= 2*others; twice++ {
		r.scores[others] = append(r.scores[others], distuv.UnitNormal.Quantile(float64(twice+1)/float64(2*others+2)))
	}
	return r.scores[others]
}
