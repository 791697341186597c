package modelfile

import (
	"errors"
	"fmt"
	"slices"
)

// A weighing is a program that gives some columns' log density.
type weighing struct {
	program    program
	logDensity *node
	// fixed are the inputs for what follows from the observed values alone. That
	// is worked out once for each row, in double precision.
	fixed []store
	atoms []atom
	// shown are the copies of the time and the inputs as the observations see them,
	// for a program that runs while the simulator's own are still the step's.
	shown []store
	// unsolved lists the columns that were left to be matched.
	unsolved []int
}

// An atom's condition is not 0 when its column's value has a probability of its own.
type atom struct {
	column    int
	condition *node
}

// mostVariants limits the programs made for patterns of gaps.
const mostVariants = 400

// A moment is a place in a run at which draws can be solved for.
type moment byte

const (
	afterMoving moment = iota
	inLastStep
	inStart
)

func (p *process) momentOf(row int) moment {
	switch {
	case row == 0 && p.atStart(row):
		return inStart
	case p.endsWithStep(row):
		return inLastStep
	}
	return afterMoving
}

// ownNoise returns the weighing of a column by a draw under `observe`, or nil.
func (p *process) ownNoise(column int) *weighing {
	s := p.survey.solve(p.columns[column], p.values[column])
	if s == nil {
		return nil
	}
	w := &weighing{}
	w.addAtoms(column, s)
	p.misfits[column] = p.survey.misfit(s)
	return p.finish(w, p.survey.given(s)(s.logDensity), nil)
}

// matching returns the weighing that draws a column, and keeps the runs that hit its value.
func (p *process) matching(column int) *weighing {
	if p.matchings[column] == nil {
		p.matchings[column] = p.finish(&weighing{}, p.provided(p.matches(p.columns[column], p.values[column]), p.number(0)), nil)
	}
	return p.matchings[column]
}

// throughState returns the variant of the last step or of the start in which
// the draws are what these columns need them to be.
func (p *process) throughState(columns []int, at moment) (*weighing, error) {
	key := fmt.Sprint(at, columns)
	if w := p.variants[key]; w != nil {
		return w, nil
	}
	if len(p.variants) >= mostVariants {
		return nil, errors.New("the gaps make too many patterns among the columns that have no noise of their own: give those some, as in `normal(x, sigma)`")
	}
	w, stores := &weighing{}, slices.Clone([][]store{nil, p.updates, p.starts}[at])
	compose := p.survey.rewriter(func(n *node) *node { return p.beforeMove(n, stores, at, w) })
	pending, logDensity := make([]*node, len(columns)), p.number(0)
	for i, c := range columns {
		pending[i] = compose(p.columns[c])
	}
	for i, c := range columns {
		s := p.survey.solve(pending[i], p.values[c])
		if s == nil && !p.survey.isDiscrete(pending[i]) {
			return nil, p.refusal(c)
		} else if s == nil {
			w.unsolved = append(w.unsolved, c)
			continue
		}
		w.addAtoms(c, s)
		rewrite := p.survey.given(s)
		logDensity = rewrite(p.add(logDensity, s.logDensity))
		for j := range pending {
			pending[j] = rewrite(pending[j])
		}
		for j := range stores {
			stores[j].value = rewrite(stores[j].value)
		}
	}
	if len(w.unsolved) < len(columns) {
		p.finish(w, logDensity, stores)
	}
	p.variants[key] = w
	return w, nil
}

// beforeMove returns what an input of the observations is in terms of the state before the stores, or nil.
func (p *process) beforeMove(n *node, stores []store, at moment, w *weighing) *node {
	if n.op == opLag && at == inStart {
		n = n.history.variable
	}
	if i := slices.IndexFunc(p.previous, func(s store) bool { return s.input == n }); i >= 0 && at == inStart {
		n = p.previous[i].value
	}
	if i := slices.IndexFunc(stores, func(s store) bool { return s.input == n }); i >= 0 {
		return stores[i].value
	}
	if n.op == opInput && n.varies && !p.survey.seen[n] && !slices.Contains(p.carried, &n.row[0]) {
		w.shown = append(w.shown, store{p.input(true), n})
		return w.shown[len(w.shown)-1].input
	}
	return nil
}

func (p *process) refusal(column int) error {
	name := quote(p.file.observe[column].name)
	if !slices.ContainsFunc(p.nodes, (*node).isRandom) {
		return fmt.Errorf("%s is observed without noise, so a row has no density for the exact method to use: add some, as in `normal(x, sigma)`", name)
	}
	return fmt.Errorf("%s has no noise that the exact method can solve for, since it is not an invertible function of one fresh draw: add some, as in `normal(x, sigma)`", name)
}

func (w *weighing) addAtoms(column int, s *solution) {
	for _, condition := range s.atoms {
		w.atoms = append(w.atoms, atom{column, condition})
	}
}

// finish emits a weighing's program.
func (p *process) finish(w *weighing, logDensity *node, stores []store) *weighing {
	hoist := p.survey.rewriter(func(n *node) *node {
		if n.isNumber() || !p.survey.isKnown(n) {
			return nil
		}
		w.fixed = append(w.fixed, store{p.input(true), n})
		return w.fixed[len(w.fixed)-1].input
	})
	w.logDensity = hoist(logDensity)
	all := []store{{w.logDensity, w.logDensity}}
	for _, s := range stores {
		all = append(all, store{s.input, hoist(s.value)})
	}
	w.program, p.stale = p.emit(&p.setup, all), true
	return w
}
