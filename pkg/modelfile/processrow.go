package modelfile

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/model"
)

// A rowPlan is how one row's values are weighed.
type rowPlan struct {
	observed []float64
	// start and last, unless nil, take the place of the start and of the last step.
	start, last *weighing
	after       []*weighing
	fixed       []fixedValue
}

type fixedValue struct {
	row   []model.Row
	value float32
}

// planRow weighs each column by its own noise, or else through the state, or else by matching.
func (p *process) planRow(row int, observed []float64) (*rowPlan, error) {
	plan, known := &rowPlan{observed: slices.Clone(observed)}, map[*node]float64{nil: 0}
	for c, value := range observed {
		known[p.values[c]] = value
	}
	hit := func(a atom) bool { return valueOf(a.condition, known) != 0 }
	var others, guiding []int
	for c, value := range observed {
		switch own := p.own[c]; {
		case math.IsNaN(value):
		case own == nil:
			others = append(others, c)
		case slices.ContainsFunc(own.atoms, hit):
			plan.after = append(plan.after, p.matching(c))
		default:
			if plan.after = append(plan.after, own); p.misfits[c] != nil {
				guiding = append(guiding, c)
			}
		}
	}
	for len(others) > 0 {
		w, err := p.throughState(others, p.momentOf(row))
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(w.atoms, hit); i >= 0 {
			plan.after = append(plan.after, p.matching(w.atoms[i].column))
			others = slices.DeleteFunc(others, func(c int) bool { return c == w.atoms[i].column })
			continue
		}
		for _, c := range w.unsolved {
			plan.after = append(plan.after, p.matching(c))
		}
		if others = nil; w.logDensity != nil {
			plan.last = w
		}
	}
	if p.guided && plan.last == nil && p.endsWithStep(row) {
		plan.last = p.guidedStep(guiding)
	}
	if row == 0 {
		if plan.start = p.smooth; plan.last != nil && p.atStart(row) {
			plan.start, plan.last = plan.last, nil
		}
	}
	for _, w := range append([]*weighing{plan.start, plan.last}, plan.after...) {
		for i := 0; w != nil && i < len(w.fixed); i++ {
			plan.fixed = append(plan.fixed, fixedValue{w.fixed[i].input.row, float32(valueOf(w.fixed[i].value, known))})
		}
	}
	return plan, nil
}

// valueOf computes a node from the known values behind it, and adds what it works out to them.
func valueOf(n *node, known map[*node]float64) float64 {
	return remember(known, n, func() float64 {
		if n.isNumber() {
			return n.number
		}
		return compute(n.op, valueOf(n.a, known), valueOf(n.b, known), valueOf(n.c, known))
	})
}
