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
	// factor's rows are the Cholesky factor for the columns in factored, with
	// the diagonal inverted. They are kept while the columns in use start alike.
	factor             []float64
	factored, inUse    []int
	point, slope, jump []float64
}

// reset takes a Hessian from its lower triangle.
func (q *quadratic) reset(lower []float32, width int) {
	sized := func(list []float64, n int) []float64 { return slices.Grow(list[:0], n)[:n] }
	q.width, q.factored = width, q.factored[:0]
	q.hessian, q.factor = sized(q.hessian, width*width), sized(q.factor, width*width)
	q.point, q.slope, q.jump = sized(q.point, width), sized(q.slope, width), sized(q.jump, width)
	for i := range width {
		for j := range i {
			q.hessian[i*width+j] = float64(lower[i*width+j])
			q.hessian[j*width+i] = float64(lower[i*width+j])
		}
		q.hessian[i*width+i] = float64(lower[i*width+i])*(1+damping) + 1e-14
	}
}

// minimise sets step to the move from a fit's coefficients to the model's
// minimum, and returns the step's squared length under the Hessian.
func (q *quadratic) minimise(step []float64, f *fit, lambda float64) (size float64) {
	copy(q.point, f.beta)
	copy(q.slope, f.gradient)
	q.inUse = q.inUse[:0]
	for j, b := range f.beta {
		if j == 0 || b != 0 {
			q.inUse = append(q.inUse, j)
		}
	}
	for range 20 + 4*q.width {
		if q.settle(f.penalty, lambda) && !q.admit(f.penalty, lambda) {
			break
		}
	}
	for j := range f.beta {
		step[j] = q.point[j] - f.beta[j]
		size += step[j] * (f.gradient[j] - q.slope[j])
	}
	return size
}

// shift moves one coordinate and keeps the model's slope current.
func (q *quadratic) shift(j int, by float64) {
	q.point[j] += by
	row := q.hessian[j*q.width:][:len(q.slope)]
	for i := range q.slope {
		q.slope[i] -= by * row[i]
	}
}

// admit is one sweep of coordinate descent over the unused columns. It reports whether any entered.
func (q *quadratic) admit(penalty []float64, lambda float64) (entered bool) {
	for j := 1; j < q.width; j++ {
		if excess := math.Abs(q.slope[j]) - lambda*penalty[j]; q.point[j] == 0 && excess > 1e-5*lambda {
			q.shift(j, math.Copysign(excess, q.slope[j])/q.hessian[j*q.width+j])
			q.inUse, entered = append(q.inUse, j), true
		}
	}
	return entered
}

// settle heads for the minimum over the columns in use, with their signs held.
// It reports whether it got there, or else drops the first column to reach zero.
func (q *quadratic) settle(penalty []float64, lambda float64) bool {
	q.factorise()
	jump := q.jump[:len(q.inUse)]
	for a, j := range q.inUse {
		row := q.factor[a*q.width:]
		jump[a] = (q.slope[j] - math.Copysign(lambda*penalty[j], q.point[j]) - dot(row[:a], jump)) * row[a]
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
		if j > 0 && q.point[j]*(q.point[j]+share*jump[a]) <= 0 {
			share, blocked = -q.point[j]/jump[a], a
		}
	}
	for a, j := range q.inUse {
		if a == blocked {
			q.shift(j, -q.point[j])
		} else {
			q.shift(j, share*jump[a])
		}
	}
	q.inUse = slices.DeleteFunc(q.inUse, func(j int) bool { return j > 0 && q.point[j] == 0 })
	return blocked < 0
}

func (q *quadratic) factorise() {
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
		row[a] = 1 / math.Sqrt(max(diagonal-dot(row[:a], row), damping*diagonal))
	}
	q.factored = append(q.factored[:0], q.inUse...)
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
