// Package lasso fits L1-penalised logistic regressions along a path of
// penalties and picks one by cross-validation.
//
// It follows glmnet's conventions, so that the two can be compared: the
// objective is the mean negative log-likelihood plus λ‖β‖₁ on standardised
// features, with an unpenalised intercept.
package lasso

import (
	"context"
	"math"
	"slices"
)

// Folds is the number of folds in the cross-validation.
const Folds = 10

const (
	pathLength = 100
	// From the fifth λ on, the path ends when the share of deviance explained
	// passes enough, or gains less than littleGain.
	shortestPath = 5
	enough       = 0.999
	littleGain   = 1e-5
)

// A Problem is a table of features with two classes of rows.
type Problem struct {
	// Features holds one list for each feature, with one value for each row.
	Features [][]float32
	// Positive tells which rows are of the class that high scores stand for.
	Positive []bool
	// Fold gives each row's fold, from 0. If nil, the rows of each class are
	// dealt out in turn.
	Fold []int
}

// A Status says why a path ended.
type Status string

// The reasons for a path to end.
const (
	Complete      Status = "complete"      // it reached the smallest λ
	Separated     Status = "separated"     // the classes are all but separated
	Flat          Status = "flat"          // a smaller λ gained nothing
	Uninformative Status = "uninformative" // no feature tells the classes apart
)

// A Path holds the fit at each λ, largest first. Coefficients are on the
// features' own scale, with the intercept first.
type Path struct {
	Lambda       []float64
	Coefficients [][]float64
	// Deviance is the mean cross-validated deviance, least at Best.
	Deviance []float64
	Best     int
	// Replicates are the fits at Best that each leave out one fold.
	Replicates [Folds][]float64
	Status     Status
	// Unconverged counts the fits that ran out of iterations.
	Unconverged int
}

// CrossValidate fits the whole path, on all rows and without each fold.
func CrossValidate(ctx context.Context, problem Problem) (*Path, error) {
	room := rooms.Get().(*room)
	defer rooms.Put(room)
	data, err := newTable(problem, room)
	if err != nil {
		return nil, err
	}
	s, largest := newSolver(data, room)
	ratio := 1e-4
	if len(problem.Features) > len(problem.Positive) {
		ratio = 1e-2
	}

	path := &Path{Status: Complete}
	null, explained := s.wholeDeviance(), 0.0
	var best [Folds][]float64
	for i := range pathLength {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lambda := largest * math.Pow(ratio, float64(i)/(pathLength-1))
		if largest > 0 {
			path.Unconverged += s.advance(lambda)
		}
		deviance := s.heldOutDeviance()
		path.Lambda, path.Deviance = append(path.Lambda, lambda), append(path.Deviance, deviance)
		path.Coefficients = append(path.Coefficients, data.unscale(s.whole().beta))
		if i == 0 || deviance < path.Deviance[path.Best] {
			path.Best = i
			for f := range best {
				best[f] = append(best[f][:0], s.fits[f].beta...)
			}
		}

		before := explained
		explained = 1 - s.wholeDeviance()/null
		if path.Status = verdict(i, largest, explained, explained-before); path.Status != Complete {
			break
		}
	}
	for f, beta := range best {
		path.Replicates[f] = data.unscale(beta)
	}
	return path, nil
}

func verdict(index int, largest, explained, gain float64) Status {
	switch {
	case largest == 0:
		return Uninformative
	case index+1 < shortestPath:
		return Complete
	case explained > enough:
		return Separated
	case gain < littleGain:
		return Flat
	}
	return Complete
}

// Chosen returns the coefficients that cross-validation picked.
func (p *Path) Chosen() []float64 { return slices.Clone(p.Coefficients[p.Best]) }
