package guide

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/series"
)

// A shape is what a glance at one column shows.
type shape struct {
	name string
	// values and their times leave out the gaps.
	values, times []float64
	rows          int
	// memory is the correlation of neighbouring values.
	least, most, mean, sd, memory float64
	counts                        bool
}

func shapeOf(s series.Series, column int) shape {
	h := shape{rows: s.Rows(), counts: true}
	if column < len(s.Columns) {
		h.name = s.Columns[column]
	}
	for row, x := range s.Values[column] {
		if !math.IsNaN(x) {
			h.values, h.times, h.counts = append(h.values, x), append(h.times, s.Time(row)), h.counts && x >= 0 && x == math.Trunc(x)
		}
	}
	if n := len(h.values); n > 2 {
		h.least, h.most = slices.Min(h.values), slices.Max(h.values)
		h.mean, h.sd = stat.MeanStdDev(h.values, nil)
		h.memory = stat.Correlation(h.values[1:], h.values[:n-1], nil)
	}
	return h
}

// isNamed tells whether the column's name starts with one of some words.
func (h shape) isNamed(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(strings.ToLower(h.name), word) })
}

// ends returns the means of the first and the last tenth.
func (h shape) ends() (first, last float64) {
	n := max(len(h.values)/10, 1)
	return stat.Mean(h.values[:n], nil), stat.Mean(h.values[len(h.values)-n:], nil)
}

// waves counts the rises from under a quarter of the peak to over half of it.
func (h shape) waves() (count int) {
	low := false
	for _, x := range h.values {
		if x < h.most/4 {
			low = true
		} else if low && x > h.most/2 {
			count, low = count+1, false
		}
	}
	return count
}

func (h shape) isOutbreak() bool {
	first, last := h.ends()
	return h.counts && h.waves() == 1 && h.most >= 10 && first < h.most/4 && last < h.most/2 && h.memory > 0.4
}

// grows tells whether the values rise manyfold, and seldom fall.
func (h shape) grows() bool {
	first, last := h.ends()
	return h.least > 0 && last > 2*first && floats.Distance(h.values[1:], h.values[:len(h.values)-1], 1) < 2*(last-first)
}

// isPrice tells whether the values look like a random walk of small relative steps.
func (h shape) isPrice() bool {
	return h.least > 0 && len(h.values) >= 100 && h.memory > 0.9 && !h.grows() && (!h.counts || h.least > 1000) && h.returns().sd < 15
}

func (h shape) returns() shape {
	returns := make([]float64, len(h.values)-1)
	for i := range returns {
		returns[i] = 100 * math.Log(h.values[i+1]/h.values[i])
	}
	return shapeOf(series.Series{Values: [][]float64{returns}}, 0)
}

// shifts tells whether one split into two means explains much of the variance, and leaves little memory.
func (h shape) shifts() bool {
	n, sum, best := float64(len(h.values)), 0.0, 0.0
	for i, x := range h.values[:len(h.values)-1] {
		sum += x - h.mean
		best = max(best, sum*sum*n/float64(i+1)/(n-float64(i+1)))
	}
	explained := best / (h.sd * h.sd * (n - 1))
	return explained > max(0.15, 12/n) && h.memory < explained+0.15
}

// leads tells whether the peaks of one column come before those of another of the same rows.
func (h shape) leads(other shape) bool {
	n := min(len(h.values), len(other.values))
	return stat.Correlation(h.values[:n-1], other.values[1:n], nil) > stat.Correlation(h.values[1:n], other.values[:n-1], nil)
}
