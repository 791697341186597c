package modelfile

// maxElimination bounds the operations that solving a step's linear equations may take.
const maxElimination = 5000

// rodas holds the six stages of RODAS, Hairer and Wanner's L-stable Rosenbrock
// method of order 4. Stage i solves
//
//	(4/h − J) kᵢ = f(t + time·h, y + Σ state·kⱼ) + Σ feedback·kⱼ/h + drift·h·∂f/∂t.
//
// The step ends at the last stage's state plus its k, which is also the error.
var rodas = [...]struct {
	time, drift     float64
	state, feedback []float64
}{
	{0, 0.25, nil, nil},
	{0.386, -0.1043, []float64{1.544}, []float64{-5.6688}},
	{0.21, 0.1035, []float64{0.9466785280815826, 0.2557011698983284}, []float64{-2.430093356833875, -0.2063599157091915}},
	{0.63, -0.0362, []float64{3.314825187068521, 2.896124015972201, 0.9986419139977817}, []float64{-0.1073529058151375, -9.594562251023355, -20.47028614809616}},
	{
		1, 0, []float64{1.221224509226641, 6.019134481288629, 12.53708332932085, -0.6878860361058950},
		[]float64{7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
	},
	{
		1, 0, []float64{1.221224509226641, 6.019134481288629, 12.53708332932085, -0.6878860361058950, 1},
		[]float64{8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
	},
}

// implicitStep returns the state after a step and its error, or nil for a system that is too large and dense.
func (s system) implicitStep(time, h *node) (next, errors []*node) {
	if len(s.variables) > maxEntries {
		return nil, nil
	}
	one, slopes := s.number(1), s.spareSlopesAt(time, s.variables)
	matrix := s.factorise(slopes, s.div(s.number(4), h))
	if matrix == nil {
		return nil, nil
	}
	byTime, drifts := s.differentiator(time), make([]*node, len(slopes))
	for i, slope := range slopes {
		drifts[i] = s.finiteOrZero(byTime(slope))
	}
	var stages [][]*node
	for _, stage := range rodas {
		if next = s.combine(s.variables, one, stages, stage.state...); len(stages) > 0 {
			slopes = s.spareSlopesAt(s.later(time, stage.time, h), next)
		}
		right := s.combine(slopes, s.div(one, h), stages, stage.feedback...)
		for i, drift := range drifts {
			if drift != nil && stage.drift != 0 {
				right[i] = s.add(s.mul(s.mul(s.number(stage.drift), h), drift), right[i])
			}
		}
		stages = append(stages, s.solve(matrix, right))
	}
	return s.combine(next, one, stages[len(stages)-1:], 1), stages[len(stages)-1]
}

// finiteOrZero spares a step the infinite derivative of such as sqrt(x) at zero.
func (g *graph) finiteOrZero(n *node) *node {
	if n == nil {
		return nil
	}
	return g.choose(g.not(g.apply(opSub, n, n)), n, g.number(0))
}

// factorise returns the triangular factors of diagonal − J, with nil for zeros:
// the negatives of their entries, and on the diagonal the pivots' reciprocals.
// It never exchanges rows. A poor pivot spoils the step, and a shorter one has none.
func (s system) factorise(slopes []*node, diagonal *node) [][]*node {
	n, limit := len(slopes), len(s.nodes)+4*maxElimination
	m := make([][]*node, n)
	for i := range m {
		m[i] = make([]*node, n)
	}
	for j, x := range s.variables {
		byX := s.differentiator(x)
		for i, slope := range slopes {
			m[i][j] = s.finiteOrZero(byX(slope))
		}
		if len(s.nodes) > limit {
			return nil
		}
	}
	limit = len(s.nodes) + maxElimination
	for j := range n {
		m[j][j] = s.div(s.number(1), s.minus(diagonal, m[j][j]))
		for i := j + 1; i < n; i++ {
			m[i][j] = s.times(m[i][j], m[j][j])
			for c := j + 1; c < n; c++ {
				m[i][c] = s.plus(s.times(m[i][j], m[j][c]), m[i][c])
			}
		}
		if len(s.nodes) > limit {
			return nil
		}
	}
	return m
}

// solve overwrites the right side of the factorised equations with their solution.
func (s system) solve(m [][]*node, x []*node) []*node {
	for i := range x {
		for j := range i {
			x[i] = s.plus(s.times(m[i][j], x[j]), x[i])
		}
	}
	for i := len(x) - 1; i >= 0; i-- {
		for j := i + 1; j < len(x); j++ {
			x[i] = s.plus(s.times(m[i][j], x[j]), x[i])
		}
		x[i] = s.mul(x[i], m[i][i])
	}
	return x
}
