package lasso

import (
	"math"
	"slices"
)

// A Newton step is the last when it is this small in units of χ².
const (
	foldTolerance  = 3e-3
	wholeTolerance = 1e-4
)

// A point is a list of coefficients, and the slope of the mean log-likelihood there.
type point struct{ beta, gradient []float64 }

func newPoint(width int) point { return point{make([]float64, width), make([]float64, width)} }

// A fit is one regression followed along the path.
type fit struct {
	point
	penalty []float64
	// It leaves out the rows [from, to).
	from, to  int
	rows      float64
	tolerance float64
	// step is the last move of beta.
	step []float64
	// last is the solution at the last λ, and drift the move to there.
	last, drift point
	// In a wide problem, part is the fit on the few columns that it works on.
	part    *fit
	columns []int
}

// newFit returns the fit with no features that leaves out a fold, or no rows if fold is Folds.
func newFit(t *table, fold int) *fit {
	f := &fit{point: newPoint(t.width), step: make([]float64, t.width), last: newPoint(t.width), drift: newPoint(t.width)}
	if fold < Folds {
		f.from, f.to = t.starts[fold], t.starts[fold+1]
		f.penalty, f.tolerance = t.spread[fold], foldTolerance/float64(t.size)
	} else {
		f.penalty, f.tolerance = slices.Repeat([]float64{1}, t.width), wholeTolerance/float64(t.size)
	}
	for j := 1; j < t.width; j++ {
		if f.penalty[j] < 1e-6 { // constant on this fit's rows
			f.penalty[j] = math.MaxFloat32
		}
	}
	positives := float64(t.positives[Folds])
	if fold < Folds {
		positives -= float64(t.positives[fold])
	}
	f.rows = float64(t.size - (f.to - f.from))
	f.penalty[0], f.beta[0] = 0, math.Log(positives/(f.rows-positives))
	return f
}

func (f *fit) move(share float64) {
	for j, step := range f.step {
		f.beta[j] += share * step
	}
}

// take moves to the minimum that the model last found.
func (f *fit) take(model *quadratic) {
	for j, b := range model.beta {
		f.step[j], f.beta[j], f.gradient[j] = b-f.beta[j], b, model.gradient[j]
	}
}

// foresee guesses the solution at the next λ. It repeats the last move, along
// which the gradient changes as before but for bend. From there the model tells
// which columns enter or leave, so a guess holds across the path's corners.
func (f *fit) foresee(model *quadratic, bend []float64, lambda float64) {
	for j := range f.beta {
		f.beta[j] += f.drift.beta[j]
		f.gradient[j] += f.drift.gradient[j] + bend[j]
	}
	model.minimise(f, lambda)
	copy(f.beta, f.last.beta)
	f.take(model)
}

// arrive records the solution at a λ.
func (f *fit) arrive() {
	for j, b := range f.beta {
		f.drift.beta[j], f.last.beta[j] = b-f.last.beta[j], b
		f.drift.gradient[j], f.last.gradient[j] = f.gradient[j]-f.last.gradient[j], f.gradient[j]
	}
}

// slope returns the objective's slope on arriving at beta along step.
func (f *fit) slope(lambda float64) (slope float64) {
	for j, step := range f.step {
		side := f.beta[j]
		if side == 0 {
			side = -step
		}
		slope += step * (math.Copysign(lambda*f.penalty[j], side) - f.gradient[j])
	}
	return slope
}
