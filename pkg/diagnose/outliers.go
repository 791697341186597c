package diagnose

import (
	"math"
	"slices"
)

// leastOutlier is added to the size of an outlier, so that it has a logarithm.
const leastOutlier = 0.1

// sharpestSpike finds the value that lies furthest from both its neighbours,
// measured in the steps around it and the typical one. A burst of large values,
// as ARCH makes them, is no spike.
func sharpestSpike(x []float64, typical float64) (size float64, at int) {
	// Beyond its ends the series is mirrored.
	last := len(x) - 1
	value := func(t int) float64 { return x[min(max(t, -t), 2*last-t)] }
	for t := 0; last >= 2 && t <= last; t++ {
		before, after := value(t-1), value(t+1)
		jump := math.Abs(x[t] - before)
		if other := math.Abs(x[t] - after); other < jump {
			jump = other
		}
		if jump <= size*typical {
			continue
		}
		around := math.Abs(after - before)
		if t != 1 {
			around += math.Abs(before - value(t-2))
		}
		if t != last-1 {
			around += math.Abs(after - value(t+2))
		}
		if sharpness := jump / (typical + around/2); sharpness > size {
			size, at = sharpness, t
		}
	}
	return size + leastOutlier, at
}

// suddenestJump finds the largest step that a first-order autoregression does
// not foresee, measured in the typical one and the one before it. Where large
// steps cluster they still build up gradually, so its tail stays light.
func suddenestJump(x []float64, carry, typical float64) (size float64, at int) {
	squared, previous := 0.0, x[0]
	for t := 1; t < len(x); t++ {
		step := x[t] - carry*x[t-1]
		if expected := typical*typical + previous*previous/2; step*step > squared*expected {
			squared, at = step*step/expected, t
		}
		previous = step
	}
	return math.Sqrt(squared) + leastOutlier, at
}

// highestWithoutLull returns the highest value of a centred series after which it
// soon moves again. A population can boom to almost any height, but then it crashes
// and lies low; after a wrong value it goes on as before.
func highestWithoutLull(centred []float64, typical float64) float64 {
	const soon = 6
	peak := 0.0
	for t, v := range centred[:len(centred)-1] {
		if v <= peak {
			continue
		}
		if next := centred[t+1 : min(t+1+soon, len(centred))]; slices.Max(next)-slices.Min(next) > typical/8 {
			peak = v
		}
	}
	return peak
}

// outlierRow returns the row of a column's spike or jump.
func (p *Profiler) outlierRow(columns [][]float64, column, kind int) int {
	rows := p.present[column]
	p.gather(columns[column], rows)
	p.measure(new([featureCount]float64), rows)
	return rows[p.found[kind]]
}
