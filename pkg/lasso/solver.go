package lasso

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	// Beyond this many columns, each fit works on a screened few.
	widestUnscreened = 128
	maxIterations    = 60
	// A Newton step is the last when it is this small in units of χ².
	foldTolerance  = 1e-2
	wholeTolerance = 1e-5
)

// A fit is one regression followed along the path.
type fit struct {
	beta, penalty []float64
	// It leaves out the rows [from, to).
	from, to int
	// gradient is the slope of the mean log-likelihood at the last pass.
	gradient  []float64
	tolerance float64
}

// A solver follows one fit for each fold, and last the fit to all rows.
type solver struct {
	*table
	fits      []*fit
	quadratic quadratic
	// previous and drift are the whole fit at the last λ, and its move to there.
	previous, drift []float64

	chances, residuals, weighted, gathered, heldOut []k.Row
	coefficients, sums                              []float32
	step                                            []float64
}

func newSolver(t *table) *solver {
	s := &solver{table: t, previous: make([]float64, t.width), drift: make([]float64, t.width)}
	for f := range Folds + 1 {
		next := &fit{beta: make([]float64, t.width), gradient: make([]float64, t.width)}
		if f < Folds {
			next.from, next.to = t.starts[f], t.starts[f+1]
			next.penalty, next.tolerance = t.spread[f], foldTolerance/float64(t.size)
		} else {
			next.penalty, next.tolerance = slices.Repeat([]float64{1}, t.width), wholeTolerance/float64(t.size)
		}
		for j := 1; j < t.width; j++ {
			if next.penalty[j] < 1e-6 { // constant on this fit's rows
				next.penalty[j] = math.MaxFloat32
			}
		}
		next.penalty[0] = 0
		rows, positives := s.rowsOf(next), 0.0
		for at, y := range k.Flat(t.positive)[:t.size] {
			if at < next.from || at >= next.to {
				positives += float64(y)
			}
		}
		next.beta[0] = math.Log(positives / (rows - positives))
		s.fits = append(s.fits, next)
	}
	copy(s.previous, s.whole().beta)
	return s
}

func (s *solver) rowsOf(f *fit) float64 { return float64(s.size - (f.to - f.from)) }

func (s *solver) whole() *fit { return s.fits[Folds] }

// largestLambda returns the least λ at which no feature is used.
func (s *solver) largestLambda() float64 {
	s.pass(s.design, s.fits...)
	largest := 0.0
	for _, slope := range s.whole().gradient[1:] {
		largest = max(largest, math.Abs(slope))
	}
	if largest < 1e-7 {
		return 0
	}
	return largest
}

// advance moves every fit to the next λ and counts those that did not converge.
func (s *solver) advance(lambda float64) (unconverged int) {
	if s.width > widestUnscreened {
		return s.advanceScreened(lambda)
	}
	whole := s.whole()
	shift(whole.beta, s.drift)
	if !s.newton(s.design, whole, lambda) {
		unconverged++
	}
	for j, b := range whole.beta {
		s.drift[j], s.previous[j] = b-s.previous[j], b
	}

	// A fold's fit moves much as the whole one did and has nearly its
	// curvature, so one shared pass settles most of them.
	folds := s.fits[:Folds]
	for _, f := range folds {
		shift(f.beta, s.drift)
	}
	s.pass(s.design, folds...)
	var unsettled [Folds]bool
	for i, f := range folds {
		size := s.quadratic.minimise(s.step, f, lambda)
		unsettled[i] = size > f.tolerance
		if size < 100*f.tolerance {
			move(f.beta, s.step, 1)
		}
	}
	for i, f := range folds {
		if unsettled[i] && !s.newton(s.design, f, lambda) {
			unconverged++
		}
	}
	return unconverged
}

// shift moves the coefficients in use, but none across zero.
func shift(beta, by []float64) {
	beta[0] += by[0]
	for j := 1; j < len(beta); j++ {
		if moved := beta[j] + by[j]; moved*beta[j] > 0 {
			beta[j] = moved
		} else {
			beta[j] = 0
		}
	}
}

func move(beta, step []float64, share float64) {
	for j := range beta {
		beta[j] += share * step[j]
	}
}

// newton takes proximal Newton steps and reports whether they converged.
func (s *solver) newton(d design, f *fit, lambda float64) bool {
	s.step = slices.Grow(s.step[:0], d.width)[:d.width]
	s.pass(d, f)
	size := math.Inf(1)
	for i := range maxIterations {
		if size > 30*foldTolerance/float64(s.size) || i%4 == 3 { // after a small step the old curvature still serves
			s.curvature(d, f)
		}
		size = s.quadratic.minimise(s.step, f, lambda)
		move(f.beta, s.step, 1)
		if size <= f.tolerance {
			return true
		}
		// Where the objective rises steeply again, the step went too far.
		for share := 1.0; ; share /= 2 {
			s.pass(d, f)
			if f.slopeAlong(s.step, lambda) < size/2 || share < 1e-9 {
				break
			}
			move(f.beta, s.step, -share/2)
		}
	}
	return false
}

// slopeAlong returns the objective's slope on arriving at beta along step.
func (f *fit) slopeAlong(step []float64, lambda float64) (slope float64) {
	for j, move := range step {
		side := f.beta[j]
		if side == 0 {
			side = -move
		}
		slope += move * (math.Copysign(lambda*f.penalty[j], side) - f.gradient[j])
	}
	return slope
}
