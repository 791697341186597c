package lasso

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	// Beyond this many columns, each fit works on a screened few.
	widestUnscreened = 128
	maxIterations    = 60
	// A Hessian from nearby serves for steps that are under smallStep in units
	// of χ², and this many times smaller than the one before.
	smallStep, contraction = 0.3, 10
)

// A solver follows one fit for each fold, and last the fit to all rows.
type solver struct {
	*table
	fits []*fit
	// shared has the whole fit's Hessian, and own that of a fold which it does not suit.
	shared, own quadratic
	// bend is the second difference of the whole fit's gradient along the path.
	bend []float64

	// alone is the fit that made the last pass, if it made it alone.
	alone                      *fit
	misses, screened, gathered []k.Row
	coefficients, sums         []float32
}

// newSolver returns a solver at the least λ at which no feature is used, and that λ.
func newSolver(t *table, room *room) (*solver, float64) {
	s := &solver{table: t, bend: make([]float64, t.width), misses: zeroed(&room.misses, (Folds+1)*t.blocks)}
	for fold := range Folds + 1 {
		s.fits = append(s.fits, newFit(t, fold))
	}
	s.pass(s.design, s.fits...)
	for _, f := range s.fits {
		copy(f.last.beta, f.beta)
		copy(f.last.gradient, f.gradient)
	}
	if s.width <= widestUnscreened {
		s.curve(&s.shared, s.design, s.whole())
	}
	largest := 0.0
	for _, slope := range s.whole().gradient[1:] {
		largest = max(largest, math.Abs(slope))
	}
	if largest < 1e-7 {
		return s, 0
	}
	return s, largest
}

func (s *solver) whole() *fit { return s.fits[Folds] }

// advance moves every fit to the next λ and counts those that did not converge.
func (s *solver) advance(lambda float64) (unconverged int) {
	if s.width > widestUnscreened {
		return s.advanceScreened(lambda)
	}
	whole := s.whole()
	whole.foresee(&s.shared, s.bend, lambda)
	s.pass(s.design, whole)
	for j, slope := range whole.gradient {
		s.bend[j] += slope - s.shared.gradient[j]
	}
	if s.retreat(s.design, whole, math.Inf(1), lambda) {
		clear(s.bend)
	}
	if !s.newton(s.design, whole, nil, &s.shared, lambda) {
		unconverged++
	}
	whole.arrive()

	// A fold's fit bends much as the whole one does and has nearly its
	// curvature, so one shared pass settles most of them.
	folds := s.fits[:Folds]
	for _, f := range folds {
		f.foresee(&s.shared, s.bend, lambda)
	}
	s.pass(s.design, folds...)
	for _, f := range folds {
		s.retreat(s.design, f, math.Inf(1), lambda)
		if !s.newton(s.design, f, &s.shared, &s.own, lambda) {
			unconverged++
		}
		f.arrive()
	}
	return unconverged
}

// newton takes proximal Newton steps from the fit's last pass, and reports
// whether they converged. It uses model, if any, for as long as that serves,
// and then puts the fit's own Hessians in fresh.
func (s *solver) newton(d design, f *fit, model, fresh *quadratic, lambda float64) bool {
	before := math.Inf(1)
	for range maxIterations {
		size := math.Inf(1)
		if model != nil {
			size = model.minimise(f, lambda)
		}
		if size > max(f.tolerance, min(smallStep/f.rows, before/contraction)) {
			model = fresh
			s.curve(model, d, f)
			size = model.minimise(f, lambda)
		}
		if f.take(model); size <= f.tolerance {
			return true
		}
		s.pass(d, f)
		s.retreat(d, f, size, lambda)
		before = size
	}
	return false
}

// retreat halves the fit's last step, of the given size, while the objective rises
// steeply at its end. That happens where a far outlier changes sides.
func (s *solver) retreat(d design, f *fit, size, lambda float64) (retreated bool) {
	for share := 1.0; share > 1e-9 && f.slope(lambda) > min(size/2, 1/(share*f.rows)); share /= 2 {
		f.move(-share / 2)
		s.pass(d, f)
		retreated = true
	}
	return retreated
}
