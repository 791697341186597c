package project

import (
	"errors"
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/posterior"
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
	case !drawable(p):
		return errors.New("its densities and parameters do not match")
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
		!slices.ContainsFunc(p.Marginals, func(m posterior.Marginal) bool { return len(m.Values) != len(m.Density) }) &&
		!slices.ContainsFunc(p.Pairs, func(pair posterior.Pair) bool {
			return pair.First < 0 || pair.First >= pair.Second || pair.Second >= count ||
				len(pair.Density) != len(pair.X) || !allOfLength(pair.Density, len(pair.Y))
		})
}

func allOfLength(rows [][]float64, length int) bool {
	return !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != length })
}
