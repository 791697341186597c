package modelfile

import (
	"slices"

	"github.com/dire-go/dire/pkg/model"
)

// A survey answers questions about a simulator's nodes, and rewrites them.
type survey struct {
	*graph
	// compound holds the draws among compounds, by their results.
	compound map[*node]drawn
	// seen holds the inputs that stand for observed values, and continuous those that can take any value.
	seen, continuous map[*node]bool

	latest             map[*node]int
	discrete, knowable map[*node]bool
}

func newSurvey(s *simulator, priors []model.Prior) *survey {
	a := &survey{
		graph: s.graph, compound: map[*node]drawn{}, seen: map[*node]bool{}, continuous: map[*node]bool{},
		latest: map[*node]int{}, knowable: map[*node]bool{},
	}
	for _, d := range s.draws {
		if _, ok := compounds[d.function]; ok {
			a.compound[d.result] = d
		}
	}
	for i, p := range priors {
		a.continuous[s.theta[i]] = !p.Whole()
	}
	for _, d := range slices.Concat(s.file.derivatives, s.file.noise) {
		a.continuous[s.state[d.name]] = true
	}
	// The state is discrete until a starting value or an update says otherwise. What reacts always is.
	for changed := true; changed; {
		changed, a.discrete = false, map[*node]bool{}
		for _, st := range slices.Concat(s.starts, s.updates, s.jumps, s.previous) {
			if !a.continuous[st.input] && !a.isDiscrete(st.value) {
				a.continuous[st.input], changed = true, true
			}
		}
	}
	return a
}

func (n *node) operands() []*node {
	return slices.DeleteFunc([]*node{n.a, n.b, n.c}, func(operand *node) bool { return operand == nil })
}

func (n *node) isRandom() bool { return n.op >= opNormal }

func remember[T any](memory map[*node]T, n *node, find func() T) T {
	answer, ok := memory[n]
	if !ok {
		answer = find()
		memory[n] = answer
	}
	return answer
}

func every(nodes []*node, has func(*node) bool) bool {
	return !slices.ContainsFunc(nodes, func(n *node) bool { return !has(n) })
}

// latestDraw returns the highest id of the draws behind a node, or −1.
func (a *survey) latestDraw(n *node) int {
	return remember(a.latest, n, func() int {
		if n.isRandom() {
			return n.id
		}
		latest := -1
		for _, operand := range n.operands() {
			latest = max(latest, a.latestDraw(operand))
		}
		return latest
	})
}

// isDiscrete tells whether a node takes separate values that do not slide with θ.
func (a *survey) isDiscrete(n *node) bool {
	return remember(a.discrete, n, func() bool {
		switch n.op {
		case opPoisson, opBinomial, opLess, opEqual, opFloor, opRound:
			return true
		case opInput:
			return !a.continuous[n]
		case opLag:
			return !a.continuous[n.history.variable]
		case opSelect:
			return a.isDiscrete(n.b) && a.isDiscrete(n.c)
		}
		return !n.isRandom() && every(n.operands(), a.isDiscrete)
	})
}

// isKnown tells whether a node follows from a row's observed values alone.
func (a *survey) isKnown(n *node) bool {
	return remember(a.knowable, n, func() bool {
		return a.seen[n] || n.op != opInput && n.op < opLag && every(n.operands(), a.isKnown)
	})
}

func (a *survey) distributionOf(n *node) (d distribution, arguments []*node, isDraw bool) {
	if call, ok := a.compound[n]; ok {
		return compounds[call.function], call.arguments, true
	}
	d, isDraw = primitives[n.op]
	return d, n.operands(), isDraw
}

// behind lists the nodes that some roots depend on, each after its operands.
func behind(roots ...*node) (nodes []*node) {
	met := map[*node]bool{}
	var visit func(n *node)
	visit = func(n *node) {
		if n != nil && !met[n] {
			met[n] = true
			visit(n.a)
			visit(n.b)
			visit(n.c)
			nodes = append(nodes, n)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return nodes
}

func uses(n *node, others []*node) bool {
	return slices.ContainsFunc(behind(n), func(m *node) bool { return slices.Contains(others, m) })
}

// remake returns a new node like n, on other operands.
func (a *survey) remake(n, first, second, third *node) *node {
	m := *n
	m.a, m.b, m.c, m.row, m.emitted = first, second, third, nil, false
	m.varies = m.op >= opLag || slices.ContainsFunc(m.operands(), func(operand *node) bool { return operand.varies })
	if call, ok := a.compound[n]; ok {
		a.compound[&m] = call
	}
	return a.append(&m)
}

// rewriter returns the function that gives a node as it is when some nodes
// behind it are replaced. replacement returns nil for those that are not.
func (a *survey) rewriter(replacement func(*node) *node) func(*node) *node {
	done := map[*node]*node{nil: nil}
	var rewrite func(n *node) *node
	rewrite = func(n *node) *node {
		return remember(done, n, func() *node {
			if m := replacement(n); m != nil {
				return m
			}
			first, second, third := rewrite(n.a), rewrite(n.b), rewrite(n.c)
			if first == n.a && second == n.b && third == n.c {
				return n
			}
			m := a.remake(n, first, second, third)
			if call, ok := a.compound[m]; ok {
				call.arguments = slices.Clone(call.arguments)
				for i, argument := range call.arguments {
					call.arguments[i] = rewrite(argument)
				}
				a.compound[m] = call
			}
			return m
		})
	}
	return rewrite
}

// given returns the rewriter in which a solution holds.
func (a *survey) given(s *solution) (rewrite func(*node) *node) {
	rewrite = a.rewriter(func(n *node) *node { return rewrite(s.values[n]) })
	return rewrite
}
