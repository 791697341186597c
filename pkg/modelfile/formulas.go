package modelfile

import (
	"slices"

	"github.com/dire-go/dire/pkg/model"
)

// What a file computes from θ and the constants alone, in double precision.

// constantValues returns the constants that users may change. The others are
// computed from these, and follow them.
func (f *file) constantValues() (constants []model.Constant) {
	numbers := newScope(f, &graph{}).within("a constant", "")
	for _, c := range f.constants {
		if !c.mentionsNames() {
			constants = append(constants, model.Constant{Name: c.name, About: c.about, Value: numbers.number(c.expression)})
		}
	}
	return constants
}

// withConstants returns a scope in which the constants have these values.
func (f *file) withConstants(constants []float64) *scope {
	s := newScope(f, &graph{})
	s.bindConstants(func(i int) *node { return s.graph.number(constants[i]) })
	return s
}

// A calculator is a scope of parameters and constants whose values come later.
type calculator struct {
	*scope
	theta, constants []*node
}

func (f *file) newCalculator(part, hint string) *calculator {
	c := &calculator{scope: newScope(f, &graph{})}
	c.bindConstants(func(int) *node {
		c.constants = append(c.constants, c.input(false))
		return c.constants[len(c.constants)-1]
	})
	c.theta = c.bindParameters()
	c.scope = c.within(part, hint)
	return c
}

// calculate returns the value of every node, in room if that suffices.
func (c *calculator) calculate(room, theta, constants []float64) []float64 {
	values := slices.Grow(room[:0], len(c.nodes))[:len(c.nodes)]
	for i, n := range c.theta {
		values[n.id] = theta[i]
	}
	for i, n := range c.constants {
		values[n.id] = constants[i]
	}
	c.evaluate(values)
	return values
}

// compileConstraints returns a model's Allows.
func (f *file) compileConstraints() func(theta, constants []float64) bool {
	c := f.newCalculator("a constraint", "compare parameters and constants")
	if len(f.constraints) == 0 {
		return nil
	}
	holds := c.graph.number(1)
	for _, e := range f.constraints {
		if e.kind != operatorExpression || binding[e.text] > bindsComparison {
			e.at.fail("write one such as `a < b`", "a constraint must be a comparison")
		}
		holds = c.mul(holds, c.value(e))
	}
	return func(theta, constants []float64) bool {
		var room [64]float64
		return c.calculate(room[:], theta, constants)[holds.id] == 1
	}
}

const derivedPart = "a derived quantity"

// compileDerived returns a model's Derive.
func (f *file) compileDerived() func(theta, constants []float64) []float64 {
	if len(f.derived) == 0 {
		return nil
	}
	c := f.newCalculator(derivedPart, "use parameters, constants and the derived quantities above it")
	var quantities []*node
	for _, d := range f.derived {
		quantities = append(quantities, c.value(d.expression))
		c.bind(d.name, quantities[len(quantities)-1])
	}
	return func(theta, constants []float64) []float64 {
		var room [128]float64
		values, derived := c.calculate(room[:], theta, constants), make([]float64, len(quantities))
		for i, n := range quantities {
			derived[i] = values[n.id]
		}
		return derived
	}
}
