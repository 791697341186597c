package modelfile

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/dire-go/dire/pkg/model"
)

var families = []string{
	string(model.Uniform), string(model.LogUniform), string(model.Normal), string(model.LogNormal), string(model.Gamma), string(model.Beta),
}

func (f *file) priors() (parameters []model.Parameter) {
	numbers := newScope(f, &graph{}).within("a prior", "write the number itself")
	for _, p := range f.parameters {
		call := p.expression
		switch {
		case call.kind != callExpression:
			call.at.fail("write one such as `uniform(0, 1)`; a known value goes under `constants`", "%s needs a prior", quote(p.name))
		case !slices.Contains(families, call.text):
			call.at.fail(suggestAmong(call.text, families), "unknown prior %s", quote(call.text))
		case len(call.arguments) != 2:
			call.at.fail("write decimals with a point, as in `"+call.text+"(0.5, 2)`", "a prior takes 2 arguments, not %d", len(call.arguments))
		}
		prior := model.Prior{Family: model.Family(call.text), A: numbers.number(call.arguments[0]), B: numbers.number(call.arguments[1])}
		if err := prior.Check(); err != nil {
			call.at.fail("", "%v", err)
		}
		parameters = append(parameters, model.Parameter{Name: p.name, About: p.about, Prior: prior})
	}
	return parameters
}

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

// compileConstraints returns a model's Allows, which works in double precision.
func (f *file) compileConstraints() func(theta, constants []float64) bool {
	g := &graph{}
	s := newScope(f, g)
	var constants []*node
	s.bindConstants(func(int) *node {
		constants = append(constants, g.input(false))
		return constants[len(constants)-1]
	})
	theta := s.bindParameters()
	if len(f.constraints) == 0 {
		return nil
	}
	s, holds := s.within("a constraint", "compare parameters and constants"), g.number(1)
	for _, c := range f.constraints {
		if c.kind != operatorExpression || binding[c.text] > bindsComparison {
			c.at.fail("write one such as `a < b`", "a constraint must be a comparison")
		}
		holds = g.mul(holds, s.value(c))
	}
	return func(thetaValues, constantValues []float64) bool {
		var small [64]float64
		values := slices.Grow(small[:0], len(g.nodes))[:len(g.nodes)]
		for i, n := range theta {
			values[n.id] = thetaValues[i]
		}
		for i, n := range constants {
			values[n.id] = constantValues[i]
		}
		g.evaluate(values)
		return values[holds.id] == 1
	}
}

// setExample gives m a typical θ: the file's, or else the priors' medians, or
// else a draw that meets the constraints.
func (f *file) setExample(m *model.Model) {
	theta := make([]float64, len(m.Parameters))
	for i, p := range m.Parameters {
		theta[i] = p.Prior.Quantile(0.5)
	}
	if rounded := roundAll(theta); m.Supports(rounded) {
		theta = rounded
	}
	numbers := newScope(f, &graph{}).within("an example", "write the number itself")
	for _, e := range f.example {
		i := indexOf(f.parameters, e.name)
		if i < 0 {
			e.at.fail(suggestAmong(e.name, m.ParameterNames()), "%s is not a parameter", quote(e.name))
		}
		theta[i] = numbers.number(e.expression)
		if low, high := m.Parameters[i].Prior.Support(); theta[i] < low || theta[i] > high {
			e.at.fail("move it inside "+m.Parameters[i].Prior.String(), "the example of %s is outside its prior", quote(e.name))
		}
	}
	if !m.Supports(theta) {
		if len(f.example) > 0 {
			f.keys["example"].fail("give every parameter a value that meets them", "the example breaks the constraints")
		}
		theta = m.Draw(rand.New(rand.NewPCG(1, 1)))
	}
	for i, value := range theta {
		m.Parameters[i].Example = value
	}
}

// roundAll keeps three digits of each value.
func roundAll(values []float64) []float64 {
	rounded := make([]float64, len(values))
	for i, x := range values {
		rounded[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	}
	return rounded
}
