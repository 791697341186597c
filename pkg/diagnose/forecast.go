package diagnose

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Forecast returns a band for each column of the rows that follow a series.
// Recent[column] holds its last few rows, gaps included. Each of
// simulated[i][column] comes from the posterior, and holds the same rows
// followed by those to forecast. With too few simulations it returns nil.
//
// A simulator cannot in general be restarted from an observed state. So the
// forecast keeps the simulations that end most like the series, and corrects
// each for what difference remains by linear regression.
func Forecast(recent [][]float64, simulated [][][]float64) (bands []Band) {
	for _, paths := range ForecastPaths(recent, simulated) {
		bands = append(bands, NewBand(paths))
	}
	return bands
}

// ForecastPaths returns the paths whose quantiles [Forecast] gives, as [column][path][row].
func ForecastPaths(recent [][]float64, simulated [][][]float64) [][][]float64 {
	const leastKept = 100
	if len(simulated) < leastKept {
		return nil
	}
	kept := nearestEndings(recent, simulated)[:max(len(simulated)/4, leastKept)]
	basis := endingBasis(recent, kept)
	columns := make([][][]float64, len(recent))
	for column := range recent {
		paths := make([][]float64, len(kept))
		for row := len(recent[column]); row < len(kept[0][column]); row++ {
			for i, v := range basis.corrected(valuesAt(kept, column, row)) {
				paths[i] = append(paths[i], v)
			}
		}
		columns[column] = paths
	}
	return columns
}

func valuesAt(simulated [][][]float64, column, row int) []float64 {
	values := make([]float64, len(simulated))
	for i, s := range simulated {
		values[i] = s[column][row]
	}
	return values
}

// nearestEndings sorts the simulations by their distance from the last two
// observed rows. Distance is in ranks, which no long tail distorts.
func nearestEndings(recent [][]float64, simulated [][][]float64) [][][]float64 {
	type candidate struct {
		series   [][]float64
		distance float64
	}
	candidates := make([]candidate, len(simulated))
	for i := range candidates {
		candidates[i].series = simulated[i]
	}
	for column, observed := range recent {
		for row, weight := len(observed)-1, 1.0; row >= max(len(observed)-2, 0); row, weight = row-1, weight/4 {
			if math.IsNaN(observed[row]) {
				continue
			}
			values := valuesAt(simulated, column, row)
			sorted := slices.Sorted(slices.Values(values))
			target, _ := slices.BinarySearch(sorted, observed[row])
			for i, v := range values {
				rank, _ := slices.BinarySearch(sorted, v)
				candidates[i].distance += weight * float64(rank-target) * float64(rank-target)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
	nearest := make([][][]float64, len(candidates))
	for i, c := range candidates {
		nearest[i] = c.series
	}
	return nearest
}

// A regressor has mean 0 and length 1 over the simulations, and a value for the
// observed series.
type regressor struct {
	simulated []float64
	observed  float64
}

// A basis is a set of orthogonal regressors.
type basis []regressor

// endingBasis orthogonalises the recent rows, the latest first. It leaves out
// those that add nothing, and those on which the series lies so far from the
// simulations that a correction would be a guess.
func endingBasis(recent [][]float64, simulated [][][]float64) basis {
	const furthest = 4 // SDs
	var b basis
	for row := len(recent[0]) - 1; row >= 0; row-- {
		for column, observed := range recent {
			r := regressor{valuesAt(simulated, column, row), observed[row]}
			centre, sd := moments(r.simulated, nil)
			r.observed -= centre
			floats.AddConst(-centre, r.simulated)
			for _, earlier := range b {
				overlap := floats.Dot(r.simulated, earlier.simulated)
				r.observed -= overlap * earlier.observed
				floats.AddScaled(r.simulated, -overlap, earlier.simulated)
			}
			_, left := moments(r.simulated, nil)
			if !(left > 1e-4*sd && math.Abs(r.observed) <= furthest*left) { // a gap fails too
				continue
			}
			length := left * math.Sqrt(float64(len(simulated)))
			r.observed /= length
			floats.Scale(1/length, r.simulated)
			b = append(b, r)
		}
	}
	return b
}

// corrected moves each value to where it would be had its simulation ended as
// the series does, but not beyond what any simulation reached: counts stay positive.
func (b basis) corrected(values []float64) []float64 {
	least, most := slices.Min(values), slices.Max(values)
	moved := slices.Clone(values)
	for _, r := range b {
		slope := floats.Dot(values, r.simulated)
		for i, v := range r.simulated {
			moved[i] += slope * (r.observed - v)
		}
	}
	for i, v := range moved {
		moved[i] = min(max(v, least), most)
	}
	return moved
}
