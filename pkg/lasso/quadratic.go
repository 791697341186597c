package lasso

import (
	"math"
	"slices"
)

// damping lifts the Hessian's diagonal above the rounding of its float32 sums.
const damping = 5e-7

// A quadratic minimises the penalised second-order model of the objective.
// Coordinate descent finds the columns that should enter; a Cholesky solve then
// settles all columns in use at once, where descent alone would crawl along
// correlated features.
type quadratic struct {
	width   int
	hessian []float64
	// lift is the share that has been added to the Hessian's diagonal.
	lift float64
	// factor's rows are the Cholesky factor for the columns in factored, with
	// the diagonal inverted. They are kept while the columns in use start alike.
	factor          []float64
	factored, inUse []int
	// The point is the minimum that was last found.
	point
	jump []float64
}

// reset takes a Hessian from its lower triangle.
func (q *quadratic) reset(lower []float32, width int) {
	q.width, q.lift, q.factored = width, damping, q.factored[:0]
	zeroed(&q.hessian, width*width)
	zeroed(&q.factor, width*width)
	zeroed(&q.beta, width)
	zeroed(&q.gradient, width)
	zeroed(&q.jump, width)
	for i := range width {
		for j := range i {
			q.hessian[i*width+j] = float64(lower[i*width+j])
			q.hessian[j*width+i] = float64(lower[i*width+j])
		}
		q.hessian[i*width+i] = float64(lower[i*width+i])*(1+damping) + 1e-14
	}
}

// minimise finds the minimum of the model around a fit's point, and returns the
// size of the step to there: its squared length under the Hessian.
func (q *quadratic) minimise(f *fit, lambda float64) (size float64) {
	copy(q.beta, f.beta)
	copy(q.gradient, f.gradient)
	q.inUse = q.inUse[:0]
	for j, b := range f.beta {
		if j == 0 || b != 0 {
			q.inUse = append(q.inUse, j)
		}
	}
	for range 20 + 4*q.width {
		if !q.factorise() {
			q.stiffen()
			return q.minimise(f, lambda)
		}
		if q.settle(f.penalty, lambda) && !q.admit(f.penalty, lambda) {
			break
		}
	}
	for j := range f.beta {
		size += (q.beta[j] - f.beta[j]) * (f.gradient[j] - q.gradient[j])
	}
	return size
}

// shift moves one coordinate and keeps the model's slope current.
func (q *quadratic) shift(j int, by float64) {
	q.beta[j] += by
	gradient := q.gradient
	for i, h := range q.hessian[j*q.width:][:len(gradient)] {
		gradient[i] -= by * h
	}
}

// admit is one sweep of coordinate descent over the unused columns. It reports whether any entered.
func (q *quadratic) admit(penalty []float64, lambda float64) (entered bool) {
	for j := 1; j < q.width; j++ {
		if excess := math.Abs(q.gradient[j]) - lambda*penalty[j]; q.beta[j] == 0 && excess > 1e-5*lambda {
			q.shift(j, math.Copysign(excess, q.gradient[j])/q.hessian[j*q.width+j])
			q.inUse, entered = append(q.inUse, j), true
		}
	}
	return entered
}

// settle heads for the minimum over the columns in use, with their signs held.
// It reports whether it got there, or else drops the first column to reach zero.
func (q *quadratic) settle(penalty []float64, lambda float64) bool {
	jump := q.jump[:len(q.inUse)]
	for a, j := range q.inUse {
		row := q.factor[a*q.width:]
		jump[a] = (q.gradient[j] - math.Copysign(lambda*penalty[j], q.beta[j]) - dot(row[:a], jump)) * row[a]
	}
	for a := len(jump) - 1; a >= 0; a-- {
		row := q.factor[a*q.width:]
		jump[a] *= row[a]
		for b, l := range row[:a] {
			jump[b] -= l * jump[a]
		}
	}
	share, blocked := 1.0, -1
	for a, j := range q.inUse {
		if j > 0 && q.beta[j]*(q.beta[j]+share*jump[a]) <= 0 {
			share, blocked = -q.beta[j]/jump[a], a
		}
	}
	for a, j := range q.inUse {
		if a == blocked {
			q.shift(j, -q.beta[j])
		} else {
			q.shift(j, share*jump[a])
		}
	}
	if blocked >= 0 {
		q.inUse = slices.DeleteFunc(q.inUse, func(j int) bool { return j > 0 && q.beta[j] == 0 })
	}
	return blocked < 0
}

// stiffen lifts the diagonal further, for columns so alike that rounding has left the Hessian indefinite.
func (q *quadratic) stiffen() {
	q.lift, q.factored = 4*q.lift, q.factored[:0]
	for j := range q.width {
		q.hessian[j*q.width+j] *= 1 + q.lift
	}
}

// factorise reports whether the Hessian of the columns in use is positive definite.
func (q *quadratic) factorise() bool {
	kept := 0
	for kept < min(len(q.factored), len(q.inUse)) && q.factored[kept] == q.inUse[kept] {
		kept++
	}
	for a := kept; a < len(q.inUse); a++ {
		row, source := q.factor[a*q.width:], q.hessian[q.inUse[a]*q.width:]
		for b, j := range q.inUse[:a] {
			above := q.factor[b*q.width:]
			row[b] = (source[j] - dot(row[:b], above)) * above[b]
		}
		diagonal := source[q.inUse[a]]
		pivot := diagonal - dot(row[:a], row)
		if pivot < damping/2*diagonal {
			return false
		}
		row[a] = 1 / math.Sqrt(pivot)
	}
	q.factored = append(q.factored[:0], q.inUse...)
	return true
}

// dot is written out because most vectors here are too short for a library call to pay.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	i := 0
	for ; i+1 < len(a); i += 2 {
		even += a[i] * b[i]
		odd += a[i+1] * b[i+1]
	}
	if i < len(a) {
		even += a[i] * b[i]
	}
	return even + odd
}
