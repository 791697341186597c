package project

import (
	"errors"
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// validateResult refuses a result that could not be shown or sampled.
func validateResult(f *File) error {
	p := &f.Result.Posterior
	count := len(p.Parameters)
	switch {
	case f.Series.Rows() == 0:
		return errors.New("it has a result but no series")
	case count == 0 || len(p.Nodes) == 0 || len(p.Nodes) != len(p.LogWeights) || !allOfLength(p.Nodes, count):
		return errors.New("its nodes, weights and parameters do not match")
	case len(f.Truth) != 0 && len(f.Truth) != count:
		return errors.New("its true values and parameters do not match")
	case !drawable(p) || !verificationMatches(f.Result.Verification, count):
		return errors.New("its densities and parameters do not match")
	}
	if err := validateCourse(f.Result.Course, f.All()); err != nil {
		return err
	}
	total := 0.0
	for _, w := range p.LogWeights {
		total += math.Exp(w)
	}
	if math.Abs(total-1) > 1e-3 {
		return errors.New("its weights do not sum to 1")
	}
	return nil
}

func drawable(p *posterior.Posterior) bool {
	count := len(p.Parameters)
	return (len(p.Marginals) == 0 || len(p.Marginals) == count) &&
		(len(p.DerivedMarginals) == 0 || len(p.DerivedMarginals) == len(p.Derived)) &&
		!slices.ContainsFunc(slices.Concat(p.Marginals, p.DerivedMarginals), ragged) &&
		!slices.ContainsFunc(p.Modes, func(m posterior.Mode) bool { return len(m.Parameters) != count }) &&
		!slices.ContainsFunc(p.Pairs, func(pair posterior.Pair) bool {
			return pair.First < 0 || pair.First >= pair.Second || pair.Second >= count ||
				len(pair.Density) != len(pair.X) || !allOfLength(pair.Density, len(pair.Y))
		})
}

func ragged(m posterior.Marginal) bool { return len(m.Values) != len(m.Density) }

func verificationMatches(v *analysis.Verification, count int) bool {
	return v == nil || (len(v.Parameters) == 0 || len(v.Parameters) == count) &&
		(len(v.Marginals) == 0 || len(v.Marginals) == count) && !slices.ContainsFunc(v.Marginals, ragged)
}

func validateCourse(c *analysis.Course, all []series.Series) error {
	if c == nil {
		return nil
	}
	for _, t := range slices.Concat(c.States, c.Fit, c.Forecast) {
		lists := [][]float64{t.Mean, t.SD, t.Lower, t.LowerQuartile, t.Median, t.UpperQuartile, t.Upper}
		if t.Series < 0 || t.Series >= len(all) || t.First < 0 || t.First > all[t.Series].Rows() || !allOfLength(lists, len(t.Times)) {
			return errors.New("its states or forecast do not match its series")
		}
	}
	for _, r := range c.Residuals {
		if r.Series < 0 || r.Series >= len(all) || len(r.Rows) != len(r.Values) ||
			slices.ContainsFunc(r.Rows, func(row int) bool { return row < 0 || row >= all[r.Series].Rows() }) {
			return errors.New("its residuals do not match its series")
		}
	}
	return nil
}

func allOfLength(rows [][]float64, length int) bool {
	return !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != length })
}
