package exact

import (
	"fmt"

	"gonum.org/v1/gonum/stat"
)

// Unresolved is the error of a run that could not vouch for its posterior.
type Unresolved struct {
	// Reason says why, as a clause in plain words.
	Reason string
}

func (u *Unresolved) Error() string { return "the exact method found no answer: " + u.Reason }

func unresolved(format string, values ...any) error {
	return &Unresolved{fmt.Sprintf(format, values...)}
}

var (
	errOutOfWork = unresolved("it reached its limit of work; narrower priors, longer time steps or fewer rows would need less")
	errRugged    = unresolved("the likelihood has so many peaks that its searches ended on different ones; narrow the priors, or give chaotic dynamics some noise")
)

func errUneven(size float64) error {
	return unresolved("the posterior has a shape that its sampler could not follow (the draws were worth %.0f independent ones); narrow the priors, or fix a parameter that the series cannot tell from the others", size)
}

func tooNoisy(particles int) error {
	return unresolved("even with %d particles, too few follow the series; this happens when observations have little noise, there are many columns, or the model fits some row very badly", particles)
}

// noneFits explains why only a few draws from the prior could make the series.
func (s *sampler) noneFits(few int) error {
	for i, rows := range s.reached {
		if observed := s.observed[i]; few == 0 && rows < s.records[i].rows() {
			where := observed.When(rows)
			if len(s.observed) > 1 {
				where += fmt.Sprintf(" of series %d", i+1)
			}
			return unresolved("none of its runs from the prior could make the values at %s; check that the model can give them, and the series' units", where)
		}
	}
	return unresolved("hardly any of its runs from the prior could make the series; check the priors, the constants and the series' units")
}

// checkPrecision fails once a parameter is known more finely than a simulation can hold it.
func (s *sampler) checkPrecision(points []point, weights []float64) error {
	values := make([]float64, len(points))
	means, sds := make([]float64, len(s.space.axes)), make([]float64, len(s.space.axes))
	for i := range means {
		for j, p := range points {
			values[j] = p.theta[i]
		}
		means[i], sds[i] = stat.PopMeanStdDev(values, weights)
	}
	if err := s.Model.CheckResolution(means, sds); err != nil {
		return &Unresolved{err.Error()}
	}
	return nil
}
