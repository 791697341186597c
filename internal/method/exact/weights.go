package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// impossible is the logarithm of a probability of zero.
var impossible = math.Inf(-1)

func isFinite(x float64) bool { return x-x == 0 }

// normalised returns weights that sum to 1, in proportion to exp(power·logWeight).
func normalised(logWeights []float64, power float64) []float64 {
	weights, top := make([]float64, len(logWeights)), floats.Max(logWeights)
	for i, w := range logWeights {
		if exponent := power * (w - top); exponent > -50 {
			weights[i] = math.Exp(exponent)
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// effectiveSize returns the number of equal weights that these are worth.
func effectiveSize(weights []float64) float64 {
	total := floats.Sum(weights)
	return total * total / floats.Dot(weights, weights)
}

// flatten returns the weights at the highest power, up to most, that leaves them an effective size.
func flatten(logWeights []float64, most, size float64) (weights []float64, power float64) {
	if weights = normalised(logWeights, most); effectiveSize(weights) >= size {
		return weights, most
	}
	low, high := most/4, most
	for shrink := 4.0; low > 1e-60 && effectiveSize(normalised(logWeights, low)) < size; shrink *= 2 {
		low, high = low/shrink, low
	}
	for high > 1.15*low {
		if middle := math.Sqrt(low * high); effectiveSize(normalised(logWeights, middle)) < size {
			high = middle
		} else {
			low = middle
		}
	}
	return normalised(logWeights, low), low
}

// resample fills picks with the indices met at equal steps through the weights,
// from a phase in [0, 1): systematic resampling.
func resample[W float32 | float64](picks []int32, weights []W, phase float64) {
	total := 0.0
	for _, w := range weights {
		total += float64(w)
	}
	resampleOf(picks, weights, total, phase)
}

// resampleOf is resample for weights whose total is known, up to rounding.
func resampleOf[W float32 | float64](picks []int32, weights []W, total, phase float64) {
	last := len(weights) - 1
	for last > 0 && weights[last] == 0 {
		last--
	}
	// Each index marks where its run begins, and a running maximum fills the runs
	// in. The plain loop mispredicts a branch for nearly every pick.
	clear(picks)
	scale, passed := float64(len(picks))/total, 1-phase
	for i, w := range weights[:last+1] {
		if first := int(passed); first < len(picks) {
			picks[first] = int32(i)
		}
		passed += scale * float64(w)
	}
	var latest int32
	for j, pick := range picks {
		latest = max(latest, pick)
		picks[j] = latest
	}
}

// thin keeps at most n of the points, each with a chance that follows its
// priority, and weighs them so that every mean stays the same on average.
func thin(points []point, weights, priorities []float64, n int, phase float64) (kept []point, keptWeights []float64) {
	picks, step := make([]int32, n), floats.Sum(priorities)/float64(n)
	resample(picks, priorities, phase)
	for j, i := range picks {
		if j == 0 || i != picks[j-1] {
			kept, keptWeights = append(kept, points[i]), append(keptWeights, weights[i]*max(1, step/priorities[i]))
		}
	}
	return kept, keptWeights
}
