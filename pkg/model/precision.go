package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/series"
)

// leastSteps is how many steps of single precision must fit into a spread for rounding to be harmless.
const leastSteps = 8

// step returns the distance between the single-precision numbers around x.
func step(x float64) float64 {
	size := float32(min(math.Abs(x), math.MaxFloat32/2))
	return float64(math.Nextafter32(size, math.MaxFloat32) - size)
}

// CheckPrecision reports a prior, a column or an input whose detail is finer
// than the single precision of simulations holds. No posterior for it could be trusted.
func (m *Model) CheckPrecision(all ...series.Series) error {
	for _, p := range m.Parameters {
		if p.Prior.Whole() || p.Prior.vague() || p.Prior.Family == Beta {
			continue
		}
		if centre := p.Prior.Quantile(0.5); p.Prior.Quantile(0.85)-p.Prior.Quantile(0.15) < leastSteps/2*step(centre) {
			return tooFine(fmt.Sprintf("the prior of %s, %v,", p.Name, p.Prior), centre)
		}
	}
	for _, s := range all {
		for c, values := range s.Values {
			if level, lost := detailIsLost(values); lost && c < len(m.Columns) {
				return tooFine(fmt.Sprintf("the scatter of %q", m.Columns[c]), level)
			}
		}
		for _, input := range s.Inputs {
			if len(input.Values) == 0 {
				continue
			}
			low, high := slices.Min(input.Values), slices.Max(input.Values)
			if high-low > 1e-12*math.Abs(high) && high-low < leastSteps*leastSteps*step(high) && !allSingle(input.Values) {
				return tooFine(fmt.Sprintf("the range of the input %q", input.Name), high)
			}
		}
	}
	return nil
}

// CheckResolution reports a posterior, given by each parameter's mean and SD,
// that is narrower than the single precision of simulations can tell apart.
func (m *Model) CheckResolution(means, sds []float64) error {
	for i, p := range m.Parameters {
		if !p.Prior.Whole() && math.Abs(means[i]) > 2*tiniest && sds[i] < leastSteps/2*step(means[i]) {
			return tooFine("the posterior of "+p.Name, means[i])
		}
	}
	return nil
}

func tooFine(what string, level float64) error {
	return fmt.Errorf("%s is too fine for the single precision of simulations, whose numbers near %.7g are %.2g apart: subtract a round number near that in both the data and the model", what, level, step(level))
}

// detailIsLost looks at second differences, which show the noise and not the trend.
func detailIsLost(values []float64) (level float64, lost bool) {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	fine, coarse := 0, 0
	for i := 2; i < len(values); i++ {
		switch bend := math.Abs(values[i] - 2*values[i-1] + values[i-2]); {
		case bend <= 1e-14*math.Abs(values[i]): // a straight line
		case bend < leastSteps*step(values[i]):
			fine, level = fine+1, values[i]
		default:
			coarse++
		}
	}
	return level, fine > coarse && !allSingle(values)
}

func allSingle(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return float64(float32(x)) != x })
}
