package series

import (
	"math"
	"slices"
)

// How a list of numbers moves from one to the next, which tells times from values.

func differences(x []float64) []float64 {
	steps := make([]float64, max(len(x)-1, 0))
	for i := range steps {
		steps[i] = x[i+1] - x[i]
	}
	return steps
}

func countSteps(x []float64) (ups, downs int) {
	for i := 1; i < len(x); i++ {
		switch {
		case x[i] > x[i-1]:
			ups++
		case x[i] < x[i-1]:
			downs++
		}
	}
	return ups, downs
}

// oneWayShare returns the share of x's steps that go its main way. A standstill goes neither.
func oneWayShare(x []float64) float64 {
	ups, downs := countSteps(x)
	return float64(max(ups, downs)) / float64(max(len(x)-1, 1))
}

// evenShare returns the share of x's steps that are about the usual one, or 0
// if x does not run one way.
func evenShare(x []float64) float64 {
	if len(x) < 2 || oneWayShare(x) < 0.9 {
		return 0
	}
	steps := differences(x)
	slices.Sort(steps)
	usual, even := steps[len(steps)/2], 0
	for _, step := range steps {
		if math.Abs(step-usual) <= 0.2*math.Abs(usual) {
			even++
		}
	}
	return float64(even) / float64(len(steps))
}

// countsByOne reports whether x is whole numbers, most of which follow each other.
func countsByOne(x []float64) bool {
	ones := 0
	for i, v := range x {
		if v != math.Trunc(v) {
			return false
		}
		if i > 0 && math.Abs(v-x[i-1]) == 1 {
			ones++
		}
	}
	return oneWayShare(x) == 1 && 3*ones >= 2*(len(x)-1)
}

// exactStep returns the step of which all steps of the sorted times are whole
// multiples, up to rounding. It must be common enough not to be an accident.
func exactStep(times []float64) (step float64, ok bool) {
	steps := differences(times)
	if len(steps) == 0 || !(slices.Min(steps) > 0) {
		return 0, false
	}
	least, sum, singles := slices.Min(steps), 0.0, 0
	for _, s := range steps {
		if s < 1.5*least {
			sum += s
			singles++
		}
	}
	step = sum / float64(singles)
	return step, areMultiples(steps, step) && 3*singles >= len(steps)
}

func areMultiples(steps []float64, step float64) bool {
	return !slices.ContainsFunc(steps, func(s float64) bool {
		// A twelfth of a year rounded to two decimals is off by 8%.
		return !(s > step/2 && math.Abs(s/step-math.Round(s/step)) <= 0.09)
	})
}

// startsOver reports whether x rises in runs, each of which begins among its lowest values.
func startsOver(x []float64) bool {
	ups, downs := countSteps(x)
	if downs == 0 || ups < 2*downs {
		return false
	}
	low := slices.Min(x) + (slices.Max(x)-slices.Min(x))/3
	for i := 1; i < len(x); i++ {
		if x[i] < x[i-1] && x[i] > low {
			return false
		}
	}
	return true
}

func isConstantStep(x []float64, step float64) bool {
	return !slices.ContainsFunc(differences(x), func(s float64) bool { return math.Abs(math.Abs(s)-step) > 1e-6*step })
}
